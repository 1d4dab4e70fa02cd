# The API of the guides. Version 2 renames a product's `name` to `title`, and /products replaces /offers.
pinproof: 1
versions: {scheme: major, supported: [1, 2]}
select: [{header: Api-Version}, {default: 1}]
echo: {header: Api-Version}
auth: bearer
resources:
  product:
    path: /products
    schema: {required: [id, title], properties: {title: {type: string}}}
    examples: {1: {name: Mug}, 2: {title: Mug}}
    records: [{id: p1, title: Kettle}, {id: p2, title: Teapot}]
routes:
  GET /offers: {body: {codes: [SPRING]}}
  GET /export: {body: {started: true}}
changes:
  2: [{resource: product, rename: /name, to: title}]
deprecations:
  - {route: GET /offers, announced: 2025-06-01, sunset: 2030-01-01, successor: /products}
