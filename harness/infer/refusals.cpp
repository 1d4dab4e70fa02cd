#include <algorithm>

#include <fmt/core.h>

#include "formats/text.hpp"
#include "harness/infer/inquiry.hpp"
#include "harness/infer/standing.hpp"

namespace pinproof::harness::infer {
namespace {

/// Values that are no version, though a lenient parser may take them for one.
std::vector<std::string> near_misses(const Inquiry& inquiry) {
  const auto& scheme = inquiry.seen.versions.scheme;
  const auto good = inquiry.current().text;
  if (scheme.kind == Scheme::Kind::list) return {};
  if (scheme.kind == Scheme::Kind::date) return {good + "z", replace_all(good, "-", ""), good + "T00:00:00Z"};
  std::vector<std::string> values{good + "z", "0" + good, good + ".0.0"};
  if (scheme.parts() > 1) values.push_back(good.substr(0, good.rfind('.')));
  return values;
}

std::vector<std::string> versions_beyond(const Inquiry& inquiry) {
  const auto& scheme = inquiry.seen.versions.scheme;
  const auto [major, minor, patch] = inquiry.current().rank;
  std::vector values{far_version(inquiry)};
  if (scheme.parts() > 0) values.push_back(scheme.numbered(major + 1).text);
  if (scheme.parts() > 1) values.push_back(scheme.numbered(major, minor + 1).text);
  return values;
}

/// The routes that answer at the newest version, so that an error there is the version's doing.
std::vector<std::string> controls(const Inquiry& inquiry) {
  auto routes = inquiry.witnesses;
  std::erase_if(routes, [&](const std::string& it) { return !inquiry.ask(it, inquiry.current().text).succeeded(); });
  return routes.empty() ? std::vector{inquiry.witnesses.front()} : routes;
}

/// Sends the first value to every control and the others to one, and gives those that were served.
std::vector<std::string> try_bad_values(Inquiry& inquiry, ErrorKind kind, const std::vector<std::string>& values) {
  std::vector<std::string> served;
  for (const auto& value : values) {
    for (const auto& route : controls(inquiry)) {
      const auto& reply = inquiry.ask(route, value);
      if (reply.is_refused()) inquiry.refusals[kind].push_back(&reply);
      if (reply.succeeded() && (served.empty() || served.back() != value)) served.push_back(value);
      if (&value != &values.front()) break;
    }
  }
  return served;
}

void find_malformed(Inquiry& inquiry) {
  auto values = near_misses(inquiry);
  values.insert(values.begin(), nonsense);
  auto served = try_bad_values(inquiry, ErrorKind::malformed, values);
  if (served.empty()) return;
  for (auto& value : served) value = fmt::format("'{}'", value);
  inquiry.fault(Topic::refuse, fmt::format("what is no version is served, not refused: {}", join(served, ", ")));
}

void find_unsupported(Inquiry& inquiry) {
  const auto served = try_bad_values(inquiry, ErrorKind::unsupported, versions_beyond(inquiry));
  if (served.empty()) return;
  const bool refuses_nonsense = inquiry.best_answer(nonsense).is_refused();
  const auto echoed = inquiry.echoed(inquiry.best_answer(served.front()));
  auto& kinds = inquiry.seen.errors.kinds;
  if (refuses_nonsense && inquiry.seen.versions.supported.is_date_range()) {
    kinds[ErrorKind::unsupported].unspecified = true;
    inquiry.guessed(Topic::refuse, "that a date in the future is served on purpose");
  } else if (refuses_nonsense && echoed == inquiry.floor().text && !inquiry.refusals.contains(ErrorKind::unsupported)) {
    kinds[ErrorKind::unsupported].falls_forward = true;
    inquiry.guessed(Topic::refuse, "that an unknown version is served as the oldest on purpose");
  } else {
    inquiry.fault(Topic::refuse, fmt::format("{}, which the API does not have, is served", served.front()));
  }
}

void find_retired(Inquiry& inquiry) {
  const auto& retired = inquiry.seen.versions.retired;
  if (retired.empty()) return;
  const auto& reply = inquiry.best_answer(retired.back().text);
  if (reply.is_refused()) {
    inquiry.refusals[ErrorKind::retired] = {&reply};
  } else if (inquiry.echoed(reply) == inquiry.floor().text) {
    inquiry.seen.errors.kinds[ErrorKind::retired].falls_forward = true;
    inquiry.saw(Topic::refuse, fmt::format("{} is served as the oldest version", retired.back().text));
  } else {
    inquiry.seen.errors.kinds[ErrorKind::retired].unspecified = true;
    inquiry.saw(Topic::refuse, fmt::format("{} is served as a newer version", retired.back().text));
  }
}

/// To a contract, a word and a space before the version name one service among several.
void try_another_service(Inquiry& inquiry) {
  if (!inquiry.selector()->spelling.names_service()) return;
  const auto& alone = inquiry.best_answer(inquiry.current().text);
  auto probe = inquiry.probe(alone.probe.route, inquiry.current().text);
  probe.via.front().spelling.before.insert(0, "another-service 9.9, ");
  if (inquiry.prober.send(probe).looks_like(alone)) return;
  inquiry.unsure(Topic::select,
                 "a contract takes the word before the version for one service among several, in any case, and the API "
                 "does not; if that is as meant, give check --skip resolution/other-services-are-passed-over --skip "
                 "resolution/header-is-read-in-any-case");
}

}  // namespace

void find_spellings(Inquiry& inquiry) {
  auto& versions = inquiry.seen.versions;
  auto& scheme = versions.scheme;
  const auto current = inquiry.current().text;
  const auto route = controls(inquiry).front();
  const auto means_current = [&](const std::string& value) {
    const auto& reply = inquiry.ask(route, value);
    return reply.succeeded() && reply.looks_like(inquiry.ask(route, current));
  };
  // A spelling is one only where its like with a letter in it is refused.
  const auto is_spelling = [&](const std::string& value, const std::string& nonsense_like_it) {
    return means_current(value) && inquiry.ask(route, nonsense_like_it).is_refused();
  };
  const auto major = current.substr(0, current.find('.'));
  if (is_spelling("latest", nonsense)) {
    versions.aliases["latest"] = {VersionRef::Kind::current};
    inquiry.saw(Topic::versions, "'latest' stands for the newest");
  }
  if (scheme.parts() == 0) return;
  scheme.v_prefix = is_spelling("v" + current, "z" + current);
  scheme.ignore_patch = scheme.parts() == 2 && is_spelling(current + ".7", current + ".z");
  scheme.wildcards = scheme.parts() > 1 && is_spelling(major + ".x", major + ".z") && means_current("*");
}

void find_refusals(Inquiry& inquiry) {
  find_malformed(inquiry);
  find_unsupported(inquiry);
  find_retired(inquiry);
  try_another_service(inquiry);
}

}  // namespace pinproof::harness::infer
