# What no built-in suite has: a media type and a second selector, wildcards, an exempt route, a dropped route, a version
# that is held back, deprecated versions in the dialect of RFC 9745, and refusals that list what is supported.
pinproof: 1
versions:
  scheme: major.minor
  supported: [1.0, 1.1, 1.2, 2.0, 2.1]
  upcoming: [2.2]
  accept: [wildcards]
select:
  - {media-type: application/json, label: accept}
  - {query: v, label: query}
  - {default: current}
echo: {header: Api-Version, source: Api-Version-From, except: []}
refuse:
  malformed: {status: 400, code: bad_version, supported: "header:Api-Supported-Versions"}
  unsupported: {status: 406, code: unknown_version, supported: /error/supported}
errors: {code: /error/code, message: /error/message, code_header: Error-Code}
auth: {header: Api-Key}
promises: {notice_days: 180, only_selectors_select: true, documented_deprecations: true}

paging: {style: offset, size_parameter: limit, total: /total, link_header: true}
resources:
  book:
    path: /books
    list: /books
    schema:
      required: [id, title, state]
      properties: {id: {type: string}, title: {type: string}, state: {enum: [available, lent]}}
    request_schema: {required: [title], properties: {title: {type: string}}}
    defaults: {state: available}
    examples: {1.0: {name: Probe}, 2.0: {title: Probe}}
    records:
      - {id: b1, title: Emma, state: lent}
      - {id: b2, title: Kim, state: available}
      - {id: b3, title: Ulysses, state: lent}
routes:
  GET /health: {versioned: false, auth: false, body: {up: true}}
  GET /shelves: {schema: {required: [count]}, body: {count: 4}}
changes:
  1.2: [{resource: book, in: response, map: /state, values: {out: lent}}]
  2.0: [{resource: book, rename: /name, to: title}, {drop_route: GET /shelves}]
deprecations:
  - {version: 1.0, announced: 2025-01-01, sunset: 2026-01-01, successor: /docs/2.0, guide: /docs/up, reason: Old.}
  - {version: 1.1, announced: 2026-03-01, sunset: 2036-01-01, successor: /docs/2.0, guide: /docs/up, reason: Old.}
