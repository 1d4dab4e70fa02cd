# Nevermined's compatibility guarantees. A break is allowed in a minor because the old shape is kept for older pins;
# a description cannot show that it is, but `pinproof check` can.
pinproof_policy: 1

bump:
  says: Every change to the interface ships in a minor or a major, which gates it if it breaks; a patch has none.
  breaking: minor
  compatible: minor

rules:
  - says: New endpoints reach every pin.
    class: compatible
    changes: operation/added
  - says: New response fields reach every pin, and clients are to ignore them.
    class: compatible
    changes: response/*-property-added
  - says: New enum values reach every pin.
    class: compatible
    changes: ["*/enum-widened", response/error-code-added]

  - says: A field that is renamed, removed or restructured must keep its old shape for older pins.
    class: breaking
    changes: ["*/*-property-removed", request/*-parameter-removed, "*/type-changed"]
