#include <algorithm>

#include <fmt/core.h>

#include "formats/text.hpp"
#include "harness/infer/inquiry.hpp"
#include "harness/infer/mentions.hpp"

namespace pinproof::harness::infer {
namespace {

bool is_turned_away(const Reply& reply) { return reply.status() == 401 || reply.status() == 403; }

std::string way_of(const Auth& auth) {
  if (auth.kind == Auth::Kind::query) return "in the query parameter " + auth.name;
  if (auth.kind == Auth::Kind::header) return "in the header " + auth.name;
  return auth.kind == Auth::Kind::bearer ? "as a bearer token" : "by basic authentication";
}

/// Few, since many failed logins may lock an account.
std::vector<Auth> usual_ways(const Inquiry& inquiry, const std::string& secret) {
  std::vector<Auth> ways{{Auth::Kind::bearer}};
  if (secret.find(':') != std::string::npos) ways.push_back({Auth::Kind::basic});
  for (const auto& suite : inquiry.suites) {
    if (suite.auth && suite.auth->kind == Auth::Kind::header) ways.push_back(*suite.auth);
  }
  ways.push_back({Auth::Kind::header, "X-API-Key"});
  return ways;
}

const Reply* first_unauthenticated(const Inquiry& inquiry) {
  for (const auto& trail : inquiry.trails) {
    if (const auto& reply = inquiry.ask_without_version(trail.target); reply.status() == 401) return &reply;
  }
  return nullptr;
}

void find_way_of_key(Inquiry& inquiry, const std::string& secret) {
  auto& prober = inquiry.prober;
  prober.use_credential(Auth{}, secret);
  const auto* rejected = first_unauthenticated(inquiry);
  if (rejected == nullptr) return;
  for (const auto& way : usual_ways(inquiry, secret)) {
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

Probe probe_that_succeeds(const Inquiry& inquiry, const std::string& route) {
  auto newest = inquiry.probe(route, inquiry.current().text);
  for (const auto& probe : {newest, inquiry.probe(route, inquiry.floor().text), Probe{route}}) {
    if (inquiry.prober.send(probe).succeeded()) return probe;
  }
  return newest;
}

/// Marks the routes that answer with the credential and turn a request away without it. Says whether there is one.
bool mark_keyed_routes(Inquiry& inquiry) {
  for (auto& trail : inquiry.trails) {
    auto probe = probe_that_succeeds(inquiry, trail.target);
    probe.credential = Probe::Credential::none;
    trail.needs_key = !inquiry.prober.send(probe).succeeded();
  }
  return std::ranges::any_of(inquiry.prober.replies(), [](const Reply* reply) {
    return reply->probe.credential == Probe::Credential::none && is_turned_away(*reply);
  });
}

void find_credential_among_headers(Inquiry& inquiry) {
  auto& prober = inquiry.prober;
  const auto headers = prober.target().headers;
  auto suspects = headers;
  std::erase_if(suspects,
                [&](const Field& it) { return std::ranges::count(inquiry.hints.credential_headers, it.name) == 0; });
  std::ranges::stable_partition(suspects, [](const Field& it) { return name_has(it.name, {"auth", "key", "token"}); });
  for (const auto& header : suspects) {
    treat_as_credential(prober, header);
    if (mark_keyed_routes(inquiry)) return;
    prober.target().headers = headers;
    prober.use_credential(std::nullopt, "");
  }
  for (auto& trail : inquiry.trails) trail.needs_key = false;
}

}  // namespace

void find_credential(Inquiry& inquiry) {
  const auto& keys = inquiry.prober.target().keys;
  if (const auto key = keys.find("default"); key != keys.end() && !inquiry.prober.auth()) {
    find_way_of_key(inquiry, key->second);
  }

  const auto& first = inquiry.ask_without_version(inquiry.trails.front().target);
  const auto is_closed = [&](const Trail& trail) { return is_turned_away(inquiry.ask_without_version(trail.target)); };
  if (!std::ranges::all_of(inquiry.trails, is_closed)) return;
  const bool has_one = inquiry.prober.auth() || !inquiry.hints.credential_headers.empty();
  throw Stopped("key-rejected",
                fmt::format("{} answers {}{}; give {} with --key default=SECRET, or with -H 'NAME: VALUE'",
                            inquiry.trails.front().name(), first.status(), has_one ? " to this credential" : "",
                            has_one ? "another" : "a credential"));
}

void find_keyed_routes(Inquiry& inquiry) {
  if (inquiry.prober.auth()) {
    mark_keyed_routes(inquiry);
  } else {
    find_credential_among_headers(inquiry);
  }
  inquiry.seen.auth = inquiry.prober.auth();
  if (!inquiry.seen.auth) return;
  if (std::ranges::any_of(inquiry.trails, &Trail::needs_key)) {
    inquiry.saw(Topic::auth, "the key goes " + way_of(*inquiry.seen.auth));
  } else {
    inquiry.guessed(Topic::auth, fmt::format("the key goes {}; no route asked for it", way_of(*inquiry.seen.auth)));
  }
}

}  // namespace pinproof::harness::infer
