#include <algorithm>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "formats/text.hpp"
#include "formats/url.hpp"
#include "harness/assertions/assertion.hpp"
#include "harness/assertions/resolution.hpp"

namespace pinproof::harness {
namespace {

using Dialect = Lifecycle::Dialect;

/// The announced deprecation that the response falls under, or null.
const Deprecation* deprecation_in_force(const Trial& trial) {
  const auto& intent = trial.seen.intent;
  if (!intent.version || !reached_the_service(trial)) return nullptr;
  if (intent.route != nullptr &&
      (!intent.route->versioned || !trial.contract.has_route_at(*intent.route, *intent.version))) {
    return nullptr;
  }
  return trial.contract.deprecation_of(intent.route, *intent.version, trial.facts.now());
}

/// The same, while its headers are owed: on a route, before the sunset.
const Deprecation* deprecation_to_tell(const Trial& trial) {
  const auto* deprecation = deprecation_in_force(trial);
  const bool is_owed =
      deprecation != nullptr && trial.seen.intent.route != nullptr && !deprecation->is_over(trial.facts.now());
  return is_owed ? deprecation : nullptr;
}

std::optional<Instant> http_date_in(const Trial& trial, std::string_view header) {
  return date_in(trial.seen.response, header, trial.facts.now());
}

std::optional<Instant> deprecation_date(const Trial& trial) {
  // A timestamp in milliseconds parses, and lands tens of thousands of years away.
  constexpr Instant far_future = Date(std::chrono::year(9999) / 12 / 31);
  if (trial.contract.lifecycle.dialect == Dialect::http_date) return http_date_in(trial, "Deprecation");
  const auto date = parse_structured_date(trial.seen.header("Deprecation").value_or(""));
  return date <= far_future ? date : std::nullopt;
}

/// A contract that gives only a day leaves the hour to the server.
bool is_on(Instant told, Instant declared) {
  return told == declared || (declared == date_of(declared) && date_of(told) == declared);
}

bool tells_in_headers(const Trial& trial) { return trial.contract.lifecycle.dialect != Dialect::none; }

Verdict judge_deprecation_syntax(const Trial& trial) {
  if (!tells_in_headers(trial) || !trial.seen.header("Deprecation")) return moot();
  const auto got = shown_header(trial.seen, "Deprecation");
  switch (trial.contract.lifecycle.dialect) {
    case Dialect::boolean: return held_if(trial.seen.header("Deprecation") == "true", "Deprecation: true", got);
    case Dialect::http_date: return held_if(deprecation_date(trial).has_value(), "an HTTP date in Deprecation", got);
    default:
      return held_if(deprecation_date(trial).has_value(), "@ and the seconds since 1970 in Deprecation (RFC 9745)",
                     got);
  }
}

Verdict judge_sunset_syntax(const Trial& trial) {
  if (!tells_in_headers(trial) || !trial.seen.header("Sunset")) return moot();
  const auto sunset = http_date_in(trial, "Sunset");
  const auto got = shown_header(trial.seen, "Sunset");
  if (!sunset) return broken("an HTTP date in Sunset (RFC 8594)", got);
  return held_if(deprecation_date(trial) <= sunset, "a Sunset that is not before Deprecation",
                 fmt::format("{}, {}", got, shown_header(trial.seen, "Deprecation")));
}

Verdict judge_tidy_dates(const Trial& trial) {
  auto verdict = moot();
  for (const std::string_view header : {"Deprecation", "Sunset"}) {
    const auto date = parse_http_date(trial.seen.header(header).value_or(""), trial.facts.now());
    if (!date || !tells_in_headers(trial)) continue;
    const auto expected = fmt::format("{}: {}", header, format_http_date(date->instant));
    if (!date->blemish.empty()) {
      return broken(expected, fmt::format("{} ({})", shown_header(trial.seen, header), date->blemish));
    }
    verdict = held(expected);
  }
  return verdict;
}

Verdict judge_sunset_ahead(const Trial& trial) {
  const auto sunset = http_date_in(trial, "Sunset");
  const auto* deprecation = deprecation_in_force(trial);
  if (!sunset || !trial.seen.response.succeeded() || !tells_in_headers(trial) || deprecation != nullptr) return moot();
  return held_if(*sunset > trial.facts.now(), "a Sunset in the future, since the route still answers",
                 shown_header(trial.seen, "Sunset"));
}

Verdict judge_link_syntax(const Trial& trial) {
  const auto header = trial.seen.header("Link");
  if (!header) return moot();
  const auto [links, malformed] = parse_links(*header);
  const bool all_related = std::ranges::none_of(links, [](const Link& link) { return link.relations.empty(); });
  return held_if(malformed.empty() && all_related, "links of the form <target>; rel=\"relation\" (RFC 8288)",
                 shown_header(trial.seen, "Link"));
}

Verdict judge_lifecycle_shown(const Trial& trial) {
  if (trial.seen.has_lifecycle_headers()) return held("a Deprecation, Sunset or Link header");
  return unproven(fmt::format("{} answers {} with no Deprecation, Sunset or Link header", trial.seen.request_line(),
                              trial.seen.status()));
}

Verdict judge_deprecation_told(const Trial& trial) {
  const auto* deprecation = deprecation_to_tell(trial);
  if (deprecation == nullptr) return moot();
  if (const auto& own = trial.contract.lifecycle.own_header; !own.empty()) {
    auto flagged =
        held_if(!trial.seen.header(own).value_or("").empty(), "a notice in " + own, shown_header(trial.seen, own));
    if (flagged.kind == Verdict::Kind::broken || !tells_in_headers(trial)) return flagged;
  }
  if (!tells_in_headers(trial)) return moot();
  const auto declared = trial.contract.lifecycle.dated_at_sunset ? deprecation->sunset : deprecation->announced;
  const auto got = shown_header(trial.seen, "Deprecation");
  if (!trial.seen.header("Deprecation")) return broken("a Deprecation header", got);
  const auto told = deprecation_date(trial);
  if (!told || !declared) return held("a Deprecation header");
  return held_if(is_on(*told, *declared), "a Deprecation header dated " + format_date(date_of(*declared)), got);
}

Verdict judge_sunset_told(const Trial& trial) {
  const auto* deprecation = deprecation_to_tell(trial);
  if (deprecation == nullptr || !deprecation->sunset || !tells_in_headers(trial)) return moot();
  const auto told = http_date_in(trial, "Sunset");
  // One that cannot be read is a finding of its own.
  if (!told && trial.seen.header("Sunset")) return moot();
  return held_if(told && is_on(*told, *deprecation->sunset), "Sunset: " + format_http_date(*deprecation->sunset),
                 shown_header(trial.seen, "Sunset"));
}

bool leads_back(const Seen& seen, const std::string& link) {
  const auto own = Url::parse(seen.request.target);
  const auto target = own ? own->resolve(link) : std::nullopt;
  return target && target->origin == own->origin && path_of(target->target) == path_of(own->target) &&
         query_of(target->target).empty();
}

Verdict judge_successor_told(const Trial& trial) {
  const auto* deprecation = deprecation_to_tell(trial);
  const auto& relation = trial.contract.lifecycle.link;
  if (deprecation == nullptr || deprecation->successor.empty() || relation.empty() || !tells_in_headers(trial)) {
    return moot();
  }
  const auto link = find_link(trial.seen.response.headers, relation);
  return held_if(link && !(deprecation->version == std::nullopt && leads_back(trial.seen, *link)),
                 fmt::format("a Link with rel=\"{}\" that leads to the replacement", relation),
                 shown_header(trial.seen, "Link"));
}

bool names_replacement(const Json& value, std::string_view key, const Deprecation& deprecation) {
  if (value.is_string()) {
    const auto text = plain_text(value);
    const auto name = to_lower(key);
    const bool is_such_field = name.find("successor") != std::string::npos || name.find("replace") != std::string::npos;
    const auto stem = deprecation.successor.substr(0, deprecation.successor.find('{'));
    return (is_such_field && !text.empty()) || text.find(stem) != std::string::npos ||
           (!deprecation.guide.empty() && text.find(deprecation.guide) != std::string::npos);
  }
  if (!value.is_structured()) return false;
  const auto members = value.items();
  return std::any_of(members.begin(), members.end(),
                     [&](const auto& member) { return names_replacement(member.value(), member.key(), deprecation); });
}

Verdict judge_gone(const Trial& trial) {
  const auto* deprecation = deprecation_in_force(trial);
  if (deprecation == nullptr || !deprecation->is_over(trial.facts.now())) return moot();
  const auto& seen = trial.seen;
  const auto& promise = trial.contract.errors.promise(ErrorKind::gone);
  const auto status = promise.status.value_or(410);
  const auto& code = trial.contract.errors.code;
  if (seen.status() != status || (promise.code && code && seen.text_at(*code) != promise.code)) {
    return broken(fmt::format("{}{}, sunset was {}", status, promise.code ? " with the code " + *promise.code : "",
                              format_date(date_of(*deprecation->sunset))),
                  promise.code ? shown_status(trial.contract, seen) : std::to_string(seen.status()));
  }
  if (deprecation->successor.empty()) return held(std::to_string(status));
  const auto is_linked = [&](const std::string& relation) {
    return find_link(seen.response.headers, relation).has_value();
  };
  const std::vector<std::string> relations{
      trial.contract.lifecycle.link, "successor-version", "latest-version", "alternate", "deprecation", "sunset"};
  const bool points = std::ranges::any_of(relations, is_linked) || seen.header("Location") ||
                      names_replacement(*(seen.json ? seen.json : share(seen.response.body)), "", *deprecation);
  return held_if(points, fmt::format("{} with a pointer to {}", status, deprecation->successor),
                 fmt::format("{} with none, in Link or in the body", status));
}

Verdict judge_notice(const Trial& trial) {
  const auto* deprecation = deprecation_in_force(trial);
  const auto days = trial.contract.promises.notice_days;
  auto sunset = http_date_in(trial, "Sunset");
  auto announced = trial.contract.lifecycle.dated_at_sunset ? std::nullopt : deprecation_date(trial);
  if (deprecation != nullptr) {
    announced = deprecation->announced;
    if (!sunset) sunset = deprecation->sunset;
  }
  if (!days || !sunset || !announced) return moot();
  const auto notice = std::chrono::floor<std::chrono::days>(*sunset - *announced).count();
  return held_if(
      notice >= *days, fmt::format("at least {} days of notice", *days),
      fmt::format("{} days, from {} to {}", notice, format_date(date_of(*announced)), format_date(date_of(*sunset))));
}

/// The lifecycle header of a response that the contract has no deprecation for.
Verdict judge_nothing_undeclared(const Trial& trial, const std::string& expected) {
  const auto& intent = trial.seen.intent;
  if (intent.route == nullptr || !intent.version ||
      trial.contract.deprecation_of(intent.route, *intent.version) != nullptr) {
    return moot();
  }
  for (const std::string_view header : {"Sunset", "Deprecation"}) {
    if (trial.seen.header(header)) return broken(expected, shown_header(trial.seen, header));
  }
  return held(expected);
}

Verdict judge_declared_only(const Trial& trial) {
  return judge_nothing_undeclared(trial, "no deprecation but those that the contract lists");
}

Verdict judge_floor_stays(const Trial& trial) {
  const auto floor = trial.contract.versions.supported.floor();
  return trial.seen.intent.version == floor ? judge_nothing_undeclared(trial, "no sunset for the floor, " + floor.text)
                                            : moot();
}

Verdict judge_no_sunset_soon(const Trial& trial) {
  const auto days = trial.facts.options.sunset_within_days;
  if (!days || !trial.seen.response.succeeded()) return moot();
  const auto* deprecation = deprecation_in_force(trial);
  auto sunset = http_date_in(trial, "Sunset");
  if (!sunset && deprecation != nullptr) sunset = deprecation->sunset;
  const auto expected = fmt::format("no sunset within {}", counted(*days, "day"));
  if (!sunset || *sunset > trial.facts.now() + std::chrono::days(*days)) return held(expected);
  return broken(expected, fmt::format("{} goes on {}", trial.seen.request_line(), format_date(date_of(*sunset))));
}

}  // namespace

Vocabulary lifecycle_vocabulary() {
  return {.invariants = {{"deprecation-syntax", judge_deprecation_syntax},
                         {"sunset-syntax", judge_sunset_syntax},
                         {"link-syntax", judge_link_syntax},
                         {"lifecycle-shown", judge_lifecycle_shown},
                         {"tidy-dates", judge_tidy_dates},
                         {"sunset-ahead", judge_sunset_ahead},
                         {"deprecation-told", judge_deprecation_told},
                         {"sunset-told", judge_sunset_told},
                         {"successor-told", judge_successor_told},
                         {"gone", judge_gone},
                         {"notice", judge_notice},
                         {"declared-only", judge_declared_only},
                         {"floor-stays", judge_floor_stays},
                         {"no-sunset-soon", judge_no_sunset_soon}}};
}

}  // namespace pinproof::harness
