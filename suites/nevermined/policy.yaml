# Nevermined's compatibility guarantees. A minor version may have a breaking change, because API keys with older pins
# still get the old shape. An OpenAPI document cannot show that they do, but `pinproof check` can.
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
