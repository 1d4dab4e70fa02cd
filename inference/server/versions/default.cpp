#include <algorithm>
#include <set>

#include <fmt/core.h>

#include "inference/server/promises/history.hpp"
#include "inference/server/state.hpp"

namespace pinproof::inference {
namespace {

const Reply& plain_answer(const InferenceState& state, const EndpointSamples& trail) {
  return state.ask_without_version(trail.target);
}

/// The routes that answer at some version and have a say in which versions there are.
std::vector<const EndpointSamples*> telling_trails(const InferenceState& state) {
  std::vector<const EndpointSamples*> trails;
  for (const auto& trail : state.trails) {
    const bool tells = std::ranges::count(state.witnesses, trail.target) > 0 || !trail.changes.empty();
    if (tells && trail.newest_success() != nullptr) trails.push_back(&trail);
  }
  return trails;
}

std::optional<Version> echoed_default(const InferenceState& state, const std::vector<const EndpointSamples*>& trails) {
  for (const auto* trail : trails) {
    const auto& reply = plain_answer(state, *trail);
    const auto version = state.observed.versions.scheme.parse(state.echoed(reply).value_or(""));
    if (!version || !state.observed.versions.supported.contains(*version, state.today())) continue;
    if (reply.status() != trail->at(*version).status()) continue;
    const bool is_newest = state.echoed(trail->at(state.current())) == version->text;
    return is_newest && state.observed.echo->shows_inflection ? state.current() : version;
  }
  return std::nullopt;
}

/// The versions at which every route answers as it does without one, the likeliest default first.
std::vector<Version> lookalikes(const InferenceState& state, const std::vector<const EndpointSamples*>& trails) {
  std::set<Version> sampled;
  for (const auto* trail : trails) {
    for (const auto& sample : trail->samples) sampled.insert(sample.version);
  }
  std::vector versions(sampled.begin(), sampled.end());
  std::erase_if(versions, [&](const Version& version) {
    return std::ranges::any_of(trails, [&](const EndpointSamples* trail) {
      return answers_differ(plain_answer(state, *trail), trail->at(version));
    });
  });
  std::ranges::stable_partition(versions,
                                [&](const Version& it) { return it == state.floor() || it == state.current(); });
  return versions;
}

void add_default(InferenceState& state, const Version& version, bool is_certain) {
  using Kind = VersionRef::Kind;
  const auto kind = version == state.floor() ? Kind::floor : (version == state.current() ? Kind::current : Kind::exact);
  state.observed.selectors.push_back({.kind = Selector::Kind::fallback, .version = {kind, version}});
  if (is_certain) return state.saw(Topic::select, "a request with no version is served at " + version.text);
  state.guessed(Topic::select, fmt::format("that a request with no version is served at {}; a --route that differs "
                                           "at each version would settle it",
                                           version.text));
}

void note_missing(InferenceState& state, const std::vector<const EndpointSamples*>& trails) {
  for (const auto* trail : trails) {
    const auto& reply = plain_answer(state, *trail);
    if (reply.is_refused()) {
      state.refusals[ErrorKind::missing].push_back(&reply);
    } else if (!reply.is_crash()) {
      state.observed.errors.kinds[ErrorKind::missing].unspecified = true;
      state.saw(Topic::refuse, fmt::format("a missing version gets {}", reply.status()));
    }
  }
}

bool is_exempt(const InferenceState& state, const EndpointSamples& trail) {
  if (!plain_answer(state, trail).succeeded() || !trail.changes.empty()) return false;
  if (trail.newest_success() == nullptr || state.observed.default_selector() == nullptr) return true;
  if (state.echoed(plain_answer(state, trail)) || state.prober.requests() >= Prober::most_requests - 10) {
    return false;
  }
  return state.observed.echo ||
         (state.best_answer(nonsense).is_refused() && state.ask(trail.target, nonsense).succeeded());
}

}  // namespace

void find_default(InferenceState& state) {
  const auto trails = telling_trails(state);
  const auto is_served = [&](const EndpointSamples* trail) { return plain_answer(state, *trail).succeeded(); };
  if (const auto echoed = echoed_default(state, trails)) {
    add_default(state, *echoed, true);
  } else if (std::ranges::none_of(trails, is_served)) {
    note_missing(state, trails);
  } else if (const auto versions = lookalikes(state, trails); !versions.empty()) {
    add_default(state, versions.front(), versions.size() == 1);
  } else {
    state.observed.errors.kinds[ErrorKind::missing].unspecified = true;
    state.unsure(Topic::select,
                 "a request with no version is served, but not as any version that was found; if the "
                 "default is another, name it with --known VERSION");
    return;
  }
  for (auto& trail : state.trails) {
    trail.versioned = !is_exempt(state, trail);
    if (!trail.versioned) state.guessed(Topic::endpoints, fmt::format("that {} is exempt from versions", trail.name()));
  }
}

}  // namespace pinproof::inference
