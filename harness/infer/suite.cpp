#include <algorithm>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "formats/text.hpp"
#include "harness/infer/inquiry.hpp"
#include "harness/infer/mentions.hpp"
#include "harness/infer/prefix.hpp"

namespace pinproof::harness::infer {
namespace {

bool has_scheme_of(const Inquiry& inquiry, const Contract& suite) {
  const auto& versions = inquiry.seen.versions;
  if (suite.first_explicit_selector()->spelling.major_only) return versions.scheme.kind == Scheme::Kind::major;
  const bool is_list_of_dates = versions.scheme.kind == Scheme::Kind::date && !versions.supported.is_date_range();
  return versions.scheme.kind == suite.versions.scheme.kind ||
         (is_list_of_dates && suite.versions.scheme.kind == Scheme::Kind::list);
}

bool has_errors_of(const Contract& seen, const Contract& suite) {
  const auto is_same = [](const std::optional<Spot>& a, const std::optional<Spot>& b) {
    return a && b && a->text() == b->text();
  };
  return is_same(seen.errors.code, suite.errors.code) && is_same(seen.errors.message, suite.errors.message) &&
         seen.auth.has_value() == suite.auth.has_value() &&
         (!seen.auth || equal_ignoring_case(seen.auth->name, suite.auth->name));
}

/// What the API shares with the suite that other APIs would not. A path or a query alone is common to many.
std::optional<std::string> mark_of(const Inquiry& inquiry, const Contract& suite) {
  const auto& seen = inquiry.seen;
  const auto* own = inquiry.selector();
  const auto* theirs = suite.first_explicit_selector();
  if (own == nullptr) return suite.is_versioned() ? std::nullopt : std::optional("nothing selects a version");
  if (theirs == nullptr || theirs->kind != own->kind || !equal_ignoring_case(theirs->name, own->name) ||
      !has_scheme_of(inquiry, suite)) {
    return std::nullopt;
  }
  if (own->kind == Selector::Kind::header) return "it has their header";
  if (suite.echo) {
    const bool has_it = seen.echo && equal_ignoring_case(seen.echo->header, suite.echo->header);
    return has_it ? std::optional("it has their echo") : std::nullopt;
  }
  if (const auto& code = suite.errors.promise(ErrorKind::unsupported).code) {
    const bool has_it = code == seen.errors.promise(ErrorKind::unsupported).code;
    return has_it ? std::optional("it has their error codes") : std::nullopt;
  }
  return has_errors_of(seen, suite) ? std::optional("it has their error body") : std::nullopt;
}

void depart(Inquiry& inquiry, Topic topic, const std::string& what) {
  inquiry.fault(topic, fmt::format("by the rules of {}, {}", inquiry.suite->name, what));
}

/// The suite's selectors, the first as this API spells it.
void adopt_selectors(Inquiry& inquiry) {
  auto& seen = inquiry.seen;
  const auto* fallback = seen.selector(Selector::Kind::fallback);
  const auto* promised = inquiry.suite->selector(Selector::Kind::fallback);
  const auto version_of = [&](const Selector* it) {
    return it != nullptr ? std::optional(it->version.in(seen.versions.supported, inquiry.today())) : std::nullopt;
  };
  auto selectors = inquiry.suite->selectors;
  if (seen.auth && inquiry.suite->selector(Selector::Kind::key) != nullptr) {
    if (fallback != nullptr) seen.keys = {{"default", fallback->version}};
  } else if (promised == nullptr && fallback != nullptr && inquiry.suite->selector(Selector::Kind::key) != nullptr) {
    selectors.push_back(*fallback);
  } else if (version_of(promised) != version_of(fallback)) {
    depart(inquiry, Topic::select,
           "a request with no version is " +
               (promised != nullptr ? "served at " + version_of(promised)->text : "refused"));
    seen.errors.kinds.erase(ErrorKind::missing);
  }
  std::erase_if(selectors, [&](const Selector& it) { return it.kind == Selector::Kind::key && !seen.auth; });
  std::ranges::find_if(selectors, &Selector::is_explicit)->spelling = inquiry.selector()->spelling;
  seen.selectors = std::move(selectors);
}

void adopt_spellings(Inquiry& inquiry) {
  auto& seen = inquiry.seen.versions;
  const auto& promised = inquiry.suite->versions;
  for (const auto spelling : {&Scheme::v_prefix, &Scheme::ignore_patch, &Scheme::wildcards}) {
    if (seen.scheme.*spelling && !(promised.scheme.*spelling)) {
      depart(inquiry, Topic::versions, "a version has fewer spellings than are served");
    }
    seen.scheme.*spelling = promised.scheme.*spelling;
  }
}

void adopt_refusals(Inquiry& inquiry) {
  std::erase_if(inquiry.seen.errors.kinds, [&](const auto& entry) {
    const auto& [kind, seen] = entry;
    const auto& promised = inquiry.suite->errors.promise(kind);
    const bool differs = promised.falls_forward
                             ? !seen.falls_forward
                             : promised.status && (promised.status != seen.status ||
                                                   (promised.code && seen.code && promised.code != seen.code));
    if (!differs) return false;
    const auto answer = promised.falls_forward ? "the oldest version" : std::to_string(*promised.status);
    depart(inquiry, Topic::refuse,
           fmt::format("a version that is {} gets {}{}", name_of(kind), answer,
                       promised.code ? " with the code " + *promised.code : ""));
    return true;
  });
  // Beside the suite's own place for a code, one from another place would mean something else.
  const auto& seen_at = inquiry.seen.errors.code;
  const auto& promised_at = inquiry.suite->errors.code;
  if (!promised_at || (seen_at && seen_at->text() == promised_at->text())) return;
  for (auto& [kind, promise] : inquiry.seen.errors.kinds) promise.code.reset();
}

/// Keeps the suite's discovery if the API has it, and none otherwise.
void adopt_discovery(Inquiry& inquiry) {
  const auto& promised = inquiry.suite->discovery;
  if (!promised) return;
  const auto& reply = inquiry.ask_without_version(inquiry.suite->route(promised->route)->path.text);
  const auto has = [&](const std::optional<Spot>& spot) {
    return spot && find_at(*reply.json, spot->pointer) != nullptr;
  };
  if (!reply.succeeded() || !reply.json || !(has(promised->current) || has(promised->supported))) {
    inquiry.seen.discovery.reset();
    return inquiry.unsure(Topic::discovery, fmt::format("{} does not tell the versions as the rules of {} have it, "
                                                        "so discovery is left out",
                                                        promised->route, inquiry.suite->name));
  }
  inquiry.seen.discovery = promised;
  if (!has(promised->gated)) return;
  for (const auto& gate : versions_in_json(*find_at(*reply.json, promised->gated->pointer))) {
    const auto changes_then = [&](const Trail& trail) {
      return std::ranges::any_of(trail.changes, [&](const Change& change) { return change.version.text == gate; });
    };
    if (std::ranges::any_of(inquiry.trails, changes_then)) continue;
    inquiry.has_all_changes = false;
    inquiry.unsure(Topic::changes, fmt::format("discovery tells of a change at {}; add a --route that shows it", gate));
  }
}

void refuse_gated_additions(Inquiry& inquiry) {
  for (auto& trail : inquiry.trails) {
    std::erase_if(trail.changes, [&](const Change& change) {
      if (!std::holds_alternative<edit::Add>(change.edit) && !std::holds_alternative<edit::AddRoute>(change.edit)) {
        return false;
      }
      depart(inquiry, Topic::changes,
             fmt::format("what {} adds to {} reaches older versions too", change.version.text, trail.name()));
      return true;
    });
  }
}

/// The majors in the routes, and the later ones under which the same routes answer.
void find_majors(Inquiry& inquiry) {
  constexpr std::size_t most_majors = 8;
  auto& majors = inquiry.seen.majors;
  for (const auto& trail : inquiry.trails) {
    const auto path = split_at_version(trail.target, {});
    const auto first = path && path->value.starts_with('v') ? parse_digits(path->value.substr(1)) : std::nullopt;
    if (!first || path->before != "/") return majors.clear();
    for (auto number = *first; majors.size() < most_majors; ++number) {
      const auto text = std::to_string(number);
      const bool is_known = std::ranges::count(majors, text, &Major::number) > 0;
      if (is_known && number == *first) break;
      if (number > *first && !inquiry.ask("/v" + text + path->rest, inquiry.current().text).succeeded()) break;
      if (!is_known) majors.push_back({text});
    }
  }
}

}  // namespace

void find_suite(Inquiry& inquiry) {
  for (const auto& suite : inquiry.suites) {
    const auto mark = mark_of(inquiry, suite);
    if (!mark) continue;
    inquiry.suite = &suite;
    inquiry.guessed(Topic::suite, fmt::format("that the API follows the rules of {}, since {}; if it does not, take "
                                              "'extends' out",
                                              suite.name, *mark));
    if (inquiry.selector() == nullptr) return;
    adopt_selectors(inquiry);
    adopt_spellings(inquiry);
    adopt_refusals(inquiry);
    adopt_discovery(inquiry);
    if (suite.promises.additions_reach_all) refuse_gated_additions(inquiry);
    if (!suite.majors.empty()) find_majors(inquiry);
    return;
  }
}

}  // namespace pinproof::harness::infer
