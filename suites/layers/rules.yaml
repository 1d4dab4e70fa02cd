# Layers' rules: the major version is the first path segment, and nothing is removed without 90 days' notice.
pinproof: 1
title: "Layers: major in the path, deprecation and sunset"

versions:
  scheme: major

select:
  - {path: "/v{version}"}

echo: {header: X-Layers-Api-Version, value: "v{version}"}

errors:
  code: /error/code
  message: /error/message
  unauthenticated: {status: 401, code: UNAUTHENTICATED}
  gone: {status: 410}

auth: bearer

# Unlike in RFC 9745, Deprecation is an HTTP date, and that date is the earliest day of removal.
lifecycle: {deprecation: http-date, date: sunset, link: successor-version}

promises:
  notice_days: 90
  only_selectors_select: true
  stable_codes: true
  unsuffixed_codes: true
  documented_deprecations: true

mock:
  future: [new-fields, new-enum-values, new-error-codes, undocumented-fields-go]
  headers: {X-Request-Id: "req_{request_id}"}
  secret: "lp_test_{name}_{token}"
  error_body:
    error: {code: "{code}", message: "{detail}", requestId: "req_{request_id}"}
  errors:
    missing: {code: NOT_FOUND}
    malformed: {code: NOT_FOUND}
    unsupported: {code: NOT_FOUND}
    retired: {code: GONE}
    invalid_request: {code: VALIDATION}
    invalid_key: {code: UNAUTHENTICATED}
    forbidden: {code: FORBIDDEN_SCOPE}
    not_found: {code: NOT_FOUND}
    method_not_allowed: {code: METHOD_NOT_ALLOWED}
    conflict: {code: CONFLICT}
    gone: {code: GONE, body: {error: {details: {successor: "{successor}"}}}}
    too_large: {code: PAYLOAD_TOO_LARGE}
    rate_limited: {code: RATE_LIMITED}
    internal: {code: INTERNAL}
    unavailable: {code: KILL_SWITCH}
