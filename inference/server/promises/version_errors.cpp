#include <algorithm>

#include <fmt/core.h>

#include "formats/text/text.hpp"
#include "inference/server/state.hpp"
#include "inference/server/versions/support.hpp"

namespace pinproof::inference {
namespace {

/// Values that are no version, though a lenient parser may take them for one.
std::vector<std::string> near_misses(const InferenceState& state) {
  const auto& scheme = state.observed.versions.scheme;
  const auto good = state.current().text;
  if (scheme.is_listed()) return {};
  if (scheme.is_daily()) return {good + "z", replace_all(good, "-", ""), good + "T00:00:00Z"};
  std::vector<std::string> values{good + "z", "0" + good, good + ".0.0"};
  if (scheme.parts() > 1) values.push_back(good.substr(0, good.rfind('.')));
  return values;
}

std::vector<std::string> versions_beyond(const InferenceState& state) {
  const auto& scheme = state.observed.versions.scheme;
  const auto [major, minor, patch] = state.current().rank;
  std::vector values{far_version(state)};
  if (scheme.parts() > 0) values.push_back(scheme.numbered(major + 1).text);
  if (scheme.parts() > 1) values.push_back(scheme.numbered(major, minor + 1).text);
  return values;
}

/// The routes that answer at the newest version, so that an error there is the version's doing.
std::vector<std::string> controls(const InferenceState& state) {
  auto endpoints = state.witnesses;
  std::erase_if(endpoints, [&](const std::string& it) { return !state.ask(it, state.current().text).succeeded(); });
  return endpoints.empty() ? std::vector{state.witnesses.front()} : endpoints;
}

/// Sends the first value to every control and the others to one, and gives those that were served.
std::vector<std::string> try_bad_values(InferenceState& state, ErrorKind kind, const std::vector<std::string>& values) {
  std::vector<std::string> served;
  for (const auto& value : values) {
    for (const auto& endpoint : controls(state)) {
      const auto& reply = state.ask(endpoint, value);
      if (reply.is_refused()) state.refusals[kind].push_back(&reply);
      if (reply.succeeded() && (served.empty() || served.back() != value)) served.push_back(value);
      if (&value != &values.front()) break;
    }
  }
  return served;
}

void find_malformed(InferenceState& state) {
  auto values = near_misses(state);
  values.insert(values.begin(), nonsense);
  auto served = try_bad_values(state, ErrorKind::malformed, values);
  if (served.empty()) return;
  for (auto& value : served) value = fmt::format("'{}'", value);
  state.fault(Topic::refuse, fmt::format("what is no version is served, not refused: {}", join(served, ", ")));
}

void find_unsupported(InferenceState& state) {
  const auto served = try_bad_values(state, ErrorKind::unsupported, versions_beyond(state));
  if (served.empty()) return;
  const bool refuses_nonsense = state.best_answer(nonsense).is_refused();
  const auto echoed = state.echoed(state.best_answer(served.front()));
  auto& kinds = state.observed.errors.kinds;
  if (refuses_nonsense && state.observed.versions.supported.is_date_range()) {
    kinds[ErrorKind::unsupported].unspecified = true;
    state.guessed(Topic::refuse, "that a date in the future is served on purpose");
  } else if (refuses_nonsense && echoed == state.floor().text && !state.refusals.contains(ErrorKind::unsupported)) {
    kinds[ErrorKind::unsupported].falls_forward = true;
    state.guessed(Topic::refuse, "that an unknown version is served as the oldest on purpose");
  } else {
    state.fault(Topic::refuse, fmt::format("{}, which the API does not have, is served", served.front()));
  }
}

void find_retired(InferenceState& state) {
  const auto& retired = state.observed.versions.retired;
  if (retired.empty()) return;
  const auto& reply = state.best_answer(retired.back().text);
  if (reply.is_refused()) {
    state.refusals[ErrorKind::retired] = {&reply};
  } else if (state.echoed(reply) == state.floor().text) {
    state.observed.errors.kinds[ErrorKind::retired].falls_forward = true;
    state.saw(Topic::refuse, fmt::format("{} is served as the oldest version", retired.back().text));
  } else {
    state.observed.errors.kinds[ErrorKind::retired].unspecified = true;
    state.saw(Topic::refuse, fmt::format("{} is served as a newer version", retired.back().text));
  }
}

/// To a contract, a word and a space before the version name one service among several.
void try_another_service(InferenceState& state) {
  if (!state.selector()->format.names_service()) return;
  const auto& alone = state.best_answer(state.current().text);
  auto probe = state.probe(alone.probe.endpoint, state.current().text);
  probe.via.front().format.before.insert(0, "another-service 9.9, ");
  if (state.prober.send(probe).looks_like(alone)) return;
  state.unsure(Topic::select,
               "a contract takes the word before the version for one service among several, in any case, and the API "
               "does not; if that is as meant, give check --skip resolution/other-services-are-passed-over --skip "
               "resolution/header-is-read-in-any-case");
}

}  // namespace

void find_spellings(InferenceState& state) {
  auto& versions = state.observed.versions;
  auto& scheme = versions.scheme;
  const auto current = state.current().text;
  const auto endpoint = controls(state).front();
  const auto means_current = [&](const std::string& value) {
    const auto& reply = state.ask(endpoint, value);
    return reply.succeeded() && reply.looks_like(state.ask(endpoint, current));
  };
  // A spelling is one only where its like with a letter in it is refused.
  const auto is_spelling = [&](const std::string& value, const std::string& nonsense_like_it) {
    return means_current(value) && state.ask(endpoint, nonsense_like_it).is_refused();
  };
  const auto major = current.substr(0, current.find('.'));
  if (is_spelling("latest", nonsense)) {
    versions.aliases["latest"] = {VersionRef::Kind::current};
    state.saw(Topic::versions, "'latest' stands for the newest");
  }
  if (scheme.parts() == 0) return;
  scheme.v_prefix = is_spelling("v" + current, "z" + current);
  scheme.ignore_patch = scheme.parts() == 2 && is_spelling(current + ".7", current + ".z");
  scheme.wildcards = scheme.parts() > 1 && is_spelling(major + ".x", major + ".z") && means_current("*");
}

void find_refusals(InferenceState& state) {
  find_malformed(state);
  find_unsupported(state);
  find_retired(state);
  try_another_service(state);
}

}  // namespace pinproof::inference
