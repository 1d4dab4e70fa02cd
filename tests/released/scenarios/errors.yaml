# Ordinary mistakes at a good version. Besides their own checks, these give the promises about every response their
# 401s, 404s and 405s to look at.
id: errors/unknown-path
requirement: A path that is no route gets the contract's 404, at every version.
needs: versioned
for_each: {route: probes}
steps:
  - for_each: {version: edges}
    send: {get: "{route.unknown_path}", version: "{version}"}
    expect: {error: not_found}
---
id: errors/unknown-record
requirement: An id that no record has gets a client error, at every version.
for_each: {route: details}
steps:
  - for_each: {version: edges}
    send: {id: "{route.unknown_id}", version: "{version}"}
    expect: {status: 4xx}
---
id: errors/key-is-required
requirement: A route that needs a key needs one at every version.
needs: auth
for_each: {route: keyed-routes}
steps:
  - for_each: {version: edges}
    send: {key: none, version: "{version}"}
    expect: {error: unauthenticated}
---
id: errors/unknown-key-is-rejected
requirement: A key that does not exist is rejected, whichever version it asks for.
needs: auth
for_each: {probe: keyed-probes}
steps:
  - for_each: {version: edges}
    send: {key: invalid, version: "{version}"}
    expect: {error: invalid_key}
---
id: errors/open-routes-need-no-key
requirement: A route that is open to all needs no key at any version.
needs: auth
for_each: {route: open-routes}
steps:
  - control: true
    for_each: {version: edges}
    send: {version: "{version}"}
    expect: {status: 2xx}
  - for_each: {version: edges}
    send: {key: none, version: "{version}"}
    expect: {status: 2xx}
---
id: errors/bad-body
requirement: A body that is not JSON gets a client error, at every version.
for_each: {resource: writable}
alone: true
steps:
  - for_each: {version: edges}
    send: {version: "{version}", body: "[not JSON"}
    expect: {status: 4xx}
---
id: errors/wrong-method
requirement: A method that a route lacks is turned down, at every version.
needs: versioned
for_each: {probe: probes}
steps:
  # Only safe methods, and a server may answer OPTIONS and HEAD if it likes.
  - for_each: {version: edges}
    send: {method: OPTIONS, version: "{version}"}
    expect: {status: [2xx, 4xx, 501]}
  - for_each: {version: edges}
    send: {method: HEAD, version: "{version}"}
    expect: {status: [2xx, 4xx, 501]}
  - for_each: {route: write-only-routes, version: edges}
    send: {method: GET, version: "{version}"}
    expect: {status: 4xx}
---
id: errors/codes-are-stable
requirement: The same mistake gets the same status and code at every version.
needs: promises.stable_codes
for_each: {route: details}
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
requirement: Every error has the contract's error body.
needs: errors
every_response: {holds: error-body}
provoked_by: [errors, resolution/nonsense-is-refused, deprecation/gone-after-sunset]
---
id: errors/codes-have-no-version
requirement: No error code ends in a version.
needs: promises.unsuffixed_codes
every_response: {holds: unsuffixed-code}
provoked_by: [errors, deprecation/gone-after-sunset]
---
id: errors/no-server-errors
requirement: No request of the run makes the server fail.
needs: versioned
every_response: {holds: no-server-error}
provoked_by: errors
