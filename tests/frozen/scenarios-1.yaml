# Format 1 of scenario files, as released. Never edit this: it must run, whole, in every later release.
# It is written for the nevermined suite.
pinproof: 1
id: frozen/header-overrides-pin
requirement: A version header wins over the key's pin, for that request only.
level: must
needs: [select.header, [select.key, select.default]]
unless: select.path
for_each: {key: keys, version: supported}
alone: true
steps:
  - send: {key: "{key}", version: "{version}", via: header}
    expect: {served: "{version}", source: header}
  - send: {key: "{key}"}
    expect: {served: "{key.pin}", source: key}
---
id: frozen/values
steps:
  - send: {get: /api/v1/x402/permissions, version: 1.0}
    expect:
      status: 200
      headers:
        Content-Type: {matches: ^application/json}
        Nevermined-Version: 1.0
        Sunset: {absent: true}
      json:
        /permissions/0/orderLimit: null
        /permissions/*/status: {one_of: [active, revoked], not: expired, type: string}
        /permissions/0/allowedAgents: {contains: "2001", length: 1}
        /permissions/0/metadata: {equals: {}}
        /totalCount: {min: 1, max: 100, present: true}
      schema: {type: object, required: [permissions]}
    capture: {hash: /permissions/0/permissionHash, served: "header:Nevermined-Version"}
  - send: {get: "/api/v1/x402/permissions/{hash}", version: "{served}", query: {a: b}, headers: {X-A: b, Accept: null}}
    expect: {status: [2xx, 304], json: {/permissionHash: "{hash}"}}
  - send: {route: "GET /api/v1/x402/permissions/{permissionHash}", id: "{hash}", version: "{current}"}
    expect: {shape: "{current}", accepted: "{current}", holds: [echo, echo-source]}
---
id: frozen/refusals
level: should
for_each: {value: [banana, 1.x]}
steps:
  - control: true
    send: {version: "{floor}"}
    expect: {status: 2xx}
  - repeat: 2
    at_once: true
    send: {verbatim: "{value}"}
    expect: {refused: malformed, refused_or_served: any}
  - name: first
    send: {method: GET, key: none}
    expect: {error: unauthenticated}
  - send: {key: none, version: "{current}"}
    expect: {same_error_as: first}
---
id: frozen/pages-and-writes
steps:
  - send: {route: GET /api/v1/protocol/plans, version: 1.1, page_size: 1}
  - send: {follow: next, version: 1.1}
    expect: {asks_for: 1.1, json: {/page: 2}}
  - for_each: {name: [One, Two]}
    send: {post: /api/v1/protocol/plans, json: {metadataAttributes: {name: "{name}"}}}
    expect: {status: 201}
  - send: {route: POST /api/v1/protocol/plans, version: 1.0, example: 1.0}
  - send: {post: /api/v1/protocol/plans, body: "{not json"}
    expect: {status: 400}
finally:
  - {get: "/api/v1/protocol/plans/{created}"}
---
id: frozen/correlation-id
every_response: {headers: {X-Correlation-Id: {present: true}}}
provoked_by: frozen/values
