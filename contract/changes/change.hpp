#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "contract/versions/version.hpp"
#include "formats/json/json.hpp"
#include "formats/json/pointer.hpp"
#include "formats/text/error.hpp"

namespace pinproof {

enum class Direction { request, response };

/// Each edit is told from the old shape to the new. Its pointers may hold `*`.
namespace edit {

/// Older versions have the field, and the mock fills it with `was` (never a null pointer, though perhaps JSON's null).
struct Remove {
  Pointer field;
  SharedJson was;
};

/// Older versions lack the field.
struct Add {
  Pointer field;
};

/// A rename too. Any `*` lies in what the two pointers share, with one exception: `to` may be `from` and then `*`,
/// which sorts the object's members into groups that older versions see merged.
struct Move {
  Pointer from;
  Pointer to;

  bool groups() const { return to == from / "*"; }
};

/// The types have JSON Schema's names.
struct Retype {
  Pointer field;
  std::string from;
  std::string to;
  /// Between an array and an object: where an item holds what becomes its key.
  std::optional<Pointer> key;
};

struct MapValues {
  struct Pair {
    SharedJson was;
    SharedJson is;
  };
  Pointer field;
  std::vector<Pair> values;
};

/// The status of a route's success.
struct Status {
  int from;
  int to;
  bool had_body = true;
};

struct AddEndpoint {};
struct DropEndpoint {};

}  // namespace edit

using Edit = std::variant<edit::Remove, edit::Add, edit::Move, edit::Retype, edit::MapValues, edit::Status,
                          edit::AddEndpoint, edit::DropEndpoint>;

/// Calls the handler that takes the edit's kind. Give one for each kind, and no `auto` one, so that the compiler names
/// every place that a new kind is missing from.
template <typename... Handlers>
decltype(auto) visit_edit(const Edit& edit, Handlers... handlers) {
  struct Visitor : Handlers... {
    using Handlers::operator()...;
  };
  return std::visit(Visitor{handlers...}, edit);
}

/// One difference between `version` and all before it.
struct Change {
  Version version;
  /// A resource's name, or a route's for an edit to the route itself or to its own body.
  std::string owner;
  Edit edit;
  bool in_request = true;
  bool in_response = true;
  /// A record may lack the field, so its absence shows nothing.
  bool optional = false;
  /// Of a rename: older versions took the new name too, and only the old one went.
  bool was_alias = false;
  std::string note;
  Place place;

  bool applies_to(Direction direction) const { return direction == Direction::request ? in_request : in_response; }
};

/// "/name becomes /title": the edit alone, for people.
std::string describe(const Edit& edit);

}  // namespace pinproof
