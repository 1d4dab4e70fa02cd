#include <algorithm>

#include <nlohmann/json.hpp>

#include "mockserver/faults/features.hpp"
#include "mockserver/faults/rewrite.hpp"
#include "mockserver/faults/topics.hpp"
#include "mockserver/faults/wraps.hpp"
#include "mockserver/pipeline/locations.hpp"

namespace pinproof::mock::faults {
namespace {

constexpr Scope is_discovery = does<Endpoint::Operation::discovery>;
constexpr Scope is_discovered = when<is_discovery, is_served>;

bool has_discovery(const Contract& contract) { return contract.discovery.has_value(); }
bool guards_discovery(const Contract& contract) {
  return has_discovery(contract) && contract.endpoint(contract.discovery->endpoint)->needs_key;
}
bool lists_versions(const Contract& contract) { return !has_date_range(contract) && has_several_versions(contract); }

template <std::optional<FieldLocation> Discovery::* Fact>
bool tells(const Contract& contract) {
  return has_discovery(contract) && ((*contract.discovery).*Fact).has_value();
}

template <bool NeedsKey>
void guard_discovery(Contract& contract) {
  std::ranges::find(contract.endpoints, contract.discovery->endpoint, &Endpoint::name)->needs_key = NeedsKey;
}

/// Overwrites one field of the discovery response with the result of `WrongValue`.
template <std::optional<FieldLocation> Discovery::* Fact, Json (*Lie)(const Call& call, const Trace& trace)>
void tell(const Call& call, Answer& answer) {
  overwrite(answer.response, (*call.contract().discovery).*Fact, Lie(call, answer.trace));
}

template <std::optional<FieldLocation> Discovery::* Fact>
void tell_less(const Call& call, Answer& answer) {
  shorten_list(answer.response, (*call.contract().discovery).*Fact);
}

const std::vector<Version>& listed_by(const Call& call) { return call.contract().versions.supported.listed; }
Json second_oldest(const Call& call, const Trace& /*trace*/) { return listed_by(call)[1].text; }
Json second_newest(const Call& call, const Trace& /*trace*/) { return listed_by(call).rbegin()[1].text; }
Json every_version(const Call& call, const Trace& /*trace*/) { return version_texts(listed_by(call)); }
Json effective_version(const Call& /*call*/, const Trace& trace) { return trace.resolution.version.text; }
Json first_label(const Call& call, const Trace& /*trace*/) { return call.contract().selectors.front().label; }
Json newest(const Call& call, const Trace& /*trace*/) { return listed_by(call).back().text; }

Json unreleased(const Call& call, const Trace& /*trace*/) {
  const auto& rank = listed_by(call).back().rank;
  const Scheme& scheme = call.contract().versions.scheme;
  return scheme.parts() == 1 ? scheme.numbered(rank[0] + 1).text : scheme.numbered(rank[0], rank[1] + 1).text;
}

bool counts_versions(const Contract& contract) {
  return contract.versions.scheme.parts() > 0 && takes_whole_version(contract);
}

void wrap_in_envelope(const Call& /*call*/, Answer& answer) {
  answer.response.body = "{\"data\":" + answer.response.body + "}";
}

}  // namespace

std::vector<Fault> discovery() {
  return {
      {"discovery-not-found", "Discovery returns 404.", has_discovery, refusing(is_discovery, ErrorKind::not_found)},
      {"discovery-reshaped", "Discovery has another shape at old versions.", with<has_discovery, has_several_versions>,
       altering(when<is_discovered, is_below_current>, wrap_in_envelope)},
      {"discovery-open", "Discovery needs no API key.", guards_discovery, believing(guard_discovery<false>)},
      {"discovery-closed", "Discovery needs an API key.", with<has_discovery, has_keys, without<guards_discovery>>,
       believing(guard_discovery<true>)},
      {"discovery-refuses-one-key", "One API key may not read discovery.", with<guards_discovery, has_several_keys>,
       refusing(when<is_discovery, uses_last_key>, ErrorKind::forbidden)},
      {"discovery-behind", "Discovery's newest version is one behind the server's.",
       with<tells<&Discovery::current>, lists_versions>,
       altering(is_discovered, tell<&Discovery::current, second_newest>)},
      {"discovery-ahead", "Discovery's newest version is not served yet.",
       with<tells<&Discovery::current>, counts_versions>,
       altering(is_discovered, tell<&Discovery::current, unreleased>)},
      {"discovery-wrong-floor", "Discovery's floor is one above the server's.",
       with<tells<&Discovery::floor>, lists_versions>, altering(is_discovered, tell<&Discovery::floor, second_oldest>)},
      {"discovery-current-follows-request", "Discovery reports the request's version as the newest.",
       with<tells<&Discovery::current>, has_several_versions>,
       altering(is_discovered, tell<&Discovery::current, effective_version>)},
      {"discovery-omits-version", "Discovery's list of versions omits the newest.", tells<&Discovery::supported>,
       altering(is_discovered, tell_less<&Discovery::supported>)},
      {"discovery-omits-gate", "Discovery omits a version that has a change.",
       with<tells<&Discovery::gated>, reshapes>, altering(is_discovered, tell_less<&Discovery::gated>)},
      {"discovery-gates-all", "Discovery says that every version has a change.",
       with<tells<&Discovery::gated>, lists_versions>, altering(is_discovered, tell<&Discovery::gated, every_version>)},
      {"discovery-pin-follows-request", "Discovery reports the request's version as the pin.",
       with<tells<&Discovery::pinned>, has_several_versions>,
       altering(is_discovered, tell<&Discovery::pinned, effective_version>)},
      {"discovery-wrong-pin", "Discovery says that every API key is pinned to the newest.",
       with<tells<&Discovery::pinned>, lists_versions, has_several_keys>,
       altering(is_discovered, tell<&Discovery::pinned, newest>)},
      {"discovery-wrong-effective", "Discovery says that every request has the newest version.",
       with<tells<&Discovery::effective>, lists_versions>,
       altering(is_discovered, tell<&Discovery::effective, newest>)},
      {"discovery-wrong-source", "Discovery always reports the first selector as the source.", tells<&Discovery::source>,
       altering(is_discovered, tell<&Discovery::source, first_label>)},
  };
}

}  // namespace pinproof::mock::faults
