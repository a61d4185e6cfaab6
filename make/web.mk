# The HTTP gateway and the web page.

GATEWAY_VERSION := v2.34.0
GO_TOOL_protoc-gen-grpc-gateway := github.com/grpc-ecosystem/grpc-gateway/v2/protoc-gen-grpc-gateway@$(GATEWAY_VERSION)
GO_TOOL_protoc-gen-openapiv2 := github.com/grpc-ecosystem/grpc-gateway/v2/protoc-gen-openapiv2@$(GATEWAY_VERSION)

WEB := server/internal/web

.PHONY: generate-gateway

generate: generate-gateway

generate-gateway: $(BIN)/buf $(BIN)/protoc-gen-grpc-gateway $(BIN)/protoc-gen-openapiv2
	buf generate --template $(WEB)/buf.gen.yaml
