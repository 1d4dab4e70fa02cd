# The slip that the manual shows, at its line.
pinproof: 1
versions:
  scheme: major
  supported: [1, 2]
select:
- path: /v{version}
routes:
- GET /drafts
deprecations:
- route: GET /v1/drafts
  successor: /v2/drafts
  announced: 2026-04-01
  sunsett: 2026-08-01
