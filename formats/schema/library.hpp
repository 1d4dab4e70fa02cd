#pragma once

#include <memory>
#include <vector>

#include "formats/json/document.hpp"
#include "formats/schema/schema.hpp"

namespace pinproof {

/// Which properties a made-up value has.
enum class SampleFor {
  /// Only those that are required, and none that is `readOnly`.
  request,
  /// Also the optional ones near the top, and none that is `writeOnly`.
  response,
};

/// The schemas of one large document, such as an OpenAPI description. Each is compiled when it is first used, and once
/// however many refer to it. A schema that cannot be read accepts anything, since few real descriptions are flawless.
/// Safe to share between threads.
class SchemaLibrary {
 public:
  explicit SchemaLibrary(const Node& document);
  SchemaLibrary(const SchemaLibrary&) = delete;
  SchemaLibrary& operator=(const SchemaLibrary&) = delete;
  ~SchemaLibrary();

  std::vector<Violation> validate(const Node& schema, const Json& value, Leniency leniency) const;

  /// A value that fits the schema if one can be found, and the same one every time. It keeps as much of `draft`,
  /// which may be null, as the schema has a place for.
  Json sample(const Node& schema, SampleFor use, const Json* draft = nullptr) const;

 private:
  struct Shelves;
  std::unique_ptr<Shelves> shelves_;
};

}  // namespace pinproof
