# Format 1 of a contract. This file must load to the same values for ever, so never edit it.
# It has every key but those that exclude one of its own, which contract-1-heir.yaml has.
pinproof: 1
title: A library
x-text: &text {type: string}

versions:
  scheme: major.minor
  supported: {from: 1.8, to: 1.11}
  accept: [v-prefix, ignore-patch, wildcards]
  aliases: {latest: current, stable: 1.10}
  retired: [1.7]
  upcoming: [1.12]
  released: {1.8: 2024-01-15, 1.11: 2025-06-01}

majors:
  path: /v{major}
  served:
    1: {released: 2019-01-01, deprecated: 2025-03-01, supported: [1.8, 1.9]}
    2: {released: 2022-03-01}

select:
  - {header: Api-Version, value: "library {version}", label: by-header, legacy: false}
  - {media-type: application/json, parameter: v, value: "r{version}", label: by-type, legacy: false}
  - {query: version, value: "{version}", label: by-query, legacy: true}
  - {key: pin, label: by-key}
  - {default: 1.9, label: by-default}

echo: {header: Api-Version, value: "v{version}", source: Api-Version-From, shows: inflection, except: [unauthenticated]}
vary: always

refuse:
  missing: {status: 400, code: version_required}
  malformed: {status: 400, code: bad_version}
  unsupported: {status: 406, code: no_such_version, floor: /min, current: /max, supported: "header:Api-Versions"}
  retired: fall-forward

errors:
  code: /error/code
  message: /error/message
  code_header: Error-Code
  schema: {type: object, required: [error]}
  catalogue: [on_loan, lent_out]
  invalid_request: {status: 422, code: invalid}
  unauthenticated: {status: 401}
  invalid_key: {status: 401}
  forbidden: {status: 403}
  not_found: {status: 404}
  method_not_allowed: {status: 405}
  conflict: {status: 409}
  gone: {status: 410}
  too_large: {status: 413}
  rate_limited: {status: 429}
  internal: {status: 500}
  unavailable: {status: 503}

discovery:
  route: GET /versions
  current: /current
  floor: /floor
  supported: /all
  gated: /gated
  pinned: /you/pinned
  effective: /you/effective
  source: /you/source
  auth: true
  versioned: true
  body: {service: library}

auth: {header: Api-Key}
keys:
  default: {pin: current}
  old: {pin: 1.8, secret: an-old-secret}
  legacy: {}

paging:
  style: cursor
  parameter: after
  size_parameter: limit
  size: 2
  link_header: true
  next_url: /next
  previous_url: /previous
  next_cursor: /cursor
  total: /total
  page: /page
  page_count: /pages
  page_size: /limit

resources:
  book:
    path: /v2/books
    id: isbn
    operations: [list, read, create, update, replace, delete]
    list: /items
    schema: {type: object, required: [isbn, title], properties: {isbn: *text, title: *text}}
    request_schema: {type: object, required: [title]}
    nested: {/author: person}
    paging: {size: 3}
    actions:
      lend: {require: {/state: shelved}, code: on_loan, message: It is out., set: {/state: lent}}
      discard: {move_to: scrap}
    examples:
      1.8: {name: Probe}
      1.9: {title: Probe}
    records:
      - {isbn: "0141", title: Emma, state: shelved, pages: 474, size: {height: 20}, author: {id: 1}, copies: {a: {lent: true}}}
    defaults: {state: shelved, pages: 1, size: {height: 20}, copies: {}}
    auth: true
    optional: false
  scrap: {path: /v1/scraps, operations: [list], paging: false, auth: false, optional: true}
  person: {records: [{id: 1}]}

routes:
  GET /v2/books/{isbn}/author: {returns: person}
  GET /v2/counts/{shelf}?region={region}&by={author}:
    schema: {type: object}
    body: {counts: {fiction: {open: 1}}}
  POST /v2/gifts:
    creates: {/book: book, /giver: person}
    request_schema: {type: object}
    body: {isbn: "{book.id}"}
    status: 201
  GET /v2/shelves: {body: {shelves: {a1: 3}}}
  GET /v2/cards: {}
  GET /health: {versioned: false, auth: false, optional: true}

parameters:
  region: north
  author: {from: "GET /v2/books/{isbn}", value: /author/id}
  shelf: {from: GET /v2/shelves, key: /shelves/*}

changes:
  1.9:
    - {resource: book, rename: /name, to: title, note: Clearer.}
    - {resource: book, in: response, remove: /rank, was: 0, optional: true}
    - {resource: book, in: response, add: /size}
  1.10:
    - {resource: book, in: response, move: /size/tall, to: /size/height}
    - {resource: book, in: response, retype: /pages, from: string, to: integer}
    - {resource: book, in: response, retype: /copies, from: array, to: object, key: /mark}
    - {resource: book, in: response, map: /state, values: {IN: shelved, OUT: lent}}
    - {route: "GET /v2/counts/{shelf}", move: /counts, to: /counts/*}
  1.11:
    - {route: POST /v2/gifts, status: {from: 204, to: 201}, had_body: false, note: It tells the ISBN.}
    - {add_route: "GET /v2/books/{isbn}/author", note: By request.}
  1.12:
    - {drop_route: GET /v2/cards, note: Unused.}

lifecycle: {deprecation: http-date, date: sunset, link: alternate}
deprecations:
  - {route: GET /v1/scraps, announced: 2026-04-01, sunset: 2026-08-01T12:00:00Z, successor: /v2/books, guide: /docs/scraps, reason: Merged.}
  - {version: 1.9, announced: 2026-01-01, sunset: 2037-01-01, successor: /v2, guide: /docs/upgrading, reason: Old.}
  - {code: lent_out, announced: 2026-01-01, sunset: 2026-06-01, successor: on_loan, guide: /docs/codes, reason: Renamed.}

promises:
  notice_days: 90
  months_between_majors: 12
  majors_kept: 2
  separate_majors: true
  floor_stays: false
  complete_changes: true
  additions_reach_all: false
  only_selectors_select: true
  stable_codes: true
  unsuffixed_codes: true
  version_in_server: true
  documented_deprecations: true

scenarios: [contract-1-checks.yaml]

mock:
  headers: {X-Request-Id: "{request_id}"}
  request_id_from: [X-Request-Id]
  secret: "sk_{name}_{jwt}"
  future: [new-fields, new-enum-values, undocumented-fields-go]
  secret_claims: {sub: reader}
  error_body: {error: {code: "{code}", message: "{message}"}}
  errors:
    not_found: {status: 404, code: 2, message: Nothing here., body: {hint: Check the path.}, headers: {Cache-Control: no-store}}
