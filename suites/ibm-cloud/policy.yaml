# From the IBM Cloud API Handbook's chapters on compatibility and on errors. If the handbook allows a change only on a
# condition, such as that clients opt in, the change has the class `review`.
pinproof_policy: 1

bump:
  says: An incompatible change needs a new version date or a new major in the URL; a compatible one reaches all dates.
  breaking: date
  compatible: none

rules:
  - says: Paths and methods may be added.
    class: compatible
    changes: operation/added
  - says: A response may gain a property, or a body where it had none, and a property may become required.
    class: compatible
    changes: [response/*-property-added, response/body-added, response/property-made-required]
  - says: A request may gain optional parameters, headers and properties, and a property may become optional.
    class: compatible
    changes: [request/optional-*-added, request/all-of-added, request/property-made-optional]
  - says: A request may accept more values, and a response may hold fewer.
    class: compatible
    changes: [request/*-widened, response/*-narrowed]
  - says: A request that was answered with 404 may get another status.
    class: compatible
    changes: [response/error-status-removed, response/error-status-changed]
    status: 404

  - says: A response may hold more values only if clients opt in, or were told to expect them.
    class: review
    changes: [response/enum-widened, response/bound-widened, response/pattern-widened, response/pattern-changed]
  - says: A reference may lead to more kinds of resource only if clients opt in, or were told to expect them.
    class: review
    changes: response/variants-widened

  - says: A new error code counts as a break.
    class: breaking
    changes: response/error-code-added
  - says: A path, a method or a query parameter may not be removed or renamed.
    class: breaking
    changes: [operation/removed, request/*-parameter-removed]
  - says: A property may not be removed or renamed.
    class: breaking
    changes: ["*/*-property-removed"]
  - says: A request may not need a parameter, header or property that it did not need before.
    class: breaking
    changes: [request/required-*-added, request/*-made-required]
  - says: A response's property may not become optional.
    class: breaking
    changes: response/property-made-optional
  - says: A status code may not change, unless it was 404.
    class: breaking
    changes: [response/*-status-removed, response/error-status-changed]
  - says: A request may not accept fewer values, nor refuse what it used to ignore.
    class: breaking
    changes: request/*-narrowed
  - says: A default may not change what a valid request does.
    class: breaking
    changes: request/default-changed
