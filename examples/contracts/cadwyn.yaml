# Cadwyn with a date in a header. Any later date, even a future date, gets the newest version before that date.
pinproof: 1
versions: {scheme: date, supported: {from: 2024-01-01, to: today}}
select:
  - {header: X-API-Version}
echo: {header: X-API-Version, shows: inflection}
refuse: {missing: {status: 404}, unsupported: unspecified}
resources:
  widget:
    path: /widgets
    operations: [list, read]
    schema: {type: object, required: [id, title, stock]}
    records: [{id: 1, title: hinge, stock: 12}]
routes:
  GET /stock: {schema: {required: [total]}, body: {total: 12}}
  GET /health: {versioned: false}
changes:
  2024-06-01: [{resource: widget, rename: /name, to: title}]
  2025-03-01: [{resource: widget, add: /stock}, {add_route: GET /stock}]
promises: {complete_changes: true}
