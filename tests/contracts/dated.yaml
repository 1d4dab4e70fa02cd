# What no built-in suite has: an echo of the inflection, a major whose range has ended, and a key in the query.
pinproof: 1
versions: {scheme: date, supported: {from: 2024-01-01, to: today}}
majors:
  path: /v{major}
  served:
    1: {deprecated: 2025-09-01, supported: {from: 2024-01-01, to: 2025-09-01}}
    2: {}
select: [{header: Api-Date}]
echo: {header: Api-Date, shows: inflection}
refuse: {missing: {status: 400}, malformed: {status: 400}, unsupported: {status: 400}}
auth: {query: key}

resources:
  zone:
    path: /v1/zones
    operations: [list, read]
    schema: {required: [id, label], properties: {label: {type: string}}}
    records: [{id: z1, label: North}, {id: z2, label: South}]
  region:
    path: /v2/regions
    operations: [list, read]
    schema: {required: [id, size], properties: {size: {type: integer}}}
    records: [{id: r1, size: 3}, {id: r2, size: 5}]
changes:
  2024-06-01: [{resource: zone, rename: /name, to: label}]
  2025-03-01: [{resource: region, retype: /size, from: string, to: integer}]
