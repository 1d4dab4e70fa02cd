# The rules of HTTP itself for any API that sends Deprecation (RFC 9745), Sunset (RFC 8594) or Link (RFC 8288).
# Requests do not select a version, so the versioning checks do not apply.
pinproof: 1
title: "Any API: the Deprecation, Sunset and Link headers"

versions: {scheme: list, supported: [any]}
select: [{default: current}]

# The RFCs do not require a link to a successor.
lifecycle: {deprecation: rfc9745, link: false}

scenarios: [scenarios.yaml]
