# GitHub's rules for its REST API: a date in a header, else the oldest supported one, and 410 once a version is retired.
# What an unknown version gets, the echo and the error body are known only from third parties, so only the mock has them.
pinproof: 1
title: "GitHub: dated header, oldest by default"

versions:
  scheme: date

select:
  - {header: X-GitHub-Api-Version}
  - {default: floor}

refuse:
  malformed: unspecified
  unsupported: unspecified
  retired: {status: 410}

errors:
  gone: {status: 410}

discovery: {route: GET /versions, supported: /*, auth: false}

auth: bearer

# Unlike RFC 9745, Deprecation is an HTTP date.
lifecycle: {deprecation: http-date, link: false}

mock:
  future: [new-fields, new-enum-values]
  headers: {X-GitHub-Api-Version-Selected: "{version}"}
  secret: "mock_{name}_{token}"
  error_body:
    message: "{reason}"
    errors: "{detail}"
    documentation_url: https://docs.example.com/rest
