#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "contract/contract.hpp"

namespace pinproof {

/// One way in which a body is not what the contract says.
struct Mismatch {
  Pointer at;
  /// A clause that follows the pointer: "is missing; it is there until 1.1", "is a string, not an integer".
  std::string problem;

  /// "/name is missing", "the body is an array, not an object".
  std::string text() const;
};

struct ShapeVerdict {
  std::vector<Mismatch> mismatches;
  /// Whether the contract says anything at all about this body.
  bool described = false;
  /// Whether the body held some of what is described. An empty list does not.
  bool has_data = false;
  /// The changes of which the body showed one side, rightly or wrongly.
  std::vector<const Change*> witnessed;
};

/// A field of a request that is named as only other versions name it.
struct ForeignField {
  Pointer at;
  /// What brings the name or takes it away.
  const Change* change;
};

/// What bodies look like at each version, worked out from the schemas and the declared changes.
/// It never reshapes a value, so it can judge the mock's reshaper. Safe to share between threads.
///
/// Unknown fields and unknown enum values in a response never mismatch, even where the schema is closed.
/// A field or value that a change has taken away is not unknown.
/// A request is held to its schema, enums and all, and must have only the fields that the schema requires.
class Shapes {
 public:
  /// The contract must outlive this.
  explicit Shapes(const Contract& contract);
  Shapes(const Shapes&) = delete;
  Shapes& operator=(const Shapes&) = delete;
  ~Shapes();

  /// Judges the body and each resource nested in it, however deeply. The request of a PATCH may leave anything out.
  ShapeVerdict judge(const Endpoint& endpoint, Direction direction, const Version& version, const Json& body) const;
  /// None of these is a mismatch in itself.
  std::vector<ForeignField> foreign_fields(const Endpoint& endpoint, const Version& version, const Json& request) const;
  /// Whether the place `at` of a response at `version` is touched by a change between that version and `other`,
  /// which may be older or newer.
  bool is_changed(const Endpoint& endpoint, const Version& version, const Pointer& at, const Version& other) const;
  /// The changes to fields that show on this route in that direction, nested resources included, oldest first.
  std::vector<const Change*> changes_on(const Endpoint& endpoint, Direction direction) const;
  /// Where something that the newest shape of `owner` (a resource or a route) has at `newest` lies at `version`.
  /// Nothing if that version lacks it.
  std::optional<Pointer> locate(std::string_view owner, Direction direction, const Version& version,
                                const Pointer& newest) const;

 private:
  struct Cache;
  const Contract& contract_;
  std::unique_ptr<Cache> cache_;
};

}  // namespace pinproof
