# Run from the repository's root, by `make generate`.
version: v2
inputs:
  - directory: proto
    paths:
      - proto/paysched/v1/service.proto
plugins:
  - local: protoc-gen-grpc-gateway
    out: server/internal/web/gen
    opt:
      - paths=source_relative
      - standalone=true
      - grpc_api_configuration=proto/http.yaml
  - local: protoc-gen-openapiv2
    out: server/internal/web/gen
    opt:
      - grpc_api_configuration=proto/http.yaml
      - openapi_configuration=server/internal/web/openapi.yaml
      - simple_operation_ids=true
      - preserve_rpc_order=true
