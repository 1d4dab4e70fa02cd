# Fastify with version constraints on its endpoints. Its router treats a bad version like an unknown path.
pinproof: 1
versions: {scheme: semver, supported: [1.0.0, 1.2.0, 1.2.1, 2.0.0, 2.1.0], accept: [wildcards]}
select:
  - {header: Accept-Version}
refuse: {missing: {status: 404}, malformed: {status: 404}, unsupported: {status: 404}}
errors: {message: /message}
resources:
  widget:
    schema: {type: object, required: [id, title, price, tags, stock]}
routes:
  GET /widgets/1: &widget {returns: widget, body: {id: "1", title: hinge, price: {amount: 480}, tags: [], stock: 12}}
  GET /reversed/1: *widget
  GET /health: {versioned: false}
changes:
  1.2.0: [{resource: widget, add: /tags}]
  2.0.0:
    - {resource: widget, rename: /name, to: title}
    - {resource: widget, retype: /id, from: integer, to: string}
    - {resource: widget, move: /price, to: /price/amount}
    - {resource: widget, remove: /legacy_code, was: H-07}
  2.1.0: [{resource: widget, add: /stock}]
