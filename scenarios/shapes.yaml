# Each version keeps its shapes, in requests and responses: in lists, single records and nested resources.
id: shapes/route-at-version
requirement: An endpoint's response has the shape of the requested version.
hint: "if this is intended, correct the `schema` of {sent.route}, or declare the difference under `changes`"
needs: [[versioned, versions.none]]
for_each: {route: routes, version: known-change-boundaries}
share_reads: true
steps:
  - send: {version: "{version}"}
    expect: {shape: "{version}"}
---
id: shapes/route-is-absent
requirement: An endpoint does not exist before the version that adds it, or from the version that removes it.
hint: "if {sent.route} exists at {sent.version}, correct its `add_route` or `drop_route` under `changes`"
for_each: {route: routes, version: versions-without-route}
share_reads: true
steps:
  - control: true
    send: {version: "{current}"}
    expect: {status: 2xx}
  - send: {version: "{version}"}
    expect: {status: [404, 405, 410]}
---
id: shapes/body-agrees-with-version
requirement: Every body has the shape of the version that its response reports, or that its request asked for.
hint: "if this is intended, correct the `schema` of {sent.route}, or declare the difference under `changes`"
every_response: {satisfies: shape-matches-version}
traffic_from: [resolution/every-route-at-every-version, resolution/pin-applies, resolution/default-applies]
---
id: shapes/strings-have-their-formats
requirement: A string in a response has the format that its schema declares, such as date-time.
hint: "if the field has always had this form, remove its `format` from the schema"
needs: formats
every_response: {satisfies: string-formats}
traffic_from: shapes/route-at-version
---
id: shapes/later-pages
requirement: The later pages of a list have other records, and they and their links keep the first page's version.
for_each: {route: paged-lists, version: floor-and-current, selector: selectors}
steps:
  - send: {version: "{version}", via: "{selector}", page_size: 1}
    expect: {satisfies: next-page-is-linked}
  - name: second-page
    repeat: 3
    send: {follow: next, version: "{version}", via: "{selector}"}
    expect: {requested_version: "{version}", shape: "{version}"}
  # Reads the first page again, because a new record may have pushed the old first record onto the second page.
  - send: {version: "{version}", via: "{selector}", page_size: 1}
    expect: {other_page_than: second-page}
---
id: shapes/additions-reach-old-versions
requirement: Every field of the newest version is in all older versions too, unless a declared change adds it.
hint: "if the field is new, declare it with `add` under `changes`"
needs: [[promises.additions_reach_all, promises.complete_changes]]
for_each: {route: routes}
share_reads: true
steps:
  - name: newest
    control: true
    repeat: 6
    send: {version: "{newest_known}"}
    expect: {status: 2xx}
  - name: all-versions
    control: true
    for_each: {version: supported}
    send: {version: "{version}"}
  - for_each: {version: supported}
    send: {version: "{version}"}
    expect: {has_fields_of: newest}
---
id: shapes/no-undeclared-removals
requirement: Every version has all fields of the oldest version, except those that a declared change removes.
hint: "if the field was removed on purpose, declare it with `remove` under `changes`"
needs: promises.complete_changes
for_each: {route: routes}
share_reads: true
steps:
  - name: oldest
    control: true
    repeat: 6
    send: {version: "{floor}"}
    expect: {status: 2xx}
  - name: all-versions
    control: true
    for_each: {version: supported}
    send: {version: "{version}"}
  - for_each: {version: supported}
    send: {version: "{version}"}
    expect: {has_fields_of: oldest}
---
id: shapes/majors-are-separate
requirement: A record of one major version is not found under another major version.
hint: "if the majors share their records, write `promises: {separate_majors: false}`"
needs: promises.separate_majors
for_each: {route: detail-routes, other: same-record-in-other-major}
share_reads: true
steps:
  - control: true
    send: {version: "{newest_known}"}
    expect: {status: 2xx}
  - send: {route: "{other}", id: "{other.id}", version: "{other.version}"}
    expect: {status: 4xx}
---
id: shapes/new-records-stay-in-their-major
requirement: A record that is created under one major version is not found under another major version.
hint: "if the majors share their records, write `promises: {separate_majors: false}`"
needs: promises.separate_majors
for_each: {resource: writable, other: same-route-in-other-major}
exclusive: true
steps:
  - control: true
    send: {version: "{newest_known}", example: "{newest_known}"}
    expect: {status: 2xx}
  - send: {route: "{other}", id: "{created}", version: "{other.version}"}
    expect: {status: 4xx}
---
id: shapes/writes-at-version
requirement: A write in the shape of its version is accepted, and the response has that version's shape.
hint: "if the request is not valid at {sent.version}, correct the resource's `examples`"
for_each: {resource: writable, version: known-change-boundaries}
exclusive: true
steps:
  - send: {version: "{version}", example: "{version}"}
    expect: {shape: "{version}"}
  - send: {follow: location, version: "{version}"}
    expect: {requested_version: "{version}", shape: "{version}"}
  - send: {route: "{resource.update}", id: "{created}", version: "{version}", example: "{version}"}
    expect: {shape: "{version}"}
  - send: {route: "{resource.delete}", id: "{created}", version: "{version}"}
    expect: {shape: "{version}"}
---
id: shapes/old-requests-are-upgraded
requirement: A create in an old shape produces the same record as a create in the newest shape.
for_each: {resource: writable, version: before-request-changes}
exclusive: true
steps:
  - control: true
    send: {version: "{newest_known}", example: "{newest_known}"}
    expect: {status: 2xx}
  - name: reference
    control: true
    send: {route: "{resource.read}", id: "{created}", version: "{newest_known}"}
    expect: {status: 2xx}
  # Deletes the first record, because names may have to be unique.
  - control: true
    send: {route: "{resource.delete}", id: "{created}", version: "{newest_known}"}
  - control: true
    send: {version: "{version}", example: "{version}"}
    expect: {status: 2xx}
  - send: {route: "{resource.read}", id: "{created}", version: "{newest_known}"}
    expect: {same_record_as: reference}
---
id: shapes/old-updates-are-upgraded
requirement: An update in an old shape changes the same fields as an update in the newest shape.
for_each: {resource: updatable, version: before-request-changes}
exclusive: true
steps:
  - control: true
    send: {version: "{newest_known}", example: "{newest_known}"}
    expect: {status: 2xx}
  - name: reference
    control: true
    send: {route: "{resource.read}", id: "{created}", version: "{newest_known}"}
    expect: {status: 2xx}
  # Changes the record first, so that the update in the old shape has something to change back.
  - control: true
    send: {route: "{resource.update}", id: "{created}", version: "{newest_known}", body: "{resource.other_example}"}
    expect: {status: 2xx}
  - control: true
    send: {route: "{resource.update}", id: "{created}", version: "{version}", example: "{version}"}
    expect: {status: 2xx}
  - send: {route: "{resource.read}", id: "{created}", version: "{newest_known}"}
    expect: {same_record_as: reference}
