#include <algorithm>

#include <fmt/core.h>

#include "formats/http/url.hpp"
#include "formats/text/text.hpp"
#include "inference/server/state.hpp"
#include "inference/server/versions/locations.hpp"

namespace pinproof::inference {
namespace {

using Replies = std::vector<const Reply*>;

/// The errors that a contract's error body would be a promise about. A gateway may answer an unknown path as it likes.
Replies errors_of_the_api(const InferenceState& state) {
  auto errors = state.prober.replies();
  const bool in_path = state.selector()->is_in_path();
  std::erase_if(errors, [&](const Reply* reply) {
    const auto& probe = reply->probe;
    const bool is_routed = !probe.is_options &&
                           std::ranges::count(state.trails, probe.endpoint, &EndpointSamples::target) > 0 &&
                           (!in_path || state.version_asked(probe));
    return !reply->is_refused() || !(reply->json || is_routed);
  });
  return errors;
}

/// The place with the earliest of these names at which every error has some text.
std::optional<FieldLocation> common_location(const InferenceState& state, const Replies& errors,
                                             std::initializer_list<std::string_view> names) {
  if (errors.empty()) return std::nullopt;
  const auto places = scalars_in(state, *errors.front());
  for (const auto name : names) {
    for (const auto& at : places) {
      const auto has_it = [&](const Reply* reply) { return !reply->text_at(at).value_or("").empty(); };
      if (replace_all(to_lower(at.tokens.back()), "_", "") == name && std::ranges::all_of(errors, has_it)) {
        return FieldLocation{.pointer = at};
      }
    }
  }
  return std::nullopt;
}

std::optional<std::string> common_code(const InferenceState& state, const Replies& refusals) {
  const auto& location = state.observed.errors.code;
  const auto code = location ? refusals.front()->text_at(location->pointer) : std::nullopt;
  const auto has_it = [&](const Reply* reply) { return reply->text_at(location->pointer) == code; };
  const bool is_common =
      code && !trim(*code).empty() && state.may_quote(*code) && std::ranges::all_of(refusals, has_it);
  return is_common ? code : std::nullopt;
}

void note_refusal(InferenceState& state, ErrorKind kind, const Replies& refusals) {
  const auto& first = *refusals.front();
  const auto subject = fmt::format("{} {} version", kind == ErrorKind::unsupported ? "an" : "a", name_of(kind));
  auto& promise = state.observed.errors.kinds[kind];
  if (promise.unspecified) return;
  if (std::ranges::count(refusals, first.status(), &Reply::status) != std::ssize(refusals)) {
    return state.saw(Topic::refuse, subject + " gets one 4xx or another");
  }
  promise.status = first.status();
  promise.code = common_code(state, refusals);
  state.saw(Topic::refuse, fmt::format("{} gets {}{}", subject, first.status(),
                                       promise.code ? " with the code " + *promise.code : ""));
  if (kind != ErrorKind::unsupported) return;
  const auto locations = range_locations_in(state, first);
  const auto always_told = [&](const std::optional<FieldLocation>& location) {
    const auto tells_it = [&](const Reply* it) {
      return it->text_at(location->pointer) == first.text_at(location->pointer);
    };
    return location && std::ranges::all_of(refusals, tells_it) ? location : std::nullopt;
  };
  promise.floor = always_told(locations.floor);
  promise.current = always_told(locations.current);
}

}  // namespace

void provoke_errors(InferenceState& state) {
  const auto good = state.best_answer(state.current().text).probe.endpoint;
  auto probe = state.probe(good, state.current().text);
  probe.is_options = true;
  state.prober.send(probe);

  // Beside the route, and beside its parent if the route may end in an id.
  auto path = path_of(good);
  const bool may_end_in_id = path.find_first_of("0123456789", path.rfind('/')) != std::string_view::npos;
  for (int level = may_end_in_id ? 2 : 1; level > 0; --level) {
    path = path.substr(0, path.rfind('/'));
    state.ask(fmt::format("{}/pinproof-no-such-route", path), state.current().text);
  }

  const auto keyed = std::ranges::find_if(state.trails, &EndpointSamples::needs_key);
  if (keyed == state.trails.end()) return;
  probe = state.probe(keyed->target, state.current().text);
  probe.credential = Probe::Credential::invalid;
  if (state.prober.send(probe).succeeded()) state.fault(Topic::auth, keyed->name() + " takes a made-up key");
}

void find_error_body(InferenceState& state) {
  const auto errors = errors_of_the_api(state);
  auto& observed = state.observed.errors;
  observed.code = common_location(state, errors, {"code", "errorcode", "type"});
  observed.message =
      common_location(state, errors, {"message", "detail", "errordescription", "error", "errors", "title"});
  if (observed.code) state.saw(Topic::errors, "each error has a code at " + observed.code->text());
  if (observed.message) state.saw(Topic::errors, "each error has a message at " + observed.message->text());
  for (const auto& [kind, refusals] : state.refusals) note_refusal(state, kind, refusals);
}

}  // namespace pinproof::inference
