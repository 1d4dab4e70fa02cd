# What HTTP itself asks of any API that sends Deprecation (RFC 9745), Sunset (RFC 8594) or Link (RFC 8288).
# No request selects a version, so the checks of versioning do not apply.
pinproof: 1
title: "Any API: the Deprecation, Sunset and Link headers"

versions: {scheme: list, supported: [any]}
select: [{default: current}]

# The RFCs ask for no link to a successor.
lifecycle: {deprecation: rfc9745, link: false}

scenarios: [scenarios.yaml]
