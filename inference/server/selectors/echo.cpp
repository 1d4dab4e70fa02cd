#include "inference/server/selectors/echo.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "formats/text/text.hpp"
#include "inference/server/mentions.hpp"

namespace pinproof::inference {
namespace {

bool is_named_as_selector(const InferenceState& state, std::string_view header) {
  return state.selector()->has_own_header() && equal_ignoring_case(header, state.selector()->name);
}

/// What surrounds the good value in a header's text, or for a date the one before it that is served in its place.
std::optional<VersionFormat> spelling_of_echo(const std::string& text, const std::string& good) {
  if (text == good) return VersionFormat{};
  auto spelled = take_apart(text);
  if (!spelled) return std::nullopt;
  if (spelled->value == good) return spelled->format;
  const auto value = without_v(spelled->value);
  if (value != spelled->value) spelled->format.before += 'v';
  const bool fits = value == good || (parse_date(good) && parse_date(value) && value < good);
  return fits ? std::optional(spelled->format) : std::nullopt;
}

/// A version that the echo has shown, and at which no route was seen to change.
std::optional<std::string> unexplained_inflection(const InferenceState& state) {
  std::vector<std::string> explained{state.floor().text};
  for (const auto& trail : state.trails) {
    for (const auto& change : trail.changes) explained.push_back(change.version.text);
  }
  for (const auto& trail : state.trails) {
    for (const auto& sample : trail.samples) {
      auto echoed = trail.versioned ? state.echoed(*sample.reply) : std::nullopt;
      if (echoed && scheme_of(*echoed) && std::ranges::count(explained, *echoed) == 0) return echoed;
    }
  }
  return std::nullopt;
}

/// An answer at a good version that is not named in it.
const Reply* first_without_echo(const InferenceState& state, bool unauthenticated) {
  for (const auto* reply : state.prober.replies()) {
    const auto is_exempt = [&](const EndpointSamples& trail) {
      return !trail.versioned && trail.target == reply->probe.endpoint;
    };
    if (!state.version_asked(reply->probe) || !reply->is_refused() || std::ranges::any_of(state.trails, is_exempt)) {
      continue;
    }
    if ((reply->status() == 401) == unauthenticated && !state.echoed(*reply)) return reply;
  }
  return nullptr;
}

}  // namespace

std::optional<Echo> likely_echo(const InferenceState& state) {
  std::optional<Echo> echo;
  for (const auto& [name, text] : state.best_answer(state.good_value).response.headers.lines) {
    const bool is_own = is_named_as_selector(state, name);
    const bool tells_more = name_has(name, {"versions", "-min", "-max", "latest", "current", "deprecat", "default"});
    if (!is_own && (echo || tells_more || !speaks_of_version(name))) continue;
    const auto format = spelling_of_echo(text, state.good_value);
    if (format && is_token(name) && state.may_quote(fmt::format("{}: {}", name, text))) {
      echo = Echo{.header = is_own ? state.selector()->name : name, .format = *format};
    }
  }
  return echo;
}

bool confirm_echo(InferenceState& state) {
  auto& echo = *state.observed.echo;
  const auto& versions = state.observed.versions;
  const auto oldest = state.echoed(state.best_answer(state.floor().text));
  const auto newest = state.echoed(state.best_answer(state.current().text));
  const bool has_several = state.floor() != state.current() || !versions.retired.empty();
  if (oldest == newest && has_several && !is_named_as_selector(state, echo.header)) return false;
  if (versions.supported.is_date_range()) {
    const auto second_day = format_date(version_date(state.floor()) + std::chrono::days(1));
    echo.shows_inflection = state.echoed(state.best_answer(second_day)) == state.floor().text;
  } else if (newest != state.current().text) {
    state.fault(Topic::echo,
                fmt::format("{} does not name {} when that is asked for", echo.header, state.current().text));
  }
  return true;
}

void settle_echo(InferenceState& state) {
  auto& echo = state.observed.echo;
  if (!echo) return;
  const auto header = echo->header;
  state.saw(Topic::echo, fmt::format("{} names {}", header,
                                     echo->shows_inflection ? "the last change at or before the version"
                                                            : "the version that is served"));
  if (state.suite != nullptr && state.suite->echo) return;

  echo->on_unauthenticated = first_without_echo(state, true) == nullptr;
  const auto inflection = echo->shows_inflection ? unexplained_inflection(state) : std::nullopt;
  if (const auto* reply = first_without_echo(state, false)) {
    state.unsure(Topic::echo, fmt::format("a {} lacks it, and an echo is a promise about every response; if it "
                                          "should be there, add 'echo: {{header: {}}}'",
                                          reply->status(), header));
    echo.reset();
  } else if (inflection) {
    state.unsure(Topic::echo, fmt::format("it shows {}, at which none of these routes changes, so it is left out; "
                                          "add a --route that changes then",
                                          *inflection));
    echo.reset();
  }
}

}  // namespace pinproof::inference
