# What caches, browsers and plain HTTP clients need from a versioned API.
id: http/vary-on-cacheable-responses
requirement: A cacheable response lists the version headers in Vary.
hint: "if no cache is in front of the API, write `vary: never`"
level: should
needs: [vary.cacheable, [select.header, select.media-type]]
every_response: {satisfies: vary-on-cacheable}
traffic_from: [shapes/route-at-version, resolution/pin-applies, resolution/default-applies, http]
---
id: http/vary-on-every-response
requirement: Every response, including errors, lists the version headers in Vary.
hint: "if only cacheable responses need Vary, write `vary: cacheable`"
needs: vary.always
every_response: {satisfies: vary}
traffic_from: [errors, shapes/route-at-version, http]
---
id: http/vary-on-refusals
requirement: A version error lists the version headers in Vary.
hint: "if only cacheable responses need Vary, write `vary: cacheable`"
needs: vary.always
every_response: {satisfies: vary-on-version-error}
traffic_from: [resolution/nonsense-is-refused, resolution/out-of-range-is-refused]
---
id: http/etag-differs-by-shape
requirement: Two different shapes of one URL have different ETags.
needs: select.explicit
for_each: {route: routes}
share_reads: true
steps:
  - name: oldest
    control: true
    send: {version: "{floor}"}
    expect: {status: 2xx}
  - send: {version: "{current}"}
    expect: {etag_differs_from: oldest}
---
id: http/etag-is-stale-in-another-shape
requirement: An ETag from one version does not get a 304 at a version with a different shape.
needs: select.explicit
for_each: {route: probes}
steps:
  - name: oldest
    control: true
    send: {version: "{floor}"}
    expect: {status: 2xx}
  - control: true
    send: {version: "{current}"}
    expect: {etag_differs_from: oldest}
  - control: true
    send: {version: "{floor}"}
    capture: {tag: "header:ETag"}
  - send: {version: "{current}", headers: {If-None-Match: "{tag}"}}
    expect: {status: 2xx}
---
id: http/accept-is-optional
requirement: A request succeeds without an Accept header, and with one that accepts any type.
hint: "if the API needs an Accept header, declare it under `headers`"
needs: versioned
unless: [select.media-type, routes.accept]
for_each: {route: probes}
steps:
  - control: true
    send: {version: "{current}"}
    expect: {status: 2xx}
  - send: {version: "{current}", headers: {Accept: null}}
    expect: {status: 2xx}
  - send: {version: "{current}", headers: {Accept: "*/*"}}
    expect: {status: 2xx}
---
id: http/no-accept-means-the-default
requirement: If Accept selects the version, a request without Accept gets the default version.
hint: "if a version is required, remove the default from `select`"
needs: [select.media-type, select.default]
unless: routes.accept
for_each: {route: probes}
steps:
  - control: true
    send: {}
    expect: {status: 2xx}
  - send: {headers: {Accept: null}}
    expect: {status: 2xx}
---
id: http/accept-is-a-list-of-preferences
requirement: If Accept lists several media types, the one with the highest weight selects the version.
level: should
needs: select.media-type
for_each: {route: probes}
steps:
  - for_each: {list: accept-lists}
    send: {headers: {Accept: "{list}"}}
    expect: {accepted: "{list.canonical}"}
---
id: http/content-type-has-the-served-version
requirement: If Content-Type names a version, it is the version that Accept selected.
needs: select.media-type
every_response: {satisfies: content-type-matches-version}
traffic_from: shapes/route-at-version
---
id: http/browsers-can-read-the-headers
requirement: If CORS is on, browser scripts may read the echo header and the lifecycle headers.
level: should
needs: versioned
steps:
  - for_each: {route: routes}
    send: {version: "{floor}", headers: {Origin: "https://app.example.com"}}
    expect: {satisfies: exposed-headers}
  # The oldest version has the most lifecycle headers, so the newest is only sampled.
  - for_each: {route: probes}
    send: {version: "{current}", headers: {Origin: "https://app.example.com"}}
    expect: {satisfies: exposed-headers}
---
id: http/preflight-needs-no-version
requirement: If CORS is on, a preflight succeeds without a version or an API key, and allows the version header.
level: should
needs: select.header
for_each: {route: probes, selector: header-selectors}
steps:
  - name: request
    control: true
    send: {version: "{current}", headers: {Origin: "https://app.example.com"}}
    expect: {satisfies: cors}
  - send:
      method: OPTIONS
      key: none
      headers:
        Origin: https://app.example.com
        Access-Control-Request-Method: "{route.method}"
        Access-Control-Request-Headers: "{selector.lower_case_header}"
        Accept: "*/*"
        # A browser sends no credentials with a preflight, so any credentials from -H are omitted too.
        Authorization: null
        Cookie: null
    expect: {preflight_for: request}
---
id: http/links-are-well-formed
requirement: Every Link header has the syntax that RFC 8288 defines.
every_response: {satisfies: link-syntax}
traffic_from: [shapes/route-at-version, shapes/later-pages]
---
id: http/service-version-is-in-server
requirement: If a header shows the service's semantic version, the Server header shows it.
level: should
needs: promises.version_in_server
every_response: {satisfies: version-in-server}
traffic_from: shapes/route-at-version
