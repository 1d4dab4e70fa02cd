pinproof: 1
versions: {scheme: major, supported: [1, 2]}
select: [{header: Api-Version}, {default: 1}]
resources:
  book: {path: /books, operations: [list, read], records: [{id: 101, title: Middlemarch}]}
changes:
  2: [{resource: book, rename: /name, to: title}]
