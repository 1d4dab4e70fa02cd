#include <algorithm>
#include <set>

#include <fmt/core.h>

#include "harness/infer/history.hpp"
#include "harness/infer/inquiry.hpp"

namespace pinproof::harness::infer {
namespace {

const Reply& plain_answer(const Inquiry& inquiry, const Trail& trail) {
  return inquiry.ask_without_version(trail.target);
}

/// The routes that answer at some version and have a say in which versions there are.
std::vector<const Trail*> telling_trails(const Inquiry& inquiry) {
  std::vector<const Trail*> trails;
  for (const auto& trail : inquiry.trails) {
    const bool tells = std::ranges::count(inquiry.witnesses, trail.target) > 0 || !trail.changes.empty();
    if (tells && trail.newest_success() != nullptr) trails.push_back(&trail);
  }
  return trails;
}

std::optional<Version> echoed_default(const Inquiry& inquiry, const std::vector<const Trail*>& trails) {
  for (const auto* trail : trails) {
    const auto& reply = plain_answer(inquiry, *trail);
    const auto version = inquiry.seen.versions.scheme.parse(inquiry.echoed(reply).value_or(""));
    if (!version || !inquiry.seen.versions.supported.contains(*version, inquiry.today())) continue;
    if (reply.status() != trail->at(*version).status()) continue;
    const bool is_newest = inquiry.echoed(trail->at(inquiry.current())) == version->text;
    return is_newest && inquiry.seen.echo->shows_inflection ? inquiry.current() : version;
  }
  return std::nullopt;
}

/// The versions at which every route answers as it does without one, the likeliest default first.
std::vector<Version> lookalikes(const Inquiry& inquiry, const std::vector<const Trail*>& trails) {
  std::set<Version> sampled;
  for (const auto* trail : trails) {
    for (const auto& sample : trail->samples) sampled.insert(sample.version);
  }
  std::vector versions(sampled.begin(), sampled.end());
  std::erase_if(versions, [&](const Version& version) {
    return std::ranges::any_of(
        trails, [&](const Trail* trail) { return answers_differ(plain_answer(inquiry, *trail), trail->at(version)); });
  });
  std::ranges::stable_partition(versions,
                                [&](const Version& it) { return it == inquiry.floor() || it == inquiry.current(); });
  return versions;
}

void add_default(Inquiry& inquiry, const Version& version, bool is_certain) {
  using Kind = VersionRef::Kind;
  const auto kind =
      version == inquiry.floor() ? Kind::floor : (version == inquiry.current() ? Kind::current : Kind::exact);
  inquiry.seen.selectors.push_back({.kind = Selector::Kind::fallback, .version = {kind, version}});
  if (is_certain) return inquiry.saw(Topic::select, "a request with no version is served at " + version.text);
  inquiry.guessed(Topic::select, fmt::format("that a request with no version is served at {}; a --route that differs "
                                             "at each version would settle it",
                                             version.text));
}

void note_missing(Inquiry& inquiry, const std::vector<const Trail*>& trails) {
  for (const auto* trail : trails) {
    const auto& reply = plain_answer(inquiry, *trail);
    if (reply.is_refused()) {
      inquiry.refusals[ErrorKind::missing].push_back(&reply);
    } else if (!reply.is_crash()) {
      inquiry.seen.errors.kinds[ErrorKind::missing].unspecified = true;
      inquiry.saw(Topic::refuse, fmt::format("a missing version gets {}", reply.status()));
    }
  }
}

bool is_exempt(const Inquiry& inquiry, const Trail& trail) {
  if (!plain_answer(inquiry, trail).succeeded() || !trail.changes.empty()) return false;
  if (trail.newest_success() == nullptr || inquiry.seen.selector(Selector::Kind::fallback) == nullptr) return true;
  if (inquiry.echoed(plain_answer(inquiry, trail)) || inquiry.prober.requests() >= Prober::most_requests - 10) {
    return false;
  }
  return inquiry.seen.echo ||
         (inquiry.best_answer(nonsense).is_refused() && inquiry.ask(trail.target, nonsense).succeeded());
}

}  // namespace

void find_default(Inquiry& inquiry) {
  const auto trails = telling_trails(inquiry);
  const auto is_served = [&](const Trail* trail) { return plain_answer(inquiry, *trail).succeeded(); };
  if (const auto echoed = echoed_default(inquiry, trails)) {
    add_default(inquiry, *echoed, true);
  } else if (std::ranges::none_of(trails, is_served)) {
    note_missing(inquiry, trails);
  } else if (const auto versions = lookalikes(inquiry, trails); !versions.empty()) {
    add_default(inquiry, versions.front(), versions.size() == 1);
  } else {
    inquiry.seen.errors.kinds[ErrorKind::missing].unspecified = true;
    inquiry.unsure(Topic::select,
                   "a request with no version is served, but not as any version that was found; if the "
                   "default is another, name it with --known VERSION");
    return;
  }
  for (auto& trail : inquiry.trails) {
    trail.versioned = !is_exempt(inquiry, trail);
    if (!trail.versioned) inquiry.guessed(Topic::routes, fmt::format("that {} is exempt from versions", trail.name()));
  }
}

}  // namespace pinproof::harness::infer
