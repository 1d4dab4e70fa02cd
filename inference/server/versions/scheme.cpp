#include <algorithm>

#include "inference/server/mentions.hpp"
#include "inference/server/state.hpp"
#include "inference/server/versions/support.hpp"

namespace pinproof::inference {
namespace {

const SchemeKind* scheme_or_list(std::string_view word) {
  return scheme_of(word) != nullptr ? scheme_of(word) : &list_scheme;
}

/// The route on which the good value was found.
std::string endpoint_that_answers(const InferenceState& state) {
  const auto answers = [&](const EndpointSamples& trail) {
    return state.ask(trail.target, state.good_value).succeeded();
  };
  const auto tells = [&](const EndpointSamples& trail) {
    return answers(trail) && !state.ask(trail.target, state.good_value).looks_like(state.ask(trail.target, nonsense));
  };
  const auto best = std::ranges::find_if(state.trails, tells);
  const auto found = best != state.trails.end() ? best : std::ranges::find_if(state.trails, answers);
  return (found != state.trails.end() ? *found : state.trails.front()).target;
}

/// Also settles whether a `v` belongs to the selector.
void choose_scheme(InferenceState& state, const std::string& endpoint) {
  auto& good = state.good_value;
  const auto& bad = state.ask(endpoint, nonsense);
  auto known = state.known;
  for (const auto& more : {state.told, bad.versions(), state.ask(endpoint, good).versions(), {good}}) {
    add_new(known, more);
  }
  state.told = known;

  // A server may take 1 for 1.0, and tell of 1.1 only once it has been asked properly.
  const auto is_finer = [&](const std::string& word) {
    return scheme_of(good) == &major_scheme && scheme_of(word) == &major_minor_scheme && !word.ends_with(".0") &&
           bad.is_refused() && state.ask(endpoint, word).succeeded();
  };
  if (const auto finer = std::ranges::find_if(known, is_finer); finer != known.end()) good = *finer;

  const auto is_served_name = [&](const std::string& word) {
    return scheme_or_list(word) == &list_scheme && state.ask(endpoint, word).succeeded() &&
           (word == good || !state.ask(endpoint, word).looks_like(bad)) && word != "latest";
  };
  auto& kind = state.observed.versions.scheme.kind;
  kind = std::ranges::any_of(known, is_served_name) ? &list_scheme : scheme_or_list(good);
  if (kind == &list_scheme || good == without_v(good)) return;
  const bool works_without = state.ask(endpoint, without_v(good)).looks_like(state.ask(endpoint, good));
  if (!works_without || state.selector()->is_in_path()) {
    state.observed.selectors.front().format.before += 'v';
  }
  good = without_v(good);
}

void choose_witnesses(InferenceState& state) {
  constexpr std::size_t most_witnesses = 4;
  const auto answers = [&](const std::string& endpoint) { return state.ask(endpoint, state.good_value).succeeded(); };
  std::vector<std::string> endpoints;
  for (const auto& trail : state.trails) {
    const bool needs_none = state.ask_without_version(trail.target).succeeded() && !answers(trail.target) &&
                            state.ask(trail.target, nonsense).status() == 404;
    if (!ignores_versions(state, trail.target) && !needs_none) endpoints.push_back(trail.target);
    if (endpoints.size() >= most_witnesses && std::ranges::any_of(endpoints, answers)) break;
  }
  if (std::ranges::none_of(endpoints, answers)) endpoints = {endpoint_that_answers(state)};
  std::ranges::stable_partition(endpoints, answers);
  endpoints.resize(std::min(endpoints.size(), most_witnesses));
  state.witnesses = endpoints;
}

}  // namespace

void find_scheme(InferenceState& state) {
  if (state.selector() == nullptr) {
    auto& versions = state.observed.versions;
    versions.scheme = {.kind = &list_scheme, .names = {"any"}};
    versions.supported.listed = {*versions.scheme.parse("any")};
    return;
  }
  choose_scheme(state, endpoint_that_answers(state));
  choose_witnesses(state);
}

}  // namespace pinproof::inference
