# The API that the manual's commands are run on. Its mock stands in for staging.
pinproof: 1
versions: {scheme: date, supported: [2025-01-01, 2025-06-01]}
select: [{header: Acme-Release}, {default: floor}]
echo: {header: Acme-Release}
auth: bearer
resources:
  widget: {path: /widgets, operations: [list, read], records: [{id: 1, title: Bolt}, {id: 2, title: Nut}]}
routes:
  GET /orders: {auth: false, body: {open: 3}}
  GET /carts: {body: {open: 1}}
changes:
  2025-06-01: [{resource: widget, rename: /name, to: title}]
deprecations:
  - {route: GET /carts, announced: 2025-06-01, sunset: 2099-01-01, successor: /orders}
