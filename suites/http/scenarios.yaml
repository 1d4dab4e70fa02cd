# Built-in checks examine the headers of every response. This scenario reports endpoints that sent no header to check.
id: http/route-has-headers-to-check
requirement: An endpoint is checked only if it sends Deprecation, Sunset or Link.
for_each: {route: routes}
steps:
  - send: {}
    expect: {satisfies: has-lifecycle-headers}
