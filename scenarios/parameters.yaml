# Declared query parameters take effect, and each version reads its own spelling of a parameter or a request header.
id: parameters/spelling-is-accepted
requirement: On both sides of a change to a query parameter or a header, a version accepts its own spelling.
hint: "if this is intended, correct the parameter's entry under `changes`"
for_each: {change: parameter-changes}
steps:
  # The first page supplies the position of the second. It is not judged, because it may have the parameter too.
  - control: true
    send: {version: "{change.before}", page_size: 1}
  - send: {version: "{change.before}", parameter: "with {change}"}
    expect: {satisfies: parameter-accepted}
  - control: true
    send: {version: "{change.after}", page_size: 1}
  - send: {version: "{change.after}", parameter: "with {change}"}
    expect: {satisfies: parameter-accepted}
---
id: parameters/spelling-takes-effect
requirement: A query parameter or a header that takes effect at one version also does so in another version's spelling.
for_each: {change: parameter-changes}
steps:
  # The requests take turns, so that a change in the data cannot look like a difference between them.
  - name: samples
    control: true
    repeat: 4
    for_each: {version: previous-same-and-newest, use: [without, with]}
    send: {version: "{version}", parameter: "{use} {change}"}
  - for_each: {version: previous-same-and-newest, use: [without, with]}
    send: {version: "{version}", parameter: "{use} {change}"}
    expect: {parameter_takes_effect: samples}
---
id: parameters/page-size-takes-effect
requirement: The parameter that the contract declares for the page size makes a page smaller.
hint: "if the list has no such parameter, correct or remove `size_parameter` under `paging`"
for_each: {route: sized-lists, version: floor-and-current}
share_reads: true
steps:
  - name: usual
    control: true
    send: {version: "{version}"}
    expect: {status: 2xx}
  - send: {version: "{version}", page_size: 1}
    expect: {smaller_page_than: usual}
---
id: parameters/filter-takes-effect
requirement: A query parameter of a list that has the name of a field filters the list by that field.
hint: "if the list has no such filter, remove it from the endpoint under `routes`"
for_each: {filter: list-filters}
steps:
  - name: unfiltered
    control: true
    send: {get: "{filter.without}", version: "{newest_known}"}
  - send: {version: "{newest_known}"}
    expect: {filters_list_of: unfiltered}
