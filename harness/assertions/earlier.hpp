#pragma once

#include <map>
#include <optional>
#include <string>
#include <utility>

#include "harness/outline/outline.hpp"
#include "harness/wire/seen.hpp"

namespace pinproof::harness {

/// The fields of several bodies.
struct FieldSample {
  Outline in_any;
  /// Leaves out whatever varies from call to call.
  Outline in_all;
};

/// What later steps may ask of a scenario's named steps. Of all but a step's first response, only the fields are kept.
class Earlier {
 public:
  void add(const std::string& step, const Seen& seen);

  /// Null if the step has had no response that was right.
  const Seen* first_of(std::string_view step) const;
  /// The fields of the successes of the route of `seen` at that version, in any named step and in `seen` itself.
  std::optional<FieldSample> fields_at(const Version& version, const Seen& seen) const;

 private:
  std::map<std::string, Seen, std::less<>> firsts_;
  std::map<std::pair<const Route*, Version>, std::optional<FieldSample>> samples_;
};

}  // namespace pinproof::harness
