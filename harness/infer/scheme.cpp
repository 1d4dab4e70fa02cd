#include <algorithm>

#include "harness/infer/inquiry.hpp"
#include "harness/infer/mentions.hpp"
#include "harness/infer/standing.hpp"

namespace pinproof::harness::infer {
namespace {

/// The route on which the good value was found.
std::string route_that_answers(const Inquiry& inquiry) {
  const auto answers = [&](const Trail& trail) { return inquiry.ask(trail.target, inquiry.good_value).succeeded(); };
  const auto tells = [&](const Trail& trail) {
    return answers(trail) &&
           !inquiry.ask(trail.target, inquiry.good_value).looks_like(inquiry.ask(trail.target, nonsense));
  };
  const auto best = std::ranges::find_if(inquiry.trails, tells);
  const auto found = best != inquiry.trails.end() ? best : std::ranges::find_if(inquiry.trails, answers);
  return (found != inquiry.trails.end() ? *found : inquiry.trails.front()).target;
}

/// Also settles whether a `v` belongs to the selector.
void choose_scheme(Inquiry& inquiry, const std::string& route) {
  auto& good = inquiry.good_value;
  const auto& bad = inquiry.ask(route, nonsense);
  auto known = inquiry.known;
  for (const auto& more : {inquiry.told, bad.versions(), inquiry.ask(route, good).versions(), {good}}) {
    add_new(known, more);
  }
  inquiry.told = known;

  // A server may take 1 for 1.0, and tell of 1.1 only once it has been asked properly.
  const auto is_finer = [&](const std::string& word) {
    return scheme_of(good) == Scheme::Kind::major && scheme_of(word) == Scheme::Kind::major_minor &&
           !word.ends_with(".0") && bad.is_refused() && inquiry.ask(route, word).succeeded();
  };
  if (const auto finer = std::ranges::find_if(known, is_finer); finer != known.end()) good = *finer;

  const auto is_served_name = [&](const std::string& word) {
    return scheme_of(word).value_or(Scheme::Kind::list) == Scheme::Kind::list && inquiry.ask(route, word).succeeded() &&
           (word == good || !inquiry.ask(route, word).looks_like(bad)) && word != "latest";
  };
  auto& kind = inquiry.seen.versions.scheme.kind;
  kind = std::ranges::any_of(known, is_served_name) ? Scheme::Kind::list : scheme_of(good).value_or(Scheme::Kind::list);
  if (kind == Scheme::Kind::list || good == without_v(good)) return;
  const bool works_without = inquiry.ask(route, without_v(good)).looks_like(inquiry.ask(route, good));
  if (!works_without || inquiry.selector()->kind == Selector::Kind::path) {
    inquiry.seen.selectors.front().spelling.before += 'v';
  }
  good = without_v(good);
}

void choose_witnesses(Inquiry& inquiry) {
  constexpr std::size_t most_witnesses = 4;
  const auto answers = [&](const std::string& route) { return inquiry.ask(route, inquiry.good_value).succeeded(); };
  std::vector<std::string> routes;
  for (const auto& trail : inquiry.trails) {
    const bool needs_none = inquiry.ask_without_version(trail.target).succeeded() && !answers(trail.target) &&
                            inquiry.ask(trail.target, nonsense).status() == 404;
    if (!ignores_versions(inquiry, trail.target) && !needs_none) routes.push_back(trail.target);
    if (routes.size() >= most_witnesses && std::ranges::any_of(routes, answers)) break;
  }
  if (std::ranges::none_of(routes, answers)) routes = {route_that_answers(inquiry)};
  std::ranges::stable_partition(routes, answers);
  routes.resize(std::min(routes.size(), most_witnesses));
  inquiry.witnesses = routes;
}

}  // namespace

void find_scheme(Inquiry& inquiry) {
  if (inquiry.selector() == nullptr) {
    auto& versions = inquiry.seen.versions;
    versions.scheme = {.kind = Scheme::Kind::list, .names = {"any"}};
    versions.supported.listed = {*versions.scheme.parse("any")};
    return;
  }
  choose_scheme(inquiry, route_that_answers(inquiry));
  choose_witnesses(inquiry);
}

}  // namespace pinproof::harness::infer
