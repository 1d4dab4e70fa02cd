id: library/is-healthy
requirement: The health route answers without a version.
steps:
  - send: {get: /health}
    expect: {status: 200}
