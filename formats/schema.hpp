#pragma once

#include <memory>
#include <string>
#include <vector>

#include "formats/document.hpp"
#include "formats/json.hpp"
#include "formats/pointer.hpp"

namespace pinproof {

struct Violation {
  /// Of the value at fault. For a missing property, where it should be.
  Pointer at;
  std::string keyword;
  /// A clause that follows the pointer: "is a string, not an integer", "is missing".
  std::string problem;
};

/// A compiled JSON Schema: draft 4 or 2020-12, with OpenAPI's `nullable`. Immutable, and safe to share between threads.
class Schema {
 public:
  /// `schema` must be self-contained. Throws InputError if it is not a schema or a `$ref` leads nowhere.
  static Schema compile(const Json& schema);

  std::vector<Violation> validate(const Json& value) const;

 private:
  struct Compiled;
  std::shared_ptr<const Compiled> compiled_;
};

/// The schema that is written at `node`, made self-contained: whatever it refers to elsewhere in its file, or in files
/// named relative to that one, is copied in. Nothing is fetched. Throws an InputError that points at the mistake.
Json read_schema(const Node& node);

}  // namespace pinproof
