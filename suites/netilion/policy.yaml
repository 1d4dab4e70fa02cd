# Netilion's two lists of compatible and incompatible changes, from its page on API versioning.
pinproof_policy: 1

bump:
  says: A break raises the major, which gets new URLs; new functionality raises the minor; a patch only mends.
  breaking: major
  compatible: minor
  new_url: true

rules:
  - says: The body that describes a 400 may change in any way.
    class: compatible
    changes: response/*
    status: 400
    in: body
  - says: Endpoints may be added.
    class: compatible
    changes: operation/added
  - says: Optional headers, URL parameters and body attributes may be added to a request.
    class: compatible
    changes: [request/optional-parameter-added, request/optional-property-added]
  - says: A required header or URL parameter may become optional.
    class: compatible
    changes: request/parameter-made-optional
  - says: A response's body may gain attributes.
    class: compatible
    changes: response/*-property-added
  - says: A body's structure may be extended, as long as the rules for its attributes hold.
    class: compatible
    changes: request/all-of-added

  - says: Status codes may not change, and a new error status may be such a change.
    class: review
    changes: response/error-status-added

  - says: Status codes may not change.
    class: breaking
    changes: response/*-status-*
  - says: A response's content type may not change.
    class: breaking
    changes: response/media-type-removed
  - says: An endpoint may not be removed or renamed.
    class: breaking
    changes: operation/removed
  - says: No header or URL parameter may be removed or renamed, and no mandatory one added.
    class: breaking
    changes: [request/*-parameter-removed, request/required-parameter-added]
  - says: A header or URL parameter keeps its data type.
    class: breaking
    changes: request/type-*
    in: [header, query, path]
  - says: What is optional in a request may not become mandatory.
    class: breaking
    changes: request/*-made-required
  - says: No attribute of a request's body may be removed or renamed, and no required one added.
    class: breaking
    changes: [request/*-property-removed, request/required-*-added]
  - says: No attribute of a response's body may be removed or renamed, even one that clients could do without.
    class: breaking
    changes: response/*-property-removed
  - says: A body may not get a new hierarchy or lose a part.
    class: breaking
    changes: ["*/type-changed", "*/body-removed"]
    in: body
