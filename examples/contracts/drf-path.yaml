# The API of drf-accept.yaml with URLPathVersioning, which answers a bad version with 404.
pinproof: 1
extends: drf-accept.yaml
select:
  - {path: "/v{version}"}
refuse: {malformed: {status: 404}, unsupported: {status: 404}}
