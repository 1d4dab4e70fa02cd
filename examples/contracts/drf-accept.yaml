# Django REST framework with AcceptHeaderVersioning, ALLOWED_VERSIONS v1 and v2, and DEFAULT_VERSION v1.
pinproof: 1
versions: {scheme: major, supported: [1, 2]}
select:
  - {media-type: application/json, parameter: version, value: "v{version}"}
  - {default: 1}
refuse: {malformed: {status: 406}, unsupported: {status: 406}}
errors: {message: /detail}
resources:
  widget:
    schema: {type: object, required: [id, title, price, tags]}
routes:
  GET /widgets/1:
    returns: widget
    body: {id: "1", title: hinge, price: {amount: 480}, tags: []}
changes:
  2:
    - {resource: widget, rename: /name, to: title}
    - {resource: widget, retype: /id, from: integer, to: string}
    - {resource: widget, move: /price, to: /price/amount}
    - {resource: widget, remove: /legacy_code, was: H-07}
    - {resource: widget, add: /tags}
