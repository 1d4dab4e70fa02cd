pinproof: 1
versions: {scheme: major.minor, supported: [1.0, 1.1]}
select: [{header: Api-Version}]
resources:
  widget: {path: /widgets}
