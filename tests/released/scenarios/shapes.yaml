# Each version keeps its wire format: in lists, details and nested resources, going out and coming in.
id: shapes/route-at-version
requirement: A route answers in the shape of the version that was asked for.
needs: versioned
for_each: {route: routes, version: described}
steps:
  - send: {version: "{version}"}
    expect: {shape: "{version}"}
---
id: shapes/route-is-absent
requirement: A route is not there before the version that adds it, nor from the one that drops it.
for_each: {route: routes, version: lacking}
steps:
  - control: true
    send: {version: "{current}"}
    expect: {status: 2xx}
  - send: {version: "{version}"}
    expect: {status: [404, 405, 410]}
---
id: shapes/body-agrees-with-version
requirement: Every body has the shape of the version that its response claims.
every_response: {holds: claimed-shape}
provoked_by: [resolution/every-route-at-every-version, resolution/pin-applies, resolution/default-applies]
---
id: shapes/later-pages
requirement: The later pages of a list, and the links to them, stay at the version of the first.
for_each: {route: paged-lists, version: edges, selector: selectors}
steps:
  - control: true
    send: {version: "{version}", via: "{selector}", page_size: 1}
    expect: {status: 2xx}
  - repeat: 3
    send: {follow: next, version: "{version}", via: "{selector}"}
    expect: {asks_for: "{version}", shape: "{version}"}
---
id: shapes/additions-reach-old-versions
requirement: A field that no change declares is there at every version, not only the newest.
needs: [[promises.additions_reach_all, promises.complete_changes]]
for_each: {route: routes}
steps:
  - name: newest
    control: true
    repeat: 6
    send: {version: "{described}"}
    expect: {status: 2xx}
  - name: second-opinion
    control: true
    for_each: {version: supported}
    send: {version: "{version}"}
  - for_each: {version: supported}
    send: {version: "{version}"}
    expect: {keeps_fields_of: newest}
---
id: shapes/no-undeclared-removals
requirement: A version has every field of the floor, but for those that a declared change takes away.
needs: promises.complete_changes
for_each: {route: routes}
steps:
  - name: oldest
    control: true
    repeat: 6
    send: {version: "{floor}"}
    expect: {status: 2xx}
  - name: second-opinion
    control: true
    for_each: {version: supported}
    send: {version: "{version}"}
  - for_each: {version: supported}
    send: {version: "{version}"}
    expect: {keeps_fields_of: oldest}
---
id: shapes/majors-are-separate
requirement: A record of one major is not found under another.
needs: promises.separate_majors
for_each: {route: details, twin: twins-with-ids}
steps:
  - control: true
    send: {version: "{described}"}
    expect: {status: 2xx}
  - send: {route: "{twin}", id: "{twin.id}", version: "{twin.version}"}
    expect: {status: 4xx}
---
id: shapes/new-records-stay-in-their-major
requirement: A record that is created under one major is not found under another.
needs: promises.separate_majors
for_each: {resource: writable, twin: twins}
alone: true
steps:
  - control: true
    send: {version: "{described}", example: "{described}"}
    expect: {status: 2xx}
  - send: {route: "{twin}", id: "{created}", version: "{twin.version}"}
    expect: {status: 4xx}
---
id: shapes/writes-at-version
requirement: A request in a version's own shape is understood, and answered in that shape.
for_each: {resource: writable, version: described}
alone: true
steps:
  - send: {version: "{version}", example: "{version}"}
    expect: {shape: "{version}"}
  - send: {follow: location, version: "{version}"}
    expect: {asks_for: "{version}", shape: "{version}"}
  - send: {route: "{resource.update}", id: "{created}", version: "{version}", example: "{version}"}
    expect: {shape: "{version}"}
  - send: {route: "{resource.delete}", id: "{created}", version: "{version}"}
    expect: {shape: "{version}"}
---
id: shapes/old-requests-are-upgraded
requirement: A request in an old shape makes the same record as the newest shape does.
for_each: {resource: writable, version: old-request-shapes}
alone: true
steps:
  - control: true
    send: {version: "{described}", example: "{described}"}
    expect: {status: 2xx}
  - name: reference
    control: true
    send: {route: "{resource.read}", id: "{created}", version: "{described}"}
    expect: {status: 2xx}
  # Names may have to be unique.
  - control: true
    send: {route: "{resource.delete}", id: "{created}", version: "{described}"}
  - control: true
    send: {version: "{version}", example: "{version}"}
    expect: {status: 2xx}
  - send: {route: "{resource.read}", id: "{created}", version: "{described}"}
    expect: {same_record_as: reference}
---
id: shapes/old-updates-are-upgraded
requirement: An update in an old shape alters the same fields as one in the newest shape does.
for_each: {resource: updatable, version: old-request-shapes}
alone: true
steps:
  - control: true
    send: {version: "{described}", example: "{described}"}
    expect: {status: 2xx}
  - name: reference
    control: true
    send: {route: "{resource.read}", id: "{created}", version: "{described}"}
    expect: {status: 2xx}
  # Away from the example, so that the old update has something to put back.
  - control: true
    send: {route: "{resource.update}", id: "{created}", version: "{described}", body: "{resource.other_example}"}
    expect: {status: 2xx}
  - control: true
    send: {route: "{resource.update}", id: "{created}", version: "{version}", example: "{version}"}
    expect: {status: 2xx}
  - send: {route: "{resource.read}", id: "{created}", version: "{described}"}
    expect: {same_record_as: reference}
