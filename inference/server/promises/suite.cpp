#include <algorithm>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "formats/text/text.hpp"
#include "inference/server/mentions.hpp"
#include "inference/server/selectors/prefix.hpp"
#include "inference/server/state.hpp"

namespace pinproof::inference {
namespace {

bool has_scheme_of(const InferenceState& state, const Contract& suite) {
  const auto& versions = state.observed.versions;
  if (suite.first_explicit_selector()->format.major_only) return versions.scheme.parts() == 1;
  const bool is_list_of_dates = versions.scheme.is_daily() && !versions.supported.is_date_range();
  return versions.scheme.kind == suite.versions.scheme.kind || (is_list_of_dates && suite.versions.scheme.is_listed());
}

bool has_errors_of(const Contract& observed, const Contract& suite) {
  const auto is_same = [](const std::optional<FieldLocation>& a, const std::optional<FieldLocation>& b) {
    return a && b && a->text() == b->text();
  };
  return is_same(observed.errors.code, suite.errors.code) && is_same(observed.errors.message, suite.errors.message) &&
         observed.auth.has_value() == suite.auth.has_value() &&
         (!observed.auth || equal_ignoring_case(observed.auth->name, suite.auth->name));
}

/// What the API shares with the suite that other APIs would not. A path or a query alone is common to many.
std::optional<std::string> mark_of(const InferenceState& state, const Contract& suite) {
  const auto& observed = state.observed;
  const auto* own = state.selector();
  const auto* theirs = suite.first_explicit_selector();
  if (own == nullptr) return suite.is_versioned() ? std::nullopt : std::optional("nothing selects a version");
  if (theirs == nullptr || theirs->kind != own->kind || !equal_ignoring_case(theirs->name, own->name) ||
      !has_scheme_of(state, suite)) {
    return std::nullopt;
  }
  if (own->has_own_header()) return "it has their header";
  if (suite.echo) {
    const bool has_it = observed.echo && equal_ignoring_case(observed.echo->header, suite.echo->header);
    return has_it ? std::optional("it has their echo") : std::nullopt;
  }
  if (const auto& code = suite.errors.promise(ErrorKind::unsupported).code) {
    const bool has_it = code == observed.errors.promise(ErrorKind::unsupported).code;
    return has_it ? std::optional("it has their error codes") : std::nullopt;
  }
  return has_errors_of(observed, suite) ? std::optional("it has their error body") : std::nullopt;
}

void depart(InferenceState& state, Topic topic, const std::string& what) {
  state.fault(topic, fmt::format("by the rules of {}, {}", state.suite->name, what));
}

/// The suite's selectors, the first as this API spells it.
void adopt_selectors(InferenceState& state) {
  auto& observed = state.observed;
  const auto* fallback = observed.default_selector();
  const auto* promised = state.suite->default_selector();
  const auto version_of = [&](const Selector* it) {
    return it != nullptr ? std::optional(it->version.in(observed.versions.supported, state.today())) : std::nullopt;
  };
  auto selectors = state.suite->selectors;
  if (observed.auth && state.suite->pin_selector() != nullptr) {
    if (fallback != nullptr) observed.keys = {{"default", fallback->version}};
  } else if (promised == nullptr && fallback != nullptr && state.suite->pin_selector() != nullptr) {
    selectors.push_back(*fallback);
  } else if (version_of(promised) != version_of(fallback)) {
    depart(state, Topic::select,
           "a request with no version is " +
               (promised != nullptr ? "served at " + version_of(promised)->text : "refused"));
    observed.errors.kinds.erase(ErrorKind::missing);
  }
  std::erase_if(selectors, [&](const Selector& it) { return it.is_pin() && !observed.auth; });
  std::ranges::find_if(selectors, &Selector::is_explicit)->format = state.selector()->format;
  observed.selectors = std::move(selectors);
}

void adopt_spellings(InferenceState& state) {
  auto& observed = state.observed.versions;
  const auto& promised = state.suite->versions;
  for (const auto format : {&Scheme::v_prefix, &Scheme::ignore_patch, &Scheme::wildcards}) {
    if (observed.scheme.*format && !(promised.scheme.*format)) {
      depart(state, Topic::versions, "a version has fewer spellings than are served");
    }
    observed.scheme.*format = promised.scheme.*format;
  }
}

void adopt_refusals(InferenceState& state) {
  std::erase_if(state.observed.errors.kinds, [&](const auto& entry) {
    const auto& [kind, observed] = entry;
    const auto& promised = state.suite->errors.promise(kind);
    const bool differs = promised.falls_forward
                             ? !observed.falls_forward
                             : promised.status && (promised.status != observed.status ||
                                                   (promised.code && observed.code && promised.code != observed.code));
    if (!differs) return false;
    const auto answer = promised.falls_forward ? "the oldest version" : std::to_string(*promised.status);
    depart(state, Topic::refuse,
           fmt::format("a version that is {} gets {}{}", name_of(kind), answer,
                       promised.code ? " with the code " + *promised.code : ""));
    return true;
  });
  // Beside the suite's own place for a code, one from another place would mean something else.
  const auto& seen_at = state.observed.errors.code;
  const auto& promised_at = state.suite->errors.code;
  if (!promised_at || (seen_at && seen_at->text() == promised_at->text())) return;
  for (auto& [kind, promise] : state.observed.errors.kinds) promise.code.reset();
}

/// Keeps the suite's discovery if the API has it, and none otherwise.
void adopt_discovery(InferenceState& state) {
  const auto& promised = state.suite->discovery;
  if (!promised) return;
  const auto& reply = state.ask_without_version(state.suite->endpoint(promised->endpoint)->path.text);
  const auto has = [&](const std::optional<FieldLocation>& location) {
    return location && find_at(*reply.json, location->pointer) != nullptr;
  };
  if (!reply.succeeded() || !reply.json || !(has(promised->current) || has(promised->supported))) {
    state.observed.discovery.reset();
    return state.unsure(Topic::discovery, fmt::format("{} does not tell the versions as the rules of {} have it, "
                                                      "so discovery is left out",
                                                      promised->endpoint, state.suite->name));
  }
  state.observed.discovery = promised;
  if (!has(promised->gated)) return;
  for (const auto& gate : versions_in_json(*find_at(*reply.json, promised->gated->pointer))) {
    const auto changes_then = [&](const EndpointSamples& trail) {
      return std::ranges::any_of(trail.changes, [&](const Change& change) { return change.version.text == gate; });
    };
    if (std::ranges::any_of(state.trails, changes_then)) continue;
    state.has_all_changes = false;
    state.unsure(Topic::changes, fmt::format("discovery tells of a change at {}; add a --route that shows it", gate));
  }
}

void refuse_gated_additions(InferenceState& state) {
  for (auto& trail : state.trails) {
    std::erase_if(trail.changes, [&](const Change& change) {
      if (!std::holds_alternative<edit::Add>(change.edit) && !std::holds_alternative<edit::AddEndpoint>(change.edit)) {
        return false;
      }
      depart(state, Topic::changes,
             fmt::format("what {} adds to {} reaches older versions too", change.version.text, trail.name()));
      return true;
    });
  }
}

/// The majors in the routes, and the later ones under which the same routes answer.
void find_majors(InferenceState& state) {
  constexpr std::size_t most_majors = 8;
  auto& majors = state.observed.majors;
  for (const auto& trail : state.trails) {
    const auto path = split_at_version(trail.target, {});
    const auto first = path && path->value.starts_with('v') ? parse_digits(path->value.substr(1)) : std::nullopt;
    if (!first || path->before != "/") return majors.clear();
    for (auto number = *first; majors.size() < most_majors; ++number) {
      const auto text = std::to_string(number);
      const bool is_known = std::ranges::count(majors, text, &Major::number) > 0;
      if (is_known && number == *first) break;
      if (number > *first && !state.ask("/v" + text + path->rest, state.current().text).succeeded()) break;
      if (!is_known) majors.push_back({text});
    }
  }
}

}  // namespace

void find_suite(InferenceState& state) {
  for (const auto& suite : state.suites) {
    const auto mark = mark_of(state, suite);
    if (!mark) continue;
    state.suite = &suite;
    state.guessed(Topic::suite, fmt::format("that the API follows the rules of {}, since {}; if it does not, take "
                                            "'extends' out",
                                            suite.name, *mark));
    if (state.selector() == nullptr) return;
    adopt_selectors(state);
    adopt_spellings(state);
    adopt_refusals(state);
    adopt_discovery(state);
    if (suite.promises.additions_reach_all) refuse_gated_additions(state);
    if (!suite.majors.empty()) find_majors(state);
    return;
  }
}

}  // namespace pinproof::inference
