#include <thread>

#include <fmt/core.h>

#include "mockserver/faults/features.hpp"
#include "mockserver/faults/rewrite.hpp"
#include "mockserver/faults/topics.hpp"
#include "mockserver/faults/wraps.hpp"
#include "mockserver/pipeline/pipeline.hpp"

namespace pinproof::mock::faults {
namespace {

Answer at_remembered(const Call& call, const Handler& next, const std::optional<std::string>& text) {
  const auto version = text ? call.contract().versions.scheme.parse(*text) : std::nullopt;
  return version ? answer_at(call, next, *version) : next(call);
}

/// A request without a version gets its owner's last version, while the echo reports the pin or default as the source.
template <std::string (*Owner)(const Call& call, const Trace& trace)>
Answer sticking(Memory& memory, const Call& call, const Handler& next) {
  Trace trace = examine(call);
  const auto owner = Owner(call, trace);
  if (names_version(call, trace)) {
    if (is_served(call, trace)) memory.keep(owner, trace.resolution.version.text);
    return next(call);
  }
  Answer answer = at_remembered(call, next, memory.recall(owner));
  trace.resolution.version = answer.trace.resolution.version;
  restore_echo(call, trace, answer.response);
  return answer;
}

std::string its_key(const Call& /*call*/, const Trace& trace) { return trace.caller.key ? trace.caller.key->name : ""; }
std::string its_connection(const Call& call, const Trace& /*trace*/) { return std::to_string(call.link.number); }

Answer settled_by_first_request(Memory& memory, const Call& call, const Handler& next) {
  const Trace trace = examine(call);
  const auto first = memory.recall(its_connection(call, trace));
  if (!first) memory.keep(its_connection(call, trace), trace.resolution.version.text);
  return at_remembered(call, next, first);
}

/// Correct only while requests do not overlap.
Answer through_global_variable(Memory& memory, const Call& call, const Handler& next) {
  const auto own = examine(call).resolution.version.text;
  memory.keep("version", own);
  std::this_thread::sleep_for(std::chrono::milliseconds(5));
  const auto latest = memory.recall("version");
  return latest == own ? next(call) : at_remembered(call, next, latest);
}

bool is_repeat(Memory& memory, const Call& call) {
  const Trace trace = examine(call);
  const auto request = fmt::format("{} {} {} {}", call.request->method, call.request->target, trace.resolution.sent,
                                   its_key(call, trace));
  return memory.keep(request, "").has_value();
}

Answer newest_under_honest_echo(const Call& call, const Handler& next) {
  const Trace trace = examine(call);
  Answer answer = answer_at(call, next, supported_for(call.contract(), trace.routing).current(call.today()));
  if (is_served(call, trace)) restore_echo(call, trace, answer.response);
  return answer;
}

Answer right_only_once(Memory& memory, const Call& call, const Handler& next) {
  return is_repeat(memory, call) ? newest_under_honest_echo(call, next) : next(call);
}

Answer right_only_when_warm(Memory& memory, const Call& call, const Handler& next) {
  return is_repeat(memory, call) ? next(call) : newest_under_honest_echo(call, next);
}

/// One of three servers behind a load balancer was deployed without the old shapes.
Answer through_uneven_servers(Memory& memory, const Call& call, const Handler& next) {
  const auto key = call.request->target + examine(call).resolution.version.text;
  const auto turns = memory.recall(key).value_or("") + "|";
  const bool is_third = turns.size() == 3;
  memory.keep(key, is_third ? "" : turns);
  return is_third ? newest_under_honest_echo(call, next) : next(call);
}

}  // namespace

std::vector<Fault> state() {
  return {
      {"version-sticks-to-key", "A version that was sent becomes the API key's pin.",
       with<selects_by<Selector::Kind::key>, shows_version>, remembering(sticking<its_key>)},
      {"version-sticks-to-connection", "A version that was sent applies to the rest of the connection.",
       with<takes_version_field, shows_version>, remembering(sticking<its_connection>)},
      {"connection-keeps-first-version", "A connection's first version overrides later ones.", shows_version,
       only(is_served, remembering(settled_by_first_request))},
      {"concurrent-versions-mix", "Requests that overlap get each other's version.", shows_version,
       only(is_served, remembering(through_global_variable))},
      {"second-request-gets-newest", "A request that is repeated gets the newest shape.", reshapes,
       only(when<is_served, is_below_current>, remembering(right_only_once))},
      {"first-request-gets-newest", "A request gets the newest shape until it is repeated.", reshapes,
       only(when<is_served, is_below_current>, remembering(right_only_when_warm))},
      {"third-request-gets-newest", "Every third request for a URL gets the newest shape.", reshapes,
       only(when<is_served, is_below_current>, remembering(through_uneven_servers))},
      {"refused-only-once", "A bad version is served when it is sent again.", refuses_unsupported,
       only(when<is_refused, names_version>, remembering(right_only_once))},
  };
}

}  // namespace pinproof::mock::faults
