#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "formats/json/document.hpp"
#include "formats/schema/observed.hpp"
#include "formats/text/time.hpp"
#include "harness/survey/contract_index.hpp"

namespace pinproof::drift {

// This layer sends its requests through the harness, and speaks in its terms.
using namespace harness;

/// What stands for the version of a request that has none: to an exempt route, or one that is to be refused.
constexpr std::string_view any_version = "any";

/// How a target answers one request, with none of its data.
struct ResponseSummary {
  int status = 0;
  /// Without parameters.
  std::string content_type;
  /// Of an error.
  std::string code;
  bool deprecated = false;
  std::optional<Instant> sunset;
  ObservedShape fields;

  bool succeeded() const { return status >= 200 && status < 300; }
  bool operator==(const ResponseSummary&) const = default;
};

/// Versions, oldest first, at which the answer is the same.
struct Stretch {
  std::vector<std::string> versions;
  ResponseSummary summary;
};

/// The wire format of a deployment. It has no time of its own, so recording an unchanged target gives the same file.
struct Snapshot {
  std::string floor;
  /// "today" for a range that ends today.
  std::string current;
  /// By the name of a route, or of a mistake such as "unknown path".
  std::map<std::string, std::vector<Stretch>> answers;
  /// For one that was read from a file: its name, and where it has each answer.
  std::string name;
  std::map<std::string, Place> places;

  /// Versions must be added oldest first.
  void add(const std::string& question, const std::string& version, ResponseSummary summary);
};

/// Sorted, with a line for each field, so that it diffs well.
std::string format_snapshot(const Snapshot& snapshot);
/// Throws InputError.
Snapshot read_snapshot(const Node& root);
/// A snapshot from a file, with its routes and versions spelled as a recording by this contract would spell them.
/// Throws InputError.
Snapshot as_recorded(const Snapshot& written, const ContractIndex& index);

}  // namespace pinproof::drift
