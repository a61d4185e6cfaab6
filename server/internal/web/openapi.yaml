# What the OpenAPI file says beyond the protos and their routes.
openapiOptions:
  file:
    - file: paysched/v1/service.proto
      option:
        info:
          title: paysched
          version: v1
          description: >-
            Payment scheduling between a project's client and its contractor.
            Bodies are protobuf JSON. A streaming call answers with one JSON
            object a line, which holds either "result" or "error".
          license:
            name: Apache-2.0
        securityDefinitions:
          security:
            key:
              type: TYPE_API_KEY
              in: IN_HEADER
              name: Authorization
              description: '"Bearer " and an API key, on a server that has keys.'
        security:
          - securityRequirement:
              key: {}
          - securityRequirement: {}
