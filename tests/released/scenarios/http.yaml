# What caches, browsers and plain HTTP clients need from a versioned API.
id: http/vary-on-cacheable-responses
requirement: A response that a cache may reuse names in Vary the headers that select its version.
level: should
needs: [vary.cacheable, [select.header, select.media-type]]
every_response: {holds: cacheable-vary}
provoked_by: [shapes/route-at-version, resolution/pin-applies, resolution/default-applies, http]
---
id: http/vary-on-every-response
requirement: Every response, errors included, names in Vary the headers that select its version.
needs: vary.always
every_response: {holds: vary}
provoked_by: [errors, shapes/route-at-version, http]
---
id: http/vary-on-refusals
requirement: The refusal of a version names in Vary the headers that select one.
needs: vary.always
every_response: {holds: refusal-vary}
provoked_by: [resolution/nonsense-is-refused, resolution/out-of-range-is-refused]
---
id: http/etag-differs-by-shape
requirement: Two shapes of one URL never share an ETag.
needs: select.explicit
for_each: {route: routes}
steps:
  - name: oldest
    control: true
    send: {version: "{floor}"}
    expect: {status: 2xx}
  - send: {version: "{current}"}
    expect: {other_etag_than: oldest}
---
id: http/etag-is-stale-in-another-shape
requirement: The ETag of one shape never gets a 304 at a version that has another.
needs: select.explicit
for_each: {route: probes}
steps:
  - name: oldest
    control: true
    send: {version: "{floor}"}
    expect: {status: 2xx}
  - control: true
    send: {version: "{current}"}
    expect: {other_etag_than: oldest}
  - control: true
    send: {version: "{floor}"}
    capture: {tag: "header:ETag"}
  - send: {version: "{current}", headers: {If-None-Match: "{tag}"}}
    expect: {status: 2xx}
---
id: http/accept-is-optional
requirement: A request with no Accept header, or one that accepts anything, is served.
needs: versioned
unless: select.media-type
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
requirement: Where Accept selects the version, a request without one is served at the default.
needs: [select.media-type, select.default]
for_each: {route: probes}
steps:
  - control: true
    send: {}
    expect: {status: 2xx}
  - send: {headers: {Accept: null}}
    expect: {status: 2xx}
---
id: http/browsers-can-read-the-headers
requirement: Where CORS is on, scripts are allowed to read the echo and the lifecycle headers.
level: should
needs: versioned
steps:
  - for_each: {route: routes, version: edges}
    send: {version: "{version}", headers: {Origin: "https://app.example.com"}}
    expect: {holds: exposed-headers}
---
id: http/preflight-needs-no-version
requirement: Where CORS is on, a preflight, which carries no version and no key, allows the version header.
level: should
needs: select.header
for_each: {route: probes, selector: header-selectors}
steps:
  - control: true
    send: {version: "{current}", headers: {Origin: "https://app.example.com"}}
    expect: {holds: cors}
  - send:
      method: OPTIONS
      key: none
      headers:
        Origin: https://app.example.com
        Access-Control-Request-Method: GET
        Access-Control-Request-Headers: "{selector.header}"
    expect: {holds: preflight}
---
id: http/links-are-well-formed
requirement: Every Link header can be read as RFC 8288 defines it.
every_response: {holds: link-syntax}
provoked_by: [shapes/route-at-version, shapes/later-pages]
---
id: http/service-version-is-in-server
requirement: The service's semantic version, if it is shown at all, is in the Server header.
level: should
needs: promises.version_in_server
every_response: {holds: version-in-server}
provoked_by: shapes/route-at-version
