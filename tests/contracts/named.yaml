# What no built-in suite has: versions that are words, in the query and with no echo; a retired one that falls forward;
# discovery that lists them; and `Deprecation: true`.
pinproof: 1
versions: {scheme: list, supported: [birch, cedar, elm], retired: [alder]}
select: [{query: release}]
refuse: {retired: fall-forward}
discovery: {route: GET /releases, auth: false, supported: /releases}
auth: basic
lifecycle: {deprecation: "true"}

paging: {style: page, next_url: /next}
resources:
  tree:
    path: /trees
    list: /trees
    operations: [list, read]
    schema: {required: [id, height], properties: {height: {type: number}}}
    records: [{id: t1, height: 12.5}, {id: t2, height: 3}]
routes:
  GET /census: {schema: {required: [year, trees], properties: {trees: {type: integer}}}, body: {year: 2020, trees: 2}}
  GET /almanac: {body: {year: 1999}}
changes:
  cedar: [{resource: tree, rename: /tall, to: height}]
  elm: [{resource: tree, in: response, remove: /girth, was: 0}]
deprecations:
  - {route: GET /census, announced: 2026-02-01, sunset: 2036-01-01, successor: /trees}
  - {route: GET /almanac, announced: 2025-02-01, sunset: 2026-02-01, successor: /trees}
