# The API of drf-accept.yaml with URLPathVersioning, which returns 404 for a bad version.
pinproof: 1
extends: drf-accept.yaml
select:
  - {path: "/v{version}"}
refuse: {malformed: {status: 404}, unsupported: {status: 404}}
