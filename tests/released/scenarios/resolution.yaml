# How a request comes by its version, what a bad one gets, and how the response says which was served.
id: resolution/supported-versions-are-served
requirement: Every version of the range is accepted, and served as itself.
needs: select.explicit
for_each: {route: probes, selector: selectors}
steps:
  - for_each: {version: range}
    send: {version: "{version}", via: "{selector}"}
    expect: {accepted: "{version}", source: "{selector}"}
---
id: resolution/every-route-at-every-version
requirement: A route answers at every supported version that has it.
needs: versioned
for_each: {route: routes}
steps:
  # Twice, because a cache or a lazy start may get only the second answer wrong.
  - for_each: {version: edges}
    send: {version: "{version}"}
    expect: {accepted: "{version}"}
  - for_each: {version: supported}
    send: {version: "{version}"}
    expect: {accepted: "{version}"}
---
id: resolution/other-spellings-are-accepted
requirement: Each accepted spelling means its version on every route, and the echo is the canonical one.
needs: select.explicit
for_each: {route: probes}
steps:
  - for_each: {each: routes, spelling: spellings}
    send: {verbatim: "{spelling}"}
    expect: {accepted: "{spelling.means}"}
---
id: resolution/other-services-are-passed-over
requirement: Among the versions of several services, only this service's counts.
needs: select.header
for_each: {route: probes, header: service-headers}
steps:
  - for_each: {version: edges}
    send: {headers: {"{header}": "another-service 9.9, {header.service} {version}"}}
    expect: {served: "{version}"}
  - for_each: {caller: unpinned-callers, version: opposites}
    send: {key: "{caller}", headers: {"{header}": "another-service {version}"}}
    expect: {served: "{caller.version}"}
---
id: resolution/header-is-read-in-any-case
requirement: The name of the version header matches in any case, as proxies and HTTP/2 may change it.
needs: select.header
for_each: {route: probes}
steps:
  - control: true
    for_each: {version: edges}
    send: {version: "{version}"}
    expect: {accepted: "{version}"}
  - for_each: {version: edges, header: recased-headers}
    send: {headers: {"{header}": "{header.value}"}}
    expect: {accepted: "{version}"}
---
id: resolution/first-selector-wins
requirement: Where a request names a version in two ways, the selector that comes first decides.
needs: select.explicit
for_each: {route: probes, pair: selector-pairs}
steps:
  - control: true
    for_each: {version: opposites}
    send: {version: "{version}", via: "{pair}"}
    expect: {accepted: "{version}"}
  - for_each: {version: opposites}
    send: {version: ["{version}", "{version.opposite}"], via: ["{pair}", "{pair.weaker}"]}
    expect: {served: "{version}", source: "{pair}"}
---
id: resolution/pin-applies
requirement: A request that names no version is served at its key's pin, on every route.
needs: select.key
unless: select.path
for_each: {key: keys}
steps:
  - for_each: {route: keyed-routes}
    send: {key: "{key}"}
    expect: {served: "{key.pin}", source: key}
---
id: resolution/header-overrides-pin
requirement: A version header wins over the key's pin, for that request only.
needs: [select.header, select.key]
for_each: {route: probes, key: keys, version: edges}
alone: true
steps:
  # On every route, since without an echo only some of them may tell this version from the pin.
  - for_each: {each: keyed-routes}
    send: {key: "{key}", version: "{version}", via: header}
    expect: {served: "{version}", source: header}
  - send: {key: "{key}"}
    expect: {served: "{key.pin}", source: key}
---
id: resolution/default-applies
requirement: A request with no version and no pin is served at the default.
needs: [select.default, versioned]
for_each: {route: probes}
steps:
  - for_each: {caller: unpinned-callers, each: routes}
    send: {key: "{caller}"}
    expect: {served: "{caller.version}", source: default}
---
id: resolution/version-lasts-one-request
requirement: A version holds for the request that names it, and not for the next on that connection.
needs: [select.explicit, select.default]
for_each: {route: probes, caller: unpinned-callers, version: edges}
alone: true
steps:
  - control: true
    send: {key: "{caller}", version: "{version}"}
  - send: {key: "{caller}"}
    expect: {served: "{caller.version}"}
---
id: resolution/concurrent-requests-keep-their-versions
requirement: Requests that are in flight together are each served at their own version.
needs: [select.explicit, run.concurrent]
for_each: {route: probes}
steps:
  - control: true
    for_each: {version: opposites}
    send: {version: "{version}"}
    expect: {served: "{version}"}
  - for_each: {version: opposites}
    repeat: 12
    at_once: true
    send: {version: "{version}"}
    expect: {served: "{version}"}
---
id: resolution/missing-version-is-refused
requirement: Where there is no default, a request that names no version is refused.
needs: select.explicit
unless: [select.default, select.key]
for_each: {route: routes}
steps:
  - control: true
    send: {version: "{current}"}
    expect: {status: 2xx}
  - send: {}
    expect: {refused: missing}
---
id: resolution/nonsense-is-refused
requirement: A value that is no version gets the contract's refusal.
needs: select.explicit
for_each: {route: probes, selector: selectors}
steps:
  - control: true
    send: {version: "{current}", via: "{selector}"}
    expect: {status: 2xx}
  - for_each: {value: nonsense}
    repeat: 2
    send: {verbatim: "{value}", via: "{selector}"}
    expect: {refused: "{value.refusal}"}
---
id: resolution/near-misses-are-refused
requirement: A value that is almost a version is refused, not read leniently.
needs: select.explicit
for_each: {route: probes, selector: selectors}
steps:
  - control: true
    send: {version: "{current}", via: "{selector}"}
    expect: {status: 2xx}
  - for_each: {value: near-misses}
    send: {verbatim: "{value}", via: "{selector}"}
    expect: {refused: "{value.refusal}"}
---
id: resolution/out-of-range-is-refused
requirement: A well-formed version that is not supported gets the contract's refusal.
needs: select.explicit
for_each: {route: probes, selector: selectors}
steps:
  - control: true
    send: {version: "{current}", via: "{selector}"}
    expect: {status: 2xx}
  - for_each: {value: out-of-range}
    send: {verbatim: "{value}", via: "{selector}"}
    expect: {refused: "{value.refusal}"}
---
id: resolution/retired-versions-are-refused
requirement: A retired version is no longer served as itself.
needs: select.explicit
for_each: {route: probes}
steps:
  - control: true
    send: {version: "{current}"}
    expect: {status: 2xx}
  - for_each: {value: retired}
    send: {verbatim: "{value}"}
    expect: {refused: retired}
---
id: resolution/every-route-refuses
requirement: No route serves a version that the API does not have.
needs: select.explicit
for_each: {route: routes}
steps:
  - control: true
    send: {version: "{current}"}
    expect: {status: 2xx}
  - for_each: {value: bad-versions}
    send: {verbatim: "{value}"}
    expect: {refused: "{value.refusal}"}
---
id: resolution/every-key-is-refused
requirement: No key is served a version that the API does not have, whatever its pin.
needs: [select.explicit, select.key]
for_each: {route: probes, key: keys}
steps:
  - control: true
    for_each: {value: bad-versions}
    send: {verbatim: "{value}"}
    expect: {refused: "{value.refusal}"}
  - control: true
    send: {key: "{key}", version: "{current}"}
    expect: {status: 2xx}
  - for_each: {value: bad-versions}
    send: {key: "{key}", verbatim: "{value}"}
    expect: {refused: "{value.refusal}"}
---
id: resolution/writes-are-refused
requirement: A write that names a version which the API does not have is refused like a read.
needs: select.explicit
for_each: {resource: writable}
alone: true
steps:
  - control: true
    send: {version: "{described}", example: "{described}"}
    expect: {status: 2xx}
  # Names may have to be unique.
  - control: true
    send: {route: "{resource.delete}", id: "{created}", version: "{described}"}
  - for_each: {value: bad-versions}
    send: {verbatim: "{value}", example: "{described}"}
    expect: {refused: "{value.refusal}"}
---
id: resolution/empty-version-is-handled
requirement: An empty version is refused or taken as absent; it never crashes the server.
needs: select.explicit
for_each: {route: probes, selector: repeatable-selectors}
steps:
  - control: true
    send: {version: "{current}", via: "{selector}"}
    expect: {status: 2xx}
  - send: {verbatim: "", via: "{selector}"}
    expect: {refused_or_served: any}
---
id: resolution/repeated-version-is-handled
requirement: A request that names a version twice is refused, or served at one that it named.
needs: select.explicit
for_each: {route: probes, selector: repeatable-selectors}
steps:
  - control: true
    send: {version: "{current}", via: "{selector}"}
    expect: {status: 2xx}
  - send: {version: ["{current}", "{current}"], via: "{selector}"}
    expect: {refused_or_served: "{current}"}
  - send: {version: ["{floor}", "{current}"], via: "{selector}"}
    expect: {refused_or_served: ["{floor}", "{current}"]}
---
id: resolution/minor-cannot-be-selected
requirement: The path holds the major alone; a minor or a patch has no URL.
needs: select.path
for_each: {route: probes}
steps:
  - control: true
    send: {version: "{current}"}
    expect: {status: 2xx}
  - for_each: {value: minors}
    send: {verbatim: "{value}"}
    expect: {refused: any}
---
id: resolution/only-served-majors-have-a-path
requirement: The path holds a major that is served, and never a minor or a patch.
needs: majors
for_each: {route: probes}
steps:
  - control: true
    send: {version: "{current}"}
    expect: {status: 2xx}
  - for_each: {path: foreign-paths}
    send: {get: "{path}", version: "{current}"}
    expect: {status: 4xx}
---
id: resolution/nothing-else-selects
requirement: A header, query parameter or media type that is not a selector does not change the version.
needs: promises.only_selectors_select
for_each: {route: probes, version: opposites}
steps:
  - control: true
    send: {version: "{version}"}
    expect: {accepted: "{version}"}
  - for_each: {header: decoy-headers, value: decoy-values}
    send: {version: "{version}", headers: {"{header}": "{value}"}}
    expect: {served: "{version}"}
  - for_each: {parameter: decoy-queries, value: decoy-values}
    send: {version: "{version}", query: {"{parameter}": "{value}"}}
    expect: {refused_or_served: "{version}"}
  - for_each: {parameter: decoy-media-parameters, value: decoy-values}
    send: {version: "{version}", headers: {Accept: "application/json; {parameter}={value}"}}
    expect: {refused_or_served: "{version}"}
---
id: resolution/exempt-routes-need-no-version
requirement: An exempt route answers a request that names no version.
for_each: {route: exempt-routes}
steps:
  - send: {}
    expect: {status: 2xx}
---
id: resolution/exempt-routes-take-a-version
requirement: An exempt route also answers a client that sends its version with every request.
level: should
needs: select.explicit
# A router that finds routes by their version finds no exempt one for a request that has a version.
unless: [select.path, select.routing]
for_each: {route: exempt-routes}
steps:
  - control: true
    send: {}
    expect: {status: 2xx}
  - for_each: {version: edges}
    send: {version: "{version}"}
    expect: {status: 2xx}
---
id: resolution/echo-on-every-response
requirement: Every response, errors included, names the version that it was served at.
needs: echo
every_response: {holds: echo}
provoked_by:
  - errors
  - resolution/every-route-at-every-version
  - resolution/default-applies
  - shapes/later-pages
  - shapes/writes-at-version
  - deprecation/gone-after-sunset
---
id: resolution/source-on-every-response
requirement: Every response, errors included, says which selector chose its version.
needs: echo.source
every_response: {holds: echo-source}
provoked_by: [errors, resolution/every-route-at-every-version]
---
id: resolution/echo-on-refusals
requirement: The refusal of a version has the version header too.
needs: echo.refusals
every_response: {holds: refusal-echo}
provoked_by: [resolution/nonsense-is-refused, resolution/out-of-range-is-refused]
