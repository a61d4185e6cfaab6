# The HTTP gateway and the web page. Node checks and tests the page; building
# paysched never needs it. The browser tests use the Chromium on PATH, or $CHROMIUM.

GATEWAY_VERSION := v2.34.0
GO_TOOL_protoc-gen-grpc-gateway := github.com/grpc-ecosystem/grpc-gateway/v2/protoc-gen-grpc-gateway@$(GATEWAY_VERSION)
GO_TOOL_protoc-gen-openapiv2 := github.com/grpc-ecosystem/grpc-gateway/v2/protoc-gen-openapiv2@$(GATEWAY_VERSION)

WEB := server/internal/web
WEB_MODULES := $(abspath $(TOOLS))/web/node_modules
WEB_TOOLS := $(WEB_MODULES)/.package-lock.json
WEB_BINARY := $(CURDIR)/build/web/paysched
WEB_NODE := NODE_PATH=$(WEB_MODULES) PAYSCHED_BINARY=$(WEB_BINARY) node

.PHONY: test-web lint-web generate-gateway generate-charts screenshot web-binary

test: test-web
lint: lint-web
generate: generate-gateway generate-charts

test-web: $(WEB_TOOLS) web-binary
	$(WEB_NODE) --test --test-concurrency=1 --test-reporter=spec $(WEB)/browser/*.test.js

lint-web: $(WEB_TOOLS)
	$(WEB_MODULES)/.bin/tsc --project $(WEB) --typeRoots $(WEB_MODULES)
	cd $(WEB) && $(WEB_MODULES)/.bin/biome ci --error-on-warnings

generate-gateway: $(BIN)/buf $(BIN)/protoc-gen-grpc-gateway $(BIN)/protoc-gen-openapiv2
	buf generate --template $(WEB)/buf.gen.yaml

# The bundle holds @kurkle/color too.
generate-charts: $(WEB_TOOLS)
	grep -v '^//# sourceMappingURL' $(WEB_MODULES)/chart.js/dist/chart.umd.min.js >$(WEB)/page/vendor/chart.js/chart.umd.min.js
	cp $(WEB_MODULES)/chart.js/LICENSE.md $(WEB)/page/vendor/chart.js/LICENSE.md
	cp $(WEB_MODULES)/@kurkle/color/LICENSE $(WEB)/page/vendor/chart.js/LICENSE-kurkle-color.md

screenshot: $(WEB_TOOLS) web-binary
	$(WEB_NODE) $(WEB)/browser/screenshot.js examples/school.csv docs/images/run.png

web-binary:
	go build -o $(WEB_BINARY) ./cmd/paysched

$(WEB_TOOLS): $(WEB)/package.json $(WEB)/package-lock.json
	mkdir -p $(WEB_MODULES)
	cp $^ $(WEB_MODULES)/..
	cd $(WEB_MODULES)/.. && npm ci --ignore-scripts --no-audit --no-fund
