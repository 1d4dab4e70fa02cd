# From the lists of stable and additive changes on Layers' versioning page. The page says that all other changes are
# breaking. This policy applies that to the page's own examples, and the default policy decides the remaining changes.
pinproof_policy: 1

bump:
  says: A break ships as a new major under a URL of its own; additions need no new version.
  breaking: major
  compatible: none
  new_url: true

notice_days: 90

rules:
  - says: A field keeps its type.
    class: breaking
    changes: ["*/type-*"]
  - says: A required field stays required, and an optional one optional.
    class: breaking
    changes: ["*/property-made-*", request/parameter-made-*]
  - says: A field keeps its name.
    class: breaking
    changes: ["*/*-property-removed", request/*-parameter-removed]
  - says: An error code is never renamed, and goes only by way of deprecation.
    class: breaking
    changes: response/error-code-removed
  - says: A URL stays where it is.
    class: breaking
    changes: [operation/removed, url/base-path-changed]
  - says: Validation may not tighten.
    class: breaking
    changes: [request/*-narrowed, request/required-*-added]

  - says: Optional request fields may be added.
    class: compatible
    changes: [request/optional-*-added, request/all-of-added]
  - says: Responses, and the details of errors, may gain fields.
    class: compatible
    changes: response/*-property-added
  - says: Endpoints may be added.
    class: compatible
    changes: operation/added
  - says: Error codes may be added.
    class: compatible
    changes: response/error-code-added
  - says: A field may accept more values.
    class: compatible
    changes: request/*-widened
