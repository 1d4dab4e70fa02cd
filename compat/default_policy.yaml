# Plain client safety: a change is breaking if a client that was written for the old description can fail on it.
# Every other policy falls back on this one, so it classes every kind of change.
pinproof_policy: 1

bump:
  says: A break needs a new major or a new date, and any other change should have a new minor.
  breaking: major
  compatible: minor
  compatible_level: should

rules:
  - says: Clients cannot notice what they do not use.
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
  - says: Every request that was valid still is.
    class: compatible
    changes: [request/*-widened, request/*-made-optional]
  - says: Clients pass over what they do not know in a response.
    class: compatible
    changes:
      - response/*-property-added
      - response/*-header-added
      - response/*-status-added
      - response/body-added
      - response/extra-properties-widened
      - response/open-enum-widened
  - says: Every response that can come could come before.
    class: compatible
    changes: [response/*-narrowed, response/*-made-required, response/error-status-removed]

  - says: A client that acts on each value or error that it knows may mishandle this.
    class: review
    changes: [response/enum-widened, response/error-code-*, response/error-status-changed]
  - says: The descriptions alone do not tell whether clients are affected.
    class: review
    changes:
      - "*/pattern-changed"
      - "*/discriminator-changed"
      - "*/remote-schema-changed"
      - request/default-removed
      - request/required-name-added
      - url/server-removed
      - security/flow-url-changed
      - deprecation/sunset-unclear

  - says: What clients call must stay where it is.
    class: breaking
    changes: [operation/removed, webhook/removed, url/version-changed, url/base-path-changed]
  - says: A sunset may not come sooner than was announced.
    class: breaking
    changes: deprecation/sunset-advanced
  - says: A request must go on doing what it did.
    class: breaking
    changes: [request/*-parameter-removed, request/*-property-removed, request/body-removed, request/default-changed]
  - says: A request that was valid must stay valid.
    class: breaking
    changes: [request/*, security/narrowed]
  - says: What a client reads from a response must stay there.
    class: breaking
    changes: [response/*-removed, response/*-made-optional]
  - says: A response must hold only what the old description allowed.
    class: breaking
    changes: [response/*-widened, response/*-changed]
