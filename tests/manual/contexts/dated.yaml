pinproof: 1
versions: {scheme: date, supported: {from: 2019-01-01, to: today}}
select: [{query: version}]
routes: [GET /v1/articles, GET /v2/articles]
