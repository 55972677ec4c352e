version: v2
modules:
  - path: protos
  # examples/clients/python/generate-stubs copies google/api here, from NuGet.
  - path: artifacts/googleapis
lint:
  use:
    - STANDARD
    - COMMENTS
