# The API of drf-accept.yaml with QueryParameterVersioning, which returns 404 for a bad version.
pinproof: 1
extends: drf-accept.yaml
select:
  - {query: version, value: "v{version}"}
  - {default: 1}
refuse: {malformed: {status: 404}, unsupported: {status: 404}}
