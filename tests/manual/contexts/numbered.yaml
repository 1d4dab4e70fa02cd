pinproof: 1
versions: {scheme: major.minor, supported: [1.0, 1.1], accept: [v-prefix]}
select: [{header: Api-Version, label: header}, {key: pin}, {default: floor}]
auth: bearer
errors: {code: /code}
resources:
  article: {path: /articles}
  person: {}
routes: [GET /tags, GET /posts, GET /widgets]
