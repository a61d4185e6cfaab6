# Each part of the project adds its own steps from make/*.mk, as prerequisites
# of test, lint and generate.

TOOLS ?= $(CURDIR)/.tools
BIN := $(TOOLS)/bin
export PATH := $(BIN):$(PATH)
PYTHON ?= python3

# Tools are installed at pinned versions, outside go.mod.
GO_TOOL_apidiff := golang.org/x/exp/cmd/apidiff@v0.0.0-20261211212107-2c960c75c82f
GO_TOOL_buf := github.com/bufbuild/buf/cmd/buf@v1.75.0
GO_TOOL_golangci-lint := github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0
GO_TOOL_protoc-gen-go := google.golang.org/protobuf/cmd/protoc-gen-go@v1.36.12
GO_TOOL_protoc-gen-go-grpc := google.golang.org/grpc/cmd/protoc-gen-go-grpc@v1.6.2

.DEFAULT_GOAL := build
.PHONY: build setup go-tools quick test test-go lint lint-go lint-proto generate generate-go check-generated

build:
	go build -o build/paysched ./cmd/paysched

setup:
	@make/setup.sh "$(PYTHON)" "$(BIN)"

# For the edit loop: the Go tests, with fewer seeds and without the slow ones.
quick:
	go test -short ./...

test: setup test-go
lint: lint-go lint-proto
generate: generate-go

# The race detector makes tests some ten times slower, so it watches only those whose
# goroutines share something. The steps follow each other, since the server's tests wait
# on clocks, and the others keep every core busy.
ON_CLOCKS := ./client/... ./cmd/... ./server ./server/internal/store ./server/internal/web/...
CONCURRENT := ./server/internal/memory ./server/internal/rpc ./server/internal/runs ./server/internal/workers \
	./internal/pause ./solver/internal/auto/... ./solver/internal/control
CONCURRENT_IN_SOLVER := Budget|SameSeed|LargeProjectGets|Panic|AutoProves|Checkpoint|StreamsItsLeader
CONCURRENT_IN_SERVER := Budget|Watch|TakeTurns|Steered

# The tests build the binary too; building it first keeps them from each doing that work.
test-go: build
	go test $(filter-out $(shell go list $(ON_CLOCKS) $(CONCURRENT)),$(shell go list ./...))
	go test $(ON_CLOCKS)
	go test -race -run '$(CONCURRENT_IN_SOLVER)' ./solver
	go test -race $(CONCURRENT)
	go test -race -run '$(CONCURRENT_IN_SERVER)' ./server

# The linters and generators. Building them takes minutes on a fresh machine.
go-tools: $(addprefix $(BIN)/,golangci-lint buf apidiff protoc-gen-go protoc-gen-go-grpc protoc-gen-grpc-gateway protoc-gen-openapiv2)

lint-go: $(BIN)/golangci-lint
	golangci-lint run ./...

lint-proto: $(BIN)/buf
	buf lint
	buf format --diff --exit-code

generate-go: $(BIN)/buf $(BIN)/protoc-gen-go $(BIN)/protoc-gen-go-grpc
	buf generate

check-generated: generate
	@test -z "$$(git status --porcelain)" || { git status --short; echo "stale generated code: run make generate and commit"; exit 1; }

$(BIN)/%:
	GOBIN=$(BIN) go install $(GO_TOOL_$*)

include $(wildcard make/*.mk)
