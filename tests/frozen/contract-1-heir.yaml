# The keys of format 1 that contract-1.yaml cannot have. Never edit this file either.
pinproof: 1
extends: contract-1.yaml

versions: {supported: [1.8, 1.9, 1.10, 1.11, 2.0], upcoming: null, retired: [1.7, 1.12]}
majors: null
select:
  - {path: "/v{major}", label: by-path, legacy: false}
  - {key: pin}
auth: {query: key}
promises: {floor_stays: true, additions_reach_all: true}
