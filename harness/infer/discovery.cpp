#include <algorithm>

#include <fmt/core.h>

#include "harness/infer/inquiry.hpp"
#include "harness/infer/spots.hpp"

namespace pinproof::harness::infer {
namespace {

/// A contract promises that discovery answers at every version, with the echo.
bool answers_at_both_ends(const Inquiry& inquiry, const std::string& route) {
  if (inquiry.selector()->kind == Selector::Kind::path) {
    return !inquiry.seen.echo || inquiry.echoed(inquiry.ask_without_version(route));
  }
  return std::ranges::all_of(std::vector{inquiry.floor(), inquiry.current()}, [&](const Version& version) {
    const auto& reply = inquiry.ask(route, version.text);
    return reply.succeeded() && (!inquiry.seen.echo || inquiry.echoed(reply));
  });
}

Route route_of_document(const Inquiry& inquiry, const std::string& path) {
  Route route{.name = "GET " + path, .path = {path}};
  route.needs_key = !inquiry.prober.send({.route = path, .credential = Probe::Credential::none}).succeeded();
  route.versioned = inquiry.selector()->kind != Selector::Kind::path && inquiry.ask(path, nonsense).is_refused();
  return route;
}

}  // namespace

void find_discovery(Inquiry& inquiry) {
  for (const auto* document : inquiry.documents) {
    const auto [floor, current, supported] = range_spots_in(inquiry, *document);
    if (!floor && !current && !supported) continue;
    const auto& path = document->probe.route;
    inquiry.saw(Topic::discovery, fmt::format("GET {} tells the versions", path));
    if (!answers_at_both_ends(inquiry, path)) {
      inquiry.unsure(Topic::discovery, "it does not take a version as the other routes do, so it is left out");
      continue;
    }
    inquiry.seen.routes = {route_of_document(inquiry, path)};
    inquiry.seen.discovery = {.route = "GET " + path, .current = current, .floor = floor, .supported = supported};
    if (inquiry.trails.size() > 1 && inquiry.selector()->kind != Selector::Kind::path) {
      std::erase_if(inquiry.trails, [&](const Trail& trail) { return trail.target == path; });
    }
    return;
  }
}

}  // namespace pinproof::harness::infer
