# Common client errors at a valid version. These scenarios also produce 401, 404 and 405 responses for the
# every_response scenarios to check.
id: errors/unknown-path
requirement: An unknown path gets the contract's 404 error, at every version.
needs: [[versioned, versions.none]]
unless: select.known-paths-only
for_each: {route: probes}
steps:
  - for_each: {version: floor-and-current}
    send: {get: "{route.unknown_path}", version: "{version}"}
    expect: {error: not_found}
---
id: errors/unknown-record
requirement: An unknown record id gets a 4xx, at every version.
for_each: {route: detail-routes}
share_reads: true
steps:
  - for_each: {version: floor-and-current}
    send: {id: "{route.unknown_id}", version: "{version}"}
    expect: {status: 4xx}
---
id: errors/key-is-required
requirement: An endpoint that requires an API key requires it at every version.
hint: "if {sent.route} is public, write `auth: false` for it under `routes`"
needs: auth
for_each: {route: authenticated-routes}
steps:
  - for_each: {version: affordable-versions}
    send: {key: none, version: "{version}"}
    expect: {error: unauthenticated}
---
id: errors/unknown-key-is-rejected
requirement: An API key that does not exist is rejected, at every version.
hint: "if {sent.route} is public, write `auth: false` for it under `routes`"
needs: auth
for_each: {probe: authenticated-probe}
steps:
  - for_each: {version: floor-and-current}
    send: {key: invalid, version: "{version}"}
    expect: {error: invalid_key}
---
id: errors/every-key-value-is-checked
requirement: An API key with several values is rejected if one value is wrong or missing.
needs: auth.all
for_each: {probe: authenticated-probe, key: incomplete-keys}
steps:
  # One version only, because these are failed logins of a real account. Providers answer 400, 401 or 403.
  - send: {key: "{key}", version: "{current}"}
    expect: {status: 4xx}
---
id: errors/open-routes-need-no-key
requirement: A public endpoint works without an API key, at every version.
hint: "if {sent.route} needs an API key, remove its `auth: false`"
needs: auth
for_each: {route: public-routes}
share_reads: true
steps:
  - control: true
    for_each: {version: floor-and-current}
    send: {version: "{version}"}
    expect: {status: 2xx}
  - for_each: {version: floor-and-current}
    send: {key: none, version: "{version}"}
    expect: {status: 2xx}
---
id: errors/bad-body
requirement: A request body that is not JSON gets a 4xx, at every version.
for_each: {resource: writable}
exclusive: true
steps:
  - for_each: {version: floor-and-current}
    send: {version: "{version}", body: "[not JSON"}
    expect: {status: 4xx}
---
id: errors/wrong-method
requirement: A method that a path does not support is rejected, at every version.
needs: versioned
for_each: {probe: probes}
steps:
  # Only safe methods are sent. A server may support OPTIONS and HEAD.
  - for_each: {version: floor-and-current}
    send: {method: OPTIONS, version: "{version}"}
    expect: {status: [2xx, 4xx, 501]}
  - for_each: {version: floor-and-current}
    send: {method: HEAD, version: "{version}"}
    expect: {status: [2xx, 4xx, 501]}
  - for_each: {route: write-only-routes, version: floor-and-current}
    send: {method: GET, version: "{version}"}
    expect: {status: 4xx}
---
id: errors/codes-are-stable
requirement: The same invalid request gets the same status and error code at every version.
hint: "if codes may differ between versions, remove `promises.stable_codes`"
needs: promises.stable_codes
for_each: {route: detail-routes}
share_reads: true
steps:
  - name: oldest
    control: true
    send: {id: "{route.unknown_id}", version: "{floor}"}
    expect: {status: 4xx}
  - for_each: {version: supported}
    send: {id: "{route.unknown_id}", version: "{version}"}
    expect: {same_error_as: oldest}
---
id: errors/body-on-every-error
requirement: Every error response has the contract's error body.
hint: "if this error may have another body, write `errors: {except: [{got.status}]}`"
needs: errors
every_response: {satisfies: error-body}
traffic_from: [errors, resolution/nonsense-is-refused, deprecation/gone-after-sunset]
---
id: errors/codes-have-no-version
requirement: No error code ends in a version number.
needs: promises.unsuffixed_codes
every_response: {satisfies: no-version-in-code}
traffic_from: [errors, deprecation/gone-after-sunset]
---
id: errors/no-server-errors
requirement: No request of the run gets a 5xx.
needs: [[versioned, versions.none]]
every_response: {satisfies: no-server-error}
traffic_from: errors
