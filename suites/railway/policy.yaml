# The Railway API's lists of backwards compatible and incompatible changes, from its page on versioning.
pinproof_policy: 1

bump:
  says: An incompatible change raises the major, which is in the URL; a compatible one raises the minor.
  breaking: major
  compatible: minor
  new_url: true

rules:
  - says: Resources may be added, and a resource may take more methods.
    class: compatible
    changes: operation/added
  - says: An input document may gain optional attributes.
    class: compatible
    changes: [request/optional-property-added, request/all-of-added]
  - says: A mandatory attribute of an input document may become optional.
    class: compatible
    changes: request/property-made-optional
  - says: An output document may gain attributes, which clients are to ignore.
    class: compatible
    changes: [response/*-property-added, response/extra-properties-widened]

  - says: A resource, and each method that it answers, must stay.
    class: breaking
    changes: operation/removed
  - says: An input document may not gain a mandatory attribute, whether it is new or was optional.
    class: breaking
    changes: [request/required-property-added, request/required-name-added, request/property-made-required]
  - says: An attribute that an output document always had must always be there.
    class: breaking
    changes: [response/required-property-removed, response/property-made-optional]
