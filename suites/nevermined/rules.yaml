# Nevermined's rules: the version comes from a header, then from the API key's pin, then from a floor that is fixed.
pinproof: 1
title: "Nevermined: header, key pin, floor"

versions:
  scheme: major.minor
  accept: [v-prefix, ignore-patch]

select:
  - {header: Nevermined-Version, label: header}
  - {key: pin, label: apiKey}
  - {default: floor, label: fallback}

echo: {header: Nevermined-Version, source: Nevermined-Version-Resolved-From}

refuse:
  malformed: {status: 400, code: BCK.VERSION.0001}
  unsupported: {status: 400, code: BCK.VERSION.0001}

errors: {code: /code, message: /message}

discovery:
  route: GET /api/v1/meta/versions
  current: /current
  floor: /floor
  gated: /gatedVersions
  pinned: /yourPinnedVersion
  effective: /yourEffectiveVersion
  source: /yourVersionResolvedFrom

auth: bearer
keys:
  default: {pin: current}

promises:
  floor_stays: true
  complete_changes: true
  additions_reach_all: true

mock:
  future: [new-fields, new-enum-values]
  headers: {x-correlation-id: "{request_id}"}
  request_id_from: [x-correlation-id, x-request-id]
  # The SDKs decode the JWT. If the prefix is live or sandbox, they call a real host.
  secret: "mock:{jwt}"
  secret_claims: {sub: "0x1111111111111111111111111111111111111111", o11y: mock}
  error_body:
    code: "{code}"
    message: "{message}"
    httpStatus: "{status}"
    details: "{detail}"
    category: validation
    retryable: false
    correlationId: "{request_id}"
    date: "{now}"
  errors:
    malformed: &bad-version
      message: Unknown or unsupported API version
      body: {hint: GET /api/v1/meta/versions tells which versions are served.}
    unsupported: *bad-version
    unauthenticated:
      code: BCK.AUTH.0002
      body: {category: auth}
      headers: &challenge {WWW-Authenticate: 'Bearer resource_metadata="/.well-known/oauth-protected-resource"'}
    invalid_key: {code: BCK.APIKEY.0004, body: {category: auth}, headers: *challenge}
    invalid_request: {code: BCK.HTTP.400}
    forbidden: {code: BCK.HTTP.403, body: {category: auth}}
    not_found: {code: BCK.HTTP.404}
    method_not_allowed: {code: BCK.HTTP.405}
    conflict: {code: BCK.HTTP.409, body: {category: business}}
    gone: {code: BCK.HTTP.410}
    too_large: {code: BCK.HTTP.413}
    rate_limited: {code: BCK.HTTP.429, body: {retryable: true}}
    internal: {code: BCK.HTTP.500, body: {category: internal}}
    unavailable: {code: BCK.HTTP.503, body: {category: internal, retryable: true}}
