#include "inference/infer.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include <fmt/core.h>

#include "contract/load/load.hpp"
#include "contract/shapes/shapes.hpp"
#include "formats/http/url.hpp"
#include "formats/text/text.hpp"
#include "harness/survey/target_info.hpp"
#include "inference/server/mentions.hpp"
#include "inference/server/state.hpp"
#include "inference/writer/write.hpp"
#include "inference/writer/yaml.hpp"
#include "reports/redaction/masking/mask.hpp"

namespace pinproof::inference {
namespace {

constexpr auto draft_name = "the new contract";

/// Takes a key out of the routes' queries, since routes go into the file.
std::optional<Field> take_key_from_queries(Hints& hints) {
  constexpr std::array names{"access_token", "api-key", "api_key", "apikey", "auth_token", "key", "token"};
  std::optional<Field> key;
  for (auto& endpoint : hints.endpoints) {
    auto query = parse_query(query_of(endpoint));
    const auto found =
        std::ranges::find_if(query, [&](const Field& it) { return std::ranges::count(names, to_lower(it.name)) > 0; });
    if (found == query.end()) continue;
    key = *found;
    query.erase(found);
    hints.secrets.push_back({"PINPROOF_KEY_DEFAULT", key->value});
    endpoint = fmt::format("{}{}{}", path_of(endpoint), query.empty() ? "" : "?", format_query(query));
  }
  return key;
}

void check_endpoints(const Hints& hints) {
  constexpr std::size_t most_endpoints = 30;
  if (hints.endpoints.empty()) throw InputError("--url needs the paths of some GET routes: add --route PATH...");
  if (hints.endpoints.size() > most_endpoints) {
    throw InputError(fmt::format("--route takes at most {} paths, to keep the requests few", most_endpoints));
  }
  const reports::Redactor redactor(hints.secrets);
  for (const auto& endpoint : hints.endpoints) {
    const auto path = path_of(endpoint);
    if (redactor.redact(query_of(endpoint)) != query_of(endpoint) || reports::mask_credentials(endpoint) != endpoint) {
      throw InputError(fmt::format("--route {} has a secret in its query, which would go into the file", path));
    }
    if (!endpoint.starts_with('/')) {
      throw InputError(fmt::format("--route {} is not a path: it starts with a slash", path));
    }
    if (percent_decode(endpoint).find_first_of("{}") != std::string::npos) {
      throw InputError(fmt::format("--route {} has a parameter; put a real value in its place", path));
    }
    parse_contract("--route", fmt::format("pinproof: 1\nversions: {{scheme: major, supported: [1]}}\n"
                                          "select: [{{default: 1}}]\nroutes: [{}]",
                                          scalar("GET " + encode_target(path))));
  }
}

std::vector<std::string> take_excluded_endpoints(const Prober& prober, Hints& hints) {
  std::vector<std::string> kept;
  std::vector<std::string> excluded;
  for (auto& endpoint : hints.endpoints)
    (prober.is_excluded(encode_target(endpoint)) ? excluded : kept).push_back(std::move(endpoint));
  if (kept.empty()) throw InputError("--exclude matches every path given with --route, so there is nothing to probe");
  hints.endpoints = std::move(kept);
  return excluded;
}

/// A few endpoints, since one that is broken does not make the target unreachable.
std::vector<Probe> first_probes(const InferenceState& state) {
  constexpr std::size_t enough = 3;
  std::vector<Probe> probes;
  for (const auto& trail : state.trails) {
    if (probes.size() < enough) probes.push_back({trail.target});
  }
  return probes;
}

void note_crashes(InferenceState& state) {
  constexpr std::size_t most_shown = 3;
  std::map<std::string, std::vector<std::string>> requests;
  for (const auto* reply : state.prober.replies()) {
    const auto& probe = reply->probe;
    const auto* selector = state.selector();
    const bool is_by_selector = probe.via.size() == 1 && selector != nullptr && probe.via[0].name == selector->name;
    const bool is_given = std::ranges::count(state.trails, probe.endpoint, &EndpointSamples::target) > 0;
    if (!reply->is_crash() || !is_given || probe.is_options || !(probe.via.empty() || is_by_selector)) continue;
    auto& values = requests[fmt::format("GET {} gives {}", path_of(probe.endpoint), reply->outcome())];
    if (values.size() < most_shown && state.may_quote(probe.value)) {
      add_new(values, {probe.via.empty() ? "no version" : fmt::format("'{}'", probe.value)});
    }
  }
  for (const auto& [crash, values] : requests) {
    state.fault(Topic::endpoints, fmt::format("{} for {}", crash, join(values, ", ")));
  }
}

bool fits_its_samples(const Contract& contract, const Shapes& shapes, const EndpointSamples& trail) {
  const auto* endpoint = contract.endpoint(trail.name());
  return endpoint == nullptr || std::ranges::all_of(trail.samples, [&](const Sample& sample) {
           const auto& reply = *sample.reply;
           if (!reply.succeeded()) return true;
           if (!reply.json)
             return !endpoint->response.schema && shapes.changes_on(*endpoint, Direction::response).empty();
           return shapes.judge(*endpoint, Direction::response, sample.version, *reply.json).mismatches.empty();
         });
}

bool edits_a_field(const Change& change) {
  return !std::holds_alternative<edit::AddEndpoint>(change.edit) &&
         !std::holds_alternative<edit::DropEndpoint>(change.edit);
}

/// Judges the answers by the contract that they gave. A route that they do not fit loses its schema, then its edits.
void withdraw_what_does_not_fit(InferenceState& state) {
  for (const bool is_last_resort : {false, true}) {
    const auto contract = parse_contract(draft_name, write_contract(state));
    const Shapes shapes(contract);
    for (auto& trail : state.trails) {
      if (fits_its_samples(contract, shapes, trail)) continue;
      trail.schema = nullptr;
      if (!is_last_resort) continue;
      std::erase_if(trail.changes, edits_a_field);
      state.has_all_changes = false;
      state.unsure(Topic::changes, fmt::format("the fields of {} differ in ways that do not add up to changes, so "
                                               "they are left out",
                                               trail.name()));
    }
  }
}

void note_changes(InferenceState& state) {
  const auto is_move = [](const Change& change) { return std::holds_alternative<edit::Move>(change.edit); };
  for (const auto& trail : state.trails) {
    VersionSet versions;
    for (const auto& change : trail.changes) {
      if (versions.listed.empty() || versions.listed.back() != change.version) {
        versions.listed.push_back(change.version);
      }
    }
    if (!versions.listed.empty()) {
      state.saw(Topic::changes, fmt::format("{} changes at {}", trail.name(), summary_of(versions)));
    }
  }
  if (std::ranges::any_of(state.trails,
                          [&](const EndpointSamples& it) { return std::ranges::any_of(it.changes, is_move); })) {
    state.guessed(Topic::changes, "each rename and move, from the values that the fields hold");
  }
}

void inquire(InferenceState& state) {
  for (const auto step : {find_credential, find_selector, find_scheme, find_versions, find_keyed_endpoints})
    step(state);
  if (state.selector() != nullptr) {
    for (const auto step :
         {find_spellings, find_refusals, provoke_errors, find_discovery, find_changes, find_default, find_error_body}) {
      step(state);
    }
  } else {
    find_changes(state);
  }
  for (const auto step :
       {find_suite, withdraw_what_does_not_fit, settle_echo, find_deprecations, note_changes, note_crashes}) {
    step(state);
  }
}

}  // namespace

std::string excluded_endpoints_section(const Contract& contract, const std::vector<std::string>& globs) {
  std::set<std::string> names;
  for (const auto& glob : globs) {
    const Options options{.target = {.excluded = {glob}}};
    const TargetInfo info(contract, options, {});
    if (info.obstacles.empty()) throw InputError(fmt::format("--exclude '{}' matches no endpoint", glob));
    for (const auto& [endpoint, reason] : info.obstacles) names.insert(endpoint->name);
  }
  std::string section = names.empty() ? "" : "\n# These endpoints get no request.\nroutes:\n";
  for (const auto& name : names) section += fmt::format("  {}: null\n", scalar(name));
  return section;
}

Inferred infer_contract(const Options& options, const Hints& hints, const Connect& connect) {
  auto usable = hints;
  const auto key_in_query = take_key_from_queries(usable);
  check_endpoints(usable);

  Traffic traffic(options.traffic);
  Client client(connect(), traffic);
  Prober prober(options.target, client);
  if (key_in_query) prober.use_credential(Auth{Auth::Kind::query, key_in_query->name}, key_in_query->value);
  const auto excluded = take_excluded_endpoints(prober, usable);
  InferenceState state(prober, usable);
  for (const auto& endpoint : excluded) {
    state.unsure(Topic::endpoints, fmt::format("GET {} is left out, as --exclude matches it", path_of(endpoint)));
  }
  prober.reach(first_probes(state), options.wait);
  inquire(state);
  for (const auto& endpoint : usable.endpoints) prober.require_still_there(encode_target(endpoint));

  std::ranges::stable_sort(state.notes, {}, &Note::topic);
  Inferred inferred{write_contract(state), state.notes, prober.target().url(), traffic.requests(),
                    state.observed.auth.has_value()};
  if (auto note = traffic.note_on_repeats())
    inferred.notes.push_back({Note::Kind::saw, Topic::endpoints, std::move(*note)});
  parse_contract(draft_name, inferred.text);
  return inferred;
}

}  // namespace pinproof::inference
