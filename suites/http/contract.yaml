# An invented API that only the mock uses. On a real target, the suite checks the endpoints that you pass with --route.
pinproof: 1
extends: http

lifecycle: {link: successor-version}

routes:
  GET /orders: {body: [{id: o1, total: 1250}]}
  GET /carts: {body: []}

deprecations:
  - route: GET /orders
    announced: 2026-04-01
    sunset: 2036-04-01
    successor: https://api.example.com/purchases
    guide: https://docs.example.com/orders
  - {route: GET /carts, announced: 2025-04-01, sunset: 2026-04-01, successor: /orders}
