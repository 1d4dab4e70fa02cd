# Shopify's rules for its Admin API: a quarter in the path, and a retired one is served as the oldest supported.
# A version is YYYY-MM, so a contract lists them in order. What a missing, malformed or coming one gets is not judged.
pinproof: 1
title: "Shopify: quarter in the path, falling forward"

versions:
  scheme: list

select:
  - {path: "/admin/api/{version}"}

echo: {header: X-Shopify-API-Version, except: [refusals, unauthenticated]}

refuse:
  missing: unspecified
  malformed: unspecified
  unsupported: unspecified
  retired: fall-forward

auth: {header: X-Shopify-Access-Token}

lifecycle: {deprecation: none, link: false, header: X-Shopify-API-Deprecated-Reason}

mock:
  deprecation_notice: "{guide}"
  error_body: {errors: "{detail}"}
