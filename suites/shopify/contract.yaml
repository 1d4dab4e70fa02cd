# An example API. The versions follow Shopify's schedule as of late 2026, and the paths follow Shopify's style.
# The fields, the changes and the deprecation are invented.
pinproof: 1
extends: shopify

versions:
  retired: [2025-07, 2025-10]
  supported: [2026-01, 2026-04, 2026-07, 2026-10]

paging: {style: cursor, parameter: page_info, size_parameter: limit, size: 50, link_header: true}

resources:
  product:
    path: /products.json
    operations: [list]
    list: /products
    schema:
      type: object
      required: [id, title, tags]
      properties:
        id: {type: integer}
        title: {type: string}
        tags: {type: array}
    records:
      - {id: 1001, title: Wool scarf, tags: [winter]}
      - {id: 1002, title: Straw hat, tags: [summer]}

routes:
  GET /shop.json:
    schema: {type: object, required: [shop], properties: {shop: {type: object, required: [name, currency]}}}
    body: {shop: {name: Example Outfitters, currency: EUR}}
  GET /countries.json:
    schema: {type: object, required: [countries]}
    body: {countries: [{code: FR}]}

changes:
  2026-04:
    - {resource: product, retype: /tags, from: string, to: array}
  2026-07:
    - {route: GET /shop.json, remove: /shop/money_format, was: "{{amount}} EUR"}
  2026-10:
    - {drop_route: GET /countries.json}

deprecations:
  - {route: GET /countries.json, announced: 2026-01-01, guide: "https://docs.example.com/changelog/countries"}
