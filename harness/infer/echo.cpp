#include "harness/infer/echo.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "formats/text.hpp"
#include "harness/infer/mentions.hpp"

namespace pinproof::harness::infer {
namespace {

bool is_named_as_selector(const Inquiry& inquiry, std::string_view header) {
  return inquiry.selector()->kind == Selector::Kind::header && equal_ignoring_case(header, inquiry.selector()->name);
}

/// What surrounds the good value in a header's text, or for a date the one before it that is served in its place.
std::optional<Spelling> spelling_of_echo(const std::string& text, const std::string& good) {
  if (text == good) return Spelling{};
  auto spelled = take_apart(text);
  if (!spelled) return std::nullopt;
  if (spelled->value == good) return spelled->spelling;
  const auto value = without_v(spelled->value);
  if (value != spelled->value) spelled->spelling.before += 'v';
  const bool fits = value == good || (parse_date(good) && parse_date(value) && value < good);
  return fits ? std::optional(spelled->spelling) : std::nullopt;
}

/// A version that the echo has shown, and at which no route was seen to change.
std::optional<std::string> unexplained_inflection(const Inquiry& inquiry) {
  std::vector<std::string> explained{inquiry.floor().text};
  for (const auto& trail : inquiry.trails) {
    for (const auto& change : trail.changes) explained.push_back(change.version.text);
  }
  for (const auto& trail : inquiry.trails) {
    for (const auto& sample : trail.samples) {
      auto echoed = trail.versioned ? inquiry.echoed(*sample.reply) : std::nullopt;
      if (echoed && scheme_of(*echoed) && std::ranges::count(explained, *echoed) == 0) return echoed;
    }
  }
  return std::nullopt;
}

/// An answer at a good version that is not named in it.
const Reply* first_without_echo(const Inquiry& inquiry, bool unauthenticated) {
  for (const auto* reply : inquiry.prober.replies()) {
    const auto is_exempt = [&](const Trail& trail) { return !trail.versioned && trail.target == reply->probe.route; };
    if (!inquiry.version_asked(reply->probe) || !reply->is_refused() ||
        std::ranges::any_of(inquiry.trails, is_exempt)) {
      continue;
    }
    if ((reply->status() == 401) == unauthenticated && !inquiry.echoed(*reply)) return reply;
  }
  return nullptr;
}

}  // namespace

std::optional<Echo> likely_echo(const Inquiry& inquiry) {
  std::optional<Echo> echo;
  for (const auto& [name, text] : inquiry.best_answer(inquiry.good_value).response.headers.lines) {
    const bool is_own = is_named_as_selector(inquiry, name);
    const bool tells_more = name_has(name, {"versions", "-min", "-max", "latest", "current", "deprecat", "default"});
    if (!is_own && (echo || tells_more || !speaks_of_version(name))) continue;
    const auto spelling = spelling_of_echo(text, inquiry.good_value);
    if (spelling && is_token(name) && inquiry.may_quote(fmt::format("{}: {}", name, text))) {
      echo = Echo{.header = is_own ? inquiry.selector()->name : name, .spelling = *spelling};
    }
  }
  return echo;
}

bool confirm_echo(Inquiry& inquiry) {
  auto& echo = *inquiry.seen.echo;
  const auto& versions = inquiry.seen.versions;
  const auto oldest = inquiry.echoed(inquiry.best_answer(inquiry.floor().text));
  const auto newest = inquiry.echoed(inquiry.best_answer(inquiry.current().text));
  const bool has_several = inquiry.floor() != inquiry.current() || !versions.retired.empty();
  if (oldest == newest && has_several && !is_named_as_selector(inquiry, echo.header)) return false;
  if (versions.supported.is_date_range()) {
    const auto second_day = format_date(version_date(inquiry.floor()) + std::chrono::days(1));
    echo.shows_inflection = inquiry.echoed(inquiry.best_answer(second_day)) == inquiry.floor().text;
  } else if (newest != inquiry.current().text) {
    inquiry.fault(Topic::echo,
                  fmt::format("{} does not name {} when that is asked for", echo.header, inquiry.current().text));
  }
  return true;
}

void settle_echo(Inquiry& inquiry) {
  auto& echo = inquiry.seen.echo;
  if (!echo) return;
  const auto header = echo->header;
  inquiry.saw(Topic::echo, fmt::format("{} names {}", header,
                                       echo->shows_inflection ? "the last change at or before the version"
                                                              : "the version that is served"));
  if (inquiry.suite != nullptr && inquiry.suite->echo) return;

  echo->on_unauthenticated = first_without_echo(inquiry, true) == nullptr;
  const auto inflection = echo->shows_inflection ? unexplained_inflection(inquiry) : std::nullopt;
  if (const auto* reply = first_without_echo(inquiry, false)) {
    inquiry.unsure(Topic::echo, fmt::format("a {} lacks it, and an echo is a promise about every response; if it "
                                            "should be there, add 'echo: {{header: {}}}'",
                                            reply->status(), header));
    echo.reset();
  } else if (inflection) {
    inquiry.unsure(Topic::echo, fmt::format("it shows {}, at which none of these routes changes, so it is left out; "
                                            "add a --route that changes then",
                                            *inflection));
    echo.reset();
  }
}

}  // namespace pinproof::harness::infer
