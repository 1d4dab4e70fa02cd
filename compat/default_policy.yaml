# A change is breaking if it can make a client fail that was written for the old OpenAPI document.
# Every other policy falls back on this policy, so it must classify every kind of change.
pinproof_policy: 1

bump:
  says: A breaking change needs a new major version or a new date. Any other change should have a new minor version.
  breaking: major
  compatible: minor
  compatible_level: should

rules:
  - says: An addition does not affect clients that do not use it.
    class: compatible
    changes:
      - operation/added
      - webhook/added
      - url/server-added
      - security/widened
      - request/optional-*-added
      - "*/media-type-added"
  - says: Names and notices are not sent, so clients work as before.
    class: compatible
    changes:
      - operation/id-changed
      - operation/path-parameter-renamed
      - deprecation/announced
      - deprecation/withdrawn
      - deprecation/sunset-postponed
      - request/default-added
      - response/default-*
  - says: Every request that was valid is still valid.
    class: compatible
    changes: [request/*-widened, request/*-made-optional]
  - says: Clients ignore the parts of a response that they do not know.
    class: compatible
    changes:
      - response/*-property-added
      - response/*-header-added
      - response/*-status-added
      - response/body-added
      - response/extra-properties-widened
      - response/open-enum-widened
  - says: Every response that is possible now was also possible before.
    class: compatible
    changes: [response/*-narrowed, response/*-made-required, response/error-status-removed]

  - says: A client that handles only the values and errors that it knows may handle this change wrongly.
    class: review
    changes: [response/enum-widened, response/error-code-*, response/error-status-changed]
  - says: The OpenAPI documents alone do not show whether clients are affected.
    class: review
    changes:
      - "*/pattern-changed"
      - "*/discriminator-changed"
      - "*/remote-schema-changed"
      - "*/variants-regrouped"
      - request/default-removed
      - request/required-name-added
      - url/minor-version-changed
      - url/server-removed
      - security/flow-url-changed
      - deprecation/sunset-unclear

  - says: An endpoint must stay at its URL.
    class: breaking
    changes: [operation/removed, webhook/removed, url/version-changed, url/base-path-changed]
  - says: A sunset must not be earlier than the announced date.
    class: breaking
    changes: deprecation/sunset-advanced
  - says: A request must have the same effect as before.
    class: breaking
    changes: [request/*-parameter-removed, request/*-property-removed, request/body-removed, request/default-changed]
  - says: A request that was valid must stay valid.
    class: breaking
    changes: [request/*, security/narrowed]
  - says: A response must still contain everything that a client could read from it.
    class: breaking
    changes: [response/*-removed, response/*-made-optional]
  - says: A response must contain only what the old OpenAPI document allowed.
    class: breaking
    changes: [response/*-widened, response/*-changed]
