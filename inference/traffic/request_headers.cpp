#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "formats/http/url.hpp"
#include "formats/text/text.hpp"
#include "inference/server/mentions.hpp"
#include "inference/traffic/recording.hpp"
#include "inference/writer/serialize.hpp"
#include "reports/redaction/masking/mask.hpp"
#include "reports/redaction/redact.hpp"

namespace pinproof::inference {
namespace {

/// The places at which the request had a credential that may be an API key.
std::vector<Auth> api_keys_in(const RecordedCall& call) {
  const auto is_api_key = [](const Field& field) {
    return field.value.ends_with(reports::hidden) && is_token(field.name) &&
           contains_any(field.name, {"key", "token", "auth", "secret"}) &&
           !contains_any(field.name, {"csrf", "xsrf", "proxy", "page", "next", "cursor", "continuation", "sync"});
  };
  std::vector<Auth> found;
  for (const auto& [name, value] : filter(call.request().headers.lines, is_api_key)) {
    const auto before = value.substr(0, value.size() - std::string_view(reports::hidden).size());
    const auto scheme = equal_ignoring_case(name, "Authorization") ? to_lower(before) : "";
    if (scheme == "bearer ") {
      found.emplace_back(Auth::Kind::bearer);
    } else if (scheme == "basic " || scheme == "digest ") {
      found.emplace_back(scheme == "basic " ? Auth::Kind::basic : Auth::Kind::digest);
    } else {
      found.emplace_back(Auth::Kind::header, name).methods.front().carriers.front().before = before;
    }
  }
  for (const auto& field : filter(parse_query(query_of(call.target)), is_api_key)) {
    found.emplace_back(Auth::Kind::query, field.name);
  }
  return found;
}

/// Whether the API could need the header. HTTP's own headers, and those for tracing, say nothing about the API.
bool may_be_needed(const std::string& name) {
  return (name.starts_with("x-") || is_version_name(name) || contains_any(name, {"tenant", "account", "cookie"})) &&
         !contains_any(name, {"sec-", "forwarded", "request", "trace", "correlation", "real-ip"});
}

}  // namespace

void find_recorded_auth(Recording& recording) {
  const auto key_of = [](const Auth& auth) { return to_lower(serialize(auth)); };
  std::map<std::string, std::size_t> counts;
  std::size_t most = 0;
  for (const auto& call : recording.calls) {
    if (!call.succeeded) continue;
    for (const auto& auth : api_keys_in(call)) {
      if (const auto count = ++counts[key_of(auth)]; count > most) {
        most = count;
        recording.auth = auth;
      }
    }
  }
  if (!recording.auth) return;
  const auto& carrier = recording.auth->first().carriers.front();
  const auto key = key_of(*recording.auth);
  for (auto& call : recording.calls) {
    call.has_api_key = std::ranges::count(api_keys_in(call), key, key_of) > 0;
    if (!carrier.is_header()) call.target = without_query(call.target, carrier.name);
  }
  recording.note(Note::Kind::saw, Topic::auth, "requests send an API key " + carrier.describe());
  recording.note(Note::Kind::guessed, Topic::auth,
                 "an endpoint needs the API key unless a request succeeded without it; if not, add 'auth: false'");
}

void find_recorded_headers(Recording& recording) {
  const auto calls = filter(recording.calls, [](const RecordedCall& call) { return call.succeeded; });
  const auto selected = recording.selector ? recording.selector->request_header().value_or("") : "";
  std::vector<std::string> others;
  for (const auto& header : calls.front().request().headers.lines) {
    const auto name = to_lower(header.name);
    const bool is_own_type = name == "accept" && header.value.starts_with("application/vnd.");
    if (!(is_own_type || may_be_needed(name)) || !is_token(name) || equal_ignoring_case(name, selected)) continue;
    if (recording.auth && recording.auth->uses_name(name)) continue;
    const auto values = collect(calls, [&](const RecordedCall& call) { return call.request().headers.get(name); });
    if (!std::ranges::all_of(values, [](const auto& value) { return value.has_value(); })) continue;
    const bool is_constant = std::ranges::count(values, header.value) == std::ssize(values);
    const bool is_public = is_own_type || (is_version_name(name) && split_version(header.value));
    if (is_constant && is_public && recording.hints.is_safe(header.value)) {
      recording.headers.push_back(header);
    } else {
      others.push_back(header.name);
    }
  }
  recording.needs_other_headers = !others.empty();
  recording.note_each(Note::Kind::guessed, Topic::endpoints, "the API needs these headers, which every request had",
                      names_of(recording.headers));
  recording.note_each(Note::Kind::unsure, Topic::endpoints,
                      "every request had these headers; if the API needs one, pass it to check with -H", others);
}

}  // namespace pinproof::inference
