pinproof: 1
versions: {scheme: major, supported: [1, 2]}
select: [{path: "/api/v{version}"}]
