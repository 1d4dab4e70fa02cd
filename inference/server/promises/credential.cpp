#include <algorithm>

#include <fmt/core.h>

#include "formats/text/text.hpp"
#include "inference/server/mentions.hpp"
#include "inference/server/state.hpp"

namespace pinproof::inference {
namespace {

bool is_turned_away(const Reply& reply) { return reply.status() == 401 || reply.status() == 403; }

std::string way_of(const Auth& auth) {
  if (auth.kind == Auth::Kind::query) return "in the query parameter " + auth.name;
  if (auth.kind == Auth::Kind::header) return "in the header " + auth.name;
  return auth.kind == Auth::Kind::bearer ? "as a bearer token" : "by basic authentication";
}

/// Few, since many failed logins may lock an account.
std::vector<Auth> usual_ways(const InferenceState& state, const std::string& secret) {
  std::vector<Auth> ways{{Auth::Kind::bearer}};
  if (secret.find(':') != std::string::npos) ways.push_back({Auth::Kind::basic});
  for (const auto& suite : state.suites) {
    if (suite.auth && suite.auth->kind == Auth::Kind::header) ways.push_back(*suite.auth);
  }
  ways.push_back({Auth::Kind::header, "X-API-Key"});
  return ways;
}

const Reply* first_unauthenticated(const InferenceState& state) {
  for (const auto& trail : state.trails) {
    if (const auto& reply = state.ask_without_version(trail.target); reply.status() == 401) return &reply;
  }
  return nullptr;
}

void find_way_of_key(InferenceState& state, const std::string& secret) {
  auto& prober = state.prober;
  prober.use_credential(Auth{}, secret);
  const auto* rejected = first_unauthenticated(state);
  if (rejected == nullptr) return;
  for (const auto& way : usual_ways(state, secret)) {
    prober.use_credential(way, secret);
    if (prober.send(rejected->probe).status() != 401) return;
  }
  prober.use_credential(Auth{}, secret);
}

/// Makes one of the target's headers the credential, so that probes can go without it.
void treat_as_credential(Prober& prober, const Field& header) {
  std::erase(prober.target().headers, header);
  constexpr std::string_view bearer = "bearer ";
  if (equal_ignoring_case(header.name, "Authorization") && to_lower(header.value).starts_with(bearer)) {
    prober.use_credential(Auth{}, header.value.substr(bearer.size()));
  } else {
    prober.use_credential(Auth{Auth::Kind::header, header.name}, header.value);
  }
}

Probe probe_that_succeeds(const InferenceState& state, const std::string& endpoint) {
  auto newest = state.probe(endpoint, state.current().text);
  for (const auto& probe : {newest, state.probe(endpoint, state.floor().text), Probe{endpoint}}) {
    if (state.prober.send(probe).succeeded()) return probe;
  }
  return newest;
}

/// Marks the routes that answer with the credential and turn a request away without it. Says whether there is one.
bool mark_keyed_endpoints(InferenceState& state) {
  for (auto& trail : state.trails) {
    auto probe = probe_that_succeeds(state, trail.target);
    probe.credential = Probe::Credential::none;
    trail.needs_key = !state.prober.send(probe).succeeded();
  }
  return std::ranges::any_of(state.prober.replies(), [](const Reply* reply) {
    return reply->probe.credential == Probe::Credential::none && is_turned_away(*reply);
  });
}

void find_credential_among_headers(InferenceState& state) {
  auto& prober = state.prober;
  const auto headers = prober.target().headers;
  auto suspects = headers;
  std::erase_if(suspects,
                [&](const Field& it) { return std::ranges::count(state.hints.credential_headers, it.name) == 0; });
  std::ranges::stable_partition(suspects, [](const Field& it) { return name_has(it.name, {"auth", "key", "token"}); });
  for (const auto& header : suspects) {
    treat_as_credential(prober, header);
    if (mark_keyed_endpoints(state)) return;
    prober.target().headers = headers;
    prober.use_credential(std::nullopt, "");
  }
  for (auto& trail : state.trails) trail.needs_key = false;
}

}  // namespace

void find_credential(InferenceState& state) {
  const auto& keys = state.prober.target().keys;
  if (const auto key = keys.find("default"); key != keys.end() && !state.prober.auth()) {
    find_way_of_key(state, key->second);
  }

  const auto& first = state.ask_without_version(state.trails.front().target);
  const auto is_closed = [&](const EndpointSamples& trail) {
    return is_turned_away(state.ask_without_version(trail.target));
  };
  if (!std::ranges::all_of(state.trails, is_closed)) return;
  const bool has_one = state.prober.auth() || !state.hints.credential_headers.empty();
  throw Stopped("key-rejected",
                fmt::format("{} answers {}{}; give {} with --key default=SECRET, or with -H 'NAME: VALUE'",
                            state.trails.front().name(), first.status(), has_one ? " to this credential" : "",
                            has_one ? "another" : "a credential"));
}

void find_keyed_endpoints(InferenceState& state) {
  if (state.prober.auth()) {
    mark_keyed_endpoints(state);
  } else {
    find_credential_among_headers(state);
  }
  state.observed.auth = state.prober.auth();
  if (!state.observed.auth) return;
  if (std::ranges::any_of(state.trails, &EndpointSamples::needs_key)) {
    state.saw(Topic::auth, "the key goes " + way_of(*state.observed.auth));
  } else {
    state.guessed(Topic::auth, fmt::format("the key goes {}; no route asked for it", way_of(*state.observed.auth)));
  }
}

}  // namespace pinproof::inference
