# The built-in checks on every response judge the headers. This tells which routes gave them nothing to judge.
id: http/route-has-headers-to-check
requirement: A route is checked only if it sends Deprecation, Sunset or Link.
for_each: {route: routes}
steps:
  - send: {}
    expect: {holds: lifecycle-shown}
