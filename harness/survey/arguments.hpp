#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "harness/requests/exchange.hpp"
#include "harness/survey/target_info.hpp"

namespace pinproof::harness {

/// Returns null if the call cannot be sent or gets no response. The exchange lives as long as the survey.
using Fetch = std::function<const Exchange*(const Call&)>;

/// Calls at the endpoint's newest and oldest live version. If the target is broken at one, the other may work.
std::vector<Call> calls_at_floor_and_current(const TargetInfo& info, const Endpoint& endpoint);

/// In a path, an empty text or a dot or two would lead to the collection or above it.
inline bool can_be_an_id(std::string_view text) { return !text.empty() && text != "." && text != ".."; }

/// The records of that resource in a response of the endpoint, each with its id. They live as long as the response.
std::vector<std::pair<std::string, const Json*>> records_in(const TargetInfo& info, const Endpoint& endpoint,
                                                            const Resource& resource, const Exchange& exchange);
std::vector<std::string> ids_in(const TargetInfo& info, const Endpoint& endpoint, const Resource& resource,
                                const Exchange& exchange);

/// Finds values for the parameters of endpoints in the target's own responses. No id is taken from the contract's
/// records. If no endpoint supplies a path parameter of a read, the example from the OpenAPI document is used.
class ArgumentFinder {
 public:
  ArgumentFinder(const TargetInfo& info, Fetch fetch) : info_(info), fetch_(std::move(fetch)) {}

  /// Stores the values in the TargetInfo, once for each group of versions that share their records.
  void find_arguments(const Endpoint& endpoint);
  Arguments arguments_at(const Endpoint& endpoint, const Version& version);

 private:
  /// The source of a parameter's value: a record of a resource, or else an entry of the contract's `parameters`.
  struct Need {
    std::string resource;
    std::string parameter;

    auto operator<=>(const Need&) const = default;
  };
  /// Values that belong together, such as a record's id and its parent's.
  using Values = std::map<Need, std::string>;
  struct Found {
    std::vector<Values> choices;
    std::string skip_reason;
  };

  Need need_of(const Endpoint& endpoint, const std::string& name, const Version& version) const;
  std::vector<Field> name_values(const Endpoint& endpoint, const Values& values, const Version& version) const;
  /// The first choice whose response has a field that differs between versions. If there is none, the first choice.
  std::vector<Field> best_choice(const Endpoint& endpoint, const std::vector<Values>& choices, const Version& version);
  const Endpoint* source_of(const Need& need, const Version& version) const;
  /// Empty unless examples are in use, and nothing else could supply the parameter.
  std::string example_for(const Endpoint& endpoint, const std::string& name, const Version& version) const;
  Found satisfy(const Endpoint& endpoint, const Version& version);
  const Found& look_up(const Need& need, const Version& version);
  Found search(const Need& need, const Version& version);
  std::vector<std::string> values_in(const Need& need, const Endpoint& source, const Exchange& exchange) const;

  const TargetInfo& info_;
  Fetch fetch_;
  bool uses_examples_ = false;
  std::map<std::pair<Need, std::string>, Found> found_;
};

}  // namespace pinproof::harness
