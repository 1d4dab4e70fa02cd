#pragma once

#include <map>
#include <optional>
#include <string>
#include <utility>

#include "formats/schema/observed.hpp"
#include "harness/requests/exchange.hpp"

namespace pinproof::harness {

/// The fields of several bodies.
struct FieldSample {
  ObservedShape in_any;
  /// Leaves out whatever varies from call to call.
  ObservedShape in_all;
};

/// What later steps may ask of a scenario's named steps. Of all but a step's first response, only the fields are kept.
class Earlier {
 public:
  void add(const std::string& step, const Exchange& exchange);

  /// Null if the step has had no response that was right.
  const Exchange* first_of(std::string_view step) const;
  /// The fields of the successes of the route of `seen` at that version, in any named step and in `seen` itself.
  std::optional<FieldSample> fields_at(const Version& version, const Exchange& exchange) const;

 private:
  std::map<std::string, Exchange, std::less<>> firsts_;
  std::map<std::pair<const Endpoint*, Version>, std::optional<FieldSample>> samples_;
};

}  // namespace pinproof::harness
