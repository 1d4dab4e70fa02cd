# How a request gets its version, how a bad version is rejected, and how the response reports the version.
id: resolution/supported-versions-are-served
requirement: Every supported version is accepted, and the server uses exactly that version.
hint: "if the API no longer has {sent.version}, remove it from `versions.supported`"
needs: select.explicit
for_each: {route: probes, selector: selectors}
steps:
  - for_each: {version: version-sweep}
    send: {version: "{version}", via: "{selector}"}
    expect: {accepted: "{version}", source: "{selector}"}
---
id: resolution/listed-versions-are-still-served
requirement: The deployment has not dropped a version that the contract lists.
hint: "if they were removed on purpose, move them from `versions.supported` to `versions.retired`"
needs: discovery
# That promise has a check of its own.
unless: promises.floor_stays
for_each: {route: discovery}
steps:
  - send: {version: "{current}"}
    expect: {satisfies: old-versions-are-listed}
---
id: resolution/every-route-at-every-version
requirement: An endpoint works at every supported version in which it exists.
hint: >-
  if {sent.route} does not exist at {sent.version}, declare `add_route` or `drop_route` under `changes`; if only its
  body differs, declare that change
needs: versioned
for_each: {route: routes}
share_reads: true
steps:
  - for_each: {version: supported}
    send: {version: "{version}"}
    expect: {accepted: "{version}"}
  # A cache or lazy initialisation may give only the second response the shape of another version.
  - for_each: {version: repeated-versions}
    send: {version: "{version}"}
    expect: {accepted: "{version}"}
---
id: resolution/other-spellings-are-accepted
requirement: Every accepted way to write a version works on every endpoint, and the echo has the canonical form.
hint: "if the API does not accept this form, remove it from `versions.accept` or `versions.aliases`"
needs: select.explicit
for_each: {route: probes}
steps:
  - for_each: {each: routes, format: alternative-formats}
    send: {raw_version: "{format}"}
    expect: {accepted: "{format.canonical}"}
---
id: resolution/previews-are-served
requirement: A request for a preview succeeds. Its shape is not checked, because a preview promises no stability.
hint: "if the API does not have this preview, remove it from `versions.previews`"
level: should
needs: [select.explicit, versions.previews]
for_each: {route: probes, preview: previews}
steps:
  - control: true
    send: {version: "{current}"}
    expect: {status: 2xx}
  - send: {raw_version: "{preview}"}
    expect: {status: 2xx}
---
id: resolution/newest-allowed-version-is-chosen
requirement: A request that gives a ceiling or a range gets the newest supported version that it allows.
hint: "if the API takes only exact versions, remove `negotiate` or `minimum` from the selector"
needs: select.explicit
for_each: {route: probes}
steps:
  - for_each: {value: negotiated-values}
    send: {raw_version: "{value}", via: "{value.selector}"}
    expect: {accepted: "{value.canonical}"}
  - for_each: {span: spans-with-a-version}
    send: {raw_version: "{span}", via: "{span.selector}", headers: {"{span.header}": "{span.minimum}"}}
    expect: {accepted: "{span.canonical}"}
---
id: resolution/minimum-is-respected
requirement: A request is rejected if no supported version lies between its minimum and its maximum.
needs: select.header
for_each: {route: probes}
steps:
  - for_each: {span: spans-without-a-version}
    send: {raw_version: "{span}", via: "{span.selector}", headers: {"{span.header}": "{span.minimum}"}}
    expect: {rejected: unsupported}
---
id: resolution/content-type-agrees-with-accept
requirement: A request whose Content-Type and Accept name different versions is rejected.
hint: "if the API ignores the version in Content-Type, remove `content_type` from the selector"
needs: select.media-type
for_each: {route: routes, type: other-content-types}
steps:
  - control: true
    send: {version: "{current}"}
    expect: {status: 2xx}
  - send: {version: "{current}", headers: {Content-Type: "{type}"}}
    expect: {rejected: any}
---
id: resolution/other-services-are-passed-over
requirement: If the version header lists several services, only this service's version is used.
needs: select.header
for_each: {route: probes, header: service-headers}
steps:
  - for_each: {version: floor-and-current}
    send: {headers: {"{header}": "another-service 9.9, {header.service} {version}"}}
    expect: {served: "{version}"}
  - for_each: {key: unpinned-keys, version: distinct-floor-and-current}
    send: {key: "{key}", headers: {"{header}": "another-service {version}"}}
    expect: {served: "{key.version}"}
---
id: resolution/header-is-read-in-any-case
requirement: The name of the version header is case-insensitive, because proxies and HTTP/2 may change its case.
needs: select.header
for_each: {route: probes}
steps:
  - control: true
    for_each: {version: floor-and-current}
    send: {version: "{version}"}
    expect: {accepted: "{version}"}
  - for_each: {version: floor-and-current, header: header-case-variants}
    send: {headers: {"{header}": "{header.value}"}}
    expect: {accepted: "{version}"}
---
id: resolution/first-selector-wins
requirement: If a request sends a version with two selectors, the selector that the contract lists first is used.
hint: "if this is intended, change the order under `select`, or give one selector `legacy: true`"
needs: select.explicit
for_each: {route: probes, pair: selector-pairs}
steps:
  - control: true
    for_each: {version: distinct-floor-and-current}
    send: {version: "{version}", via: "{pair}"}
    expect: {accepted: "{version}"}
  - for_each: {version: distinct-floor-and-current}
    send: {version: ["{version}", "{version.other_end}"], via: ["{pair}", "{pair.overridden}"]}
    expect: {served: "{version}", source: "{pair}"}
---
id: resolution/pin-applies
requirement: A request without a version gets the pin of its API key, on every endpoint.
hint: "if the API key has another pin, write `pin: {got.version}` for it under `keys`"
needs: select.key
for_each: {key: keys}
steps:
  - for_each: {route: authenticated-routes}
    send: {key: "{key}"}
    expect: {served: "{key.pin}", source: key}
---
id: resolution/header-overrides-pin
requirement: A version header overrides the pin of the API key, for that request only.
needs: [select.header, select.key]
for_each: {route: probes, key: keys, version: floor-and-current}
exclusive: true
steps:
  # Every endpoint is used, because without an echo only some endpoints show the difference from the pin.
  - for_each: {each: authenticated-routes}
    send: {key: "{key}", version: "{version}", via: header}
    expect: {served: "{version}", source: header}
  - send: {key: "{key}"}
    expect: {served: "{key.pin}", source: key}
---
id: resolution/default-applies
requirement: A request with no version and no pin gets the default version.
hint: >-
  if this is intended, write `{default: {got.version}}` under `select`, or remove the default if a version is required
needs: [select.default, versioned]
for_each: {route: probes}
steps:
  - for_each: {key: unpinned-keys, each: routes}
    send: {key: "{key}"}
    expect: {served: "{key.version}", source: default}
---
id: resolution/version-lasts-one-request
requirement: A version applies only to the request that sends it, not to the next request on the connection.
needs: [select.explicit, select.default]
for_each: {route: probes, key: unpinned-keys, version: floor-and-current}
exclusive: true
steps:
  - control: true
    send: {key: "{key}", version: "{version}"}
  - send: {key: "{key}"}
    expect: {served: "{key.version}"}
---
id: resolution/concurrent-requests-keep-their-versions
requirement: Concurrent requests each get the version that they sent.
needs: [select.explicit, run.concurrent]
for_each: {route: probes}
steps:
  - control: true
    for_each: {version: distinct-floor-and-current}
    send: {version: "{version}"}
    expect: {served: "{version}"}
  - for_each: {version: distinct-floor-and-current}
    repeat: 12
    concurrent: true
    send: {version: "{version}"}
    expect: {served: "{version}"}
---
id: resolution/missing-version-is-refused
requirement: If there is no default version, a request without a version is rejected.
needs: select.explicit
unless: [select.default, select.key]
for_each: {route: routes}
steps:
  # Not shared, so that a version which sticks to the connection shows in the next step.
  - control: true
    send: {version: "{current}"}
    expect: {status: 2xx}
  - send: {}
    expect: {rejected: missing}
---
id: resolution/nonsense-is-refused
requirement: A value that is not a version gets the contract's version error.
needs: select.explicit
for_each: {route: probes, selector: selectors}
steps:
  - control: true
    send: {version: "{current}", via: "{selector}"}
    expect: {status: 2xx}
  - for_each: {value: invalid-versions}
    repeat: 2
    send: {raw_version: "{value}", via: "{selector}"}
    expect: {rejected: "{value.error}"}
---
id: resolution/near-misses-are-refused
requirement: A slightly malformed version is rejected, not parsed leniently.
needs: select.explicit
for_each: {route: probes, selector: selectors}
steps:
  - control: true
    send: {version: "{current}", via: "{selector}"}
    expect: {status: 2xx}
  - for_each: {value: malformed-versions}
    send: {raw_version: "{value}", via: "{selector}"}
    expect: {rejected: "{value.error}"}
---
id: resolution/out-of-range-is-refused
requirement: A well-formed version that is not supported gets the contract's version error.
needs: select.explicit
for_each: {route: probes, selector: selectors}
steps:
  - control: true
    send: {version: "{current}", via: "{selector}"}
    expect: {status: 2xx}
  - for_each: {value: out-of-range}
    send: {raw_version: "{value}", via: "{selector}"}
    expect: {rejected: "{value.error}"}
---
id: resolution/retired-versions-are-refused
requirement: A retired version is no longer served.
needs: select.explicit
for_each: {route: probes}
steps:
  - control: true
    send: {version: "{current}"}
    expect: {status: 2xx}
  - for_each: {value: retired}
    send: {raw_version: "{value}"}
    expect: {rejected: retired}
---
id: resolution/every-route-refuses
requirement: Every endpoint rejects an invalid or unsupported version.
needs: select.explicit
for_each: {route: routes}
share_reads: true
steps:
  - control: true
    send: {version: "{current}"}
    expect: {status: 2xx}
  - for_each: {value: bad-versions}
    send: {raw_version: "{value}"}
    expect: {rejected: "{value.error}"}
---
id: resolution/every-key-is-refused
requirement: An invalid or unsupported version is rejected with every API key, whatever its pin.
needs: [select.explicit, select.key]
for_each: {route: probes, key: keys}
steps:
  - control: true
    for_each: {value: bad-versions}
    send: {raw_version: "{value}"}
    expect: {rejected: "{value.error}"}
  - control: true
    send: {key: "{key}", version: "{current}"}
    expect: {status: 2xx}
  - for_each: {value: bad-versions}
    send: {key: "{key}", raw_version: "{value}"}
    expect: {rejected: "{value.error}"}
---
id: resolution/writes-are-refused
requirement: A write with an invalid or unsupported version is rejected in the same way as a read.
needs: select.explicit
for_each: {resource: versioned-writable}
exclusive: true
steps:
  - control: true
    send: {version: "{newest_known}", example: "{newest_known}"}
    expect: {status: 2xx}
  # Deletes the first record, because names may have to be unique.
  - control: true
    send: {route: "{resource.delete}", id: "{created}", version: "{newest_known}"}
  - for_each: {value: bad-versions}
    send: {raw_version: "{value}", example: "{newest_known}"}
    expect: {rejected: "{value.error}"}
---
id: resolution/empty-version-is-handled
requirement: An empty version is rejected or ignored, and never causes a server error.
needs: select.explicit
for_each: {route: probes, selector: repeatable-selectors}
steps:
  - control: true
    send: {version: "{current}", via: "{selector}"}
    expect: {status: 2xx}
  - send: {raw_version: "", via: "{selector}"}
    expect: {rejected_or_served: any}
---
id: resolution/repeated-version-is-handled
requirement: A request that sends two versions is rejected, or gets one of those two versions.
needs: select.explicit
for_each: {route: probes, selector: repeatable-selectors}
steps:
  - control: true
    send: {version: "{current}", via: "{selector}"}
    expect: {status: 2xx}
  - send: {version: ["{current}", "{current}"], via: "{selector}"}
    expect: {rejected_or_served: "{current}"}
  - send: {version: ["{floor}", "{current}"], via: "{selector}"}
    expect: {rejected_or_served: ["{floor}", "{current}"]}
---
id: resolution/minor-cannot-be-selected
requirement: The path selects only the major version. A path with a minor or a patch is rejected.
needs: select.path
for_each: {route: probes}
steps:
  - control: true
    send: {version: "{current}"}
    expect: {status: 2xx}
  - for_each: {value: minors-in-path}
    send: {raw_version: "{value}"}
    expect: {rejected: any}
---
id: resolution/only-served-majors-have-a-path
requirement: A path with an unsupported major, a minor or a patch is rejected.
hint: "if the API has this major, add it under `majors.served`"
needs: majors
for_each: {route: probes}
steps:
  - control: true
    send: {version: "{current}"}
    expect: {status: 2xx}
  - for_each: {path: unsupported-major-paths}
    send: {get: "{path}", version: "{current}"}
    expect: {status: 4xx}
---
id: resolution/nothing-else-selects
requirement: A header, query parameter or media type that is not a selector does not change the version.
hint: "if this is a selector, add it under `select`"
needs: promises.only_selectors_select
for_each: {route: probes, version: distinct-floor-and-current}
steps:
  - control: true
    send: {version: "{version}"}
    expect: {accepted: "{version}"}
  - for_each: {header: non-selector-headers, value: conflicting-versions}
    send: {version: "{version}", headers: {"{header}": "{value}"}}
    expect: {served: "{version}"}
  - for_each: {parameter: non-selector-queries, value: conflicting-versions}
    send: {version: "{version}", query: {"{parameter}": "{value}"}}
    expect: {rejected_or_served: "{version}"}
  - for_each: {parameter: non-selector-media-parameters, value: conflicting-versions}
    send: {version: "{version}", headers: {Accept: "application/json; {parameter}={value}"}}
    expect: {rejected_or_served: "{version}"}
---
id: resolution/exempt-routes-need-no-version
requirement: An unversioned endpoint accepts a request without a version.
hint: "if the endpoint needs a version, remove its `versioned: false`"
for_each: {route: unversioned-routes}
steps:
  - send: {}
    expect: {status: 2xx}
---
id: resolution/exempt-routes-take-a-version
requirement: An unversioned endpoint also accepts a request with a version, because many clients always send one.
level: should
needs: select.explicit
# A router that matches on the version finds no unversioned endpoint for a request that has a version.
unless: [select.path, select.routing]
for_each: {route: unversioned-routes}
steps:
  - control: true
    send: {}
    expect: {status: 2xx}
  - for_each: {version: floor-and-current}
    send: {version: "{version}"}
    expect: {status: 2xx}
---
id: resolution/echo-on-every-response
requirement: Every response, including errors, reports the version that the server used.
hint: "if an error may omit the echo, list its status under `echo.except`, or write `except: errors`"
needs: echo
every_response: {satisfies: echo}
traffic_from:
  - errors
  - resolution/every-route-at-every-version
  - resolution/default-applies
  - shapes/later-pages
  - shapes/writes-at-version
  - deprecation/gone-after-sunset
---
id: resolution/source-on-every-response
requirement: Every response, including errors, reports which selector chose its version.
hint: "if an error may omit the header, list its status under `echo.except`"
needs: echo.source
every_response: {satisfies: echo-source}
traffic_from: [errors, resolution/every-route-at-every-version]
---
id: resolution/echo-on-refusals
requirement: A version error has the echo header too.
hint: "if a version error may omit the echo, add `refusals` to `echo.except`"
needs: echo.version-errors
every_response: {satisfies: echo-on-version-error}
traffic_from: [resolution/nonsense-is-refused, resolution/out-of-range-is-refused]
