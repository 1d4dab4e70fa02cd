#pragma once

#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "formats/json/document.hpp"
#include "formats/json/json.hpp"
#include "formats/json/pointer.hpp"

namespace pinproof {

struct Violation {
  /// Of the value at fault. For a missing property, where it should be.
  Pointer at;
  std::string keyword;
  /// A clause that follows the pointer: "is a string, not an integer", "is missing".
  std::string problem;
};

/// Ways to ask less of a value than the schema does. None of them fails a value that would pass without it.
struct Leniency {
  /// Properties that a closed schema lacks pass, and so do new values of an enum if their type is right.
  bool unknowns = false;
  /// As in a PATCH, no property is required, except within arrays, which are replaced whole.
  bool partial = false;
  /// A `readOnly` property is not required of a request, nor a `writeOnly` one of a response.
  bool without_read_only = false;
  bool without_write_only = false;

  auto operator<=>(const Leniency&) const = default;
};

/// A compiled JSON Schema: draft 4 or 2020-12, with OpenAPI's `nullable`. Immutable, and safe to share between threads.
/// Without `$schema`, the spellings of both drafts are read. `format` asserts nothing.
class Schema {
 public:
  static constexpr std::size_t most_violations = 100;

  /// `schema` must be self-contained. Throws InputError if it is not a schema or a `$ref` leads nowhere.
  static Schema compile(const Json& schema);

  std::vector<Violation> validate(const Json& value, Leniency leniency = {}) const;

 private:
  struct Compiled;
  std::shared_ptr<const Compiled> compiled_;
};

/// The documents of each file that references have led to, by path.
using SchemaFiles = std::map<std::string, std::vector<Node>, std::less<>>;

/// The schema that is written at `node`, made self-contained: whatever it refers to elsewhere in its file, or in files
/// named relative to that one, is copied in. Nothing is fetched. Throws an InputError that points at the mistake.
/// Every `$ref` of the result is "#/$defs/NAME", and no `$id`, `$anchor` or `$schema` is left in it.
Json read_schema(const Node& node);
/// For reading many schemas, with each file parsed once.
Json read_schema(const Node& node, SchemaFiles& files);

/// A type's name as messages have it: "an integer", "a string", "null".
std::string with_article(std::string_view type);

}  // namespace pinproof
