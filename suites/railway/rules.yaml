# The rules of the Railway API (train schedules): a version has two parts, and only the major version is in the URL.
pinproof: 1
title: "Railway API: two-part versions, major in the path"

versions:
  scheme: major.minor

select:
  - {path: "/v{major}"}

errors: {code: /errorCode, message: /error}

lifecycle: {deprecation: none, link: false}

promises:
  majors_kept: 2

mock:
  future: [new-fields]
  error_body:
    httpCode: "{status}"
    errorCode: "{code}"
    title: "{reason}"
    error: "{detail}"
    href: "https://docs.example.com/errorcodes#{code}"
  # The provider has error codes for 400, 404, 429 and 500. Every other error uses the most similar of these codes.
  errors:
    internal: {code: 1}
    unavailable: {code: 1}
    not_found: {code: 2}
    missing: {code: 2}
    malformed: {code: 2}
    unsupported: {code: 2}
    retired: {code: 2}
    gone: {code: 2}
    invalid_request: {code: 3}
    method_not_allowed: {code: 3}
    unauthenticated: {code: 3}
    invalid_key: {code: 3}
    forbidden: {code: 3}
    conflict: {code: 3}
    too_large: {code: 3}
    rate_limited: {code: 5}
