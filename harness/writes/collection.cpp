#include "harness/writes/collection.hpp"

#include <algorithm>
#include <ranges>

#include <nlohmann/json.hpp>

#include "harness/scenario/links.hpp"
#include "harness/survey/arguments.hpp"

namespace pinproof::harness {
namespace {

std::optional<Seen> answer_to(Client& client, Outgoing outgoing) {
  auto answer = client.send_regardless(outgoing.request);
  if (!answer.response) return std::nullopt;
  return seen_from(std::move(outgoing), std::move(*answer.response));
}

std::optional<Outgoing> request_for_next_page(const Facts& facts, const Seen& page) {
  auto call = call_at(facts.contract, *page.intent.route, page.intent.version.value_or(Version{}));
  call.key = page.key;
  try {
    return aim_at_link(call, facts, Send::Follow::next_page, page) ? std::optional(prepare(facts, call)) : std::nullopt;
  } catch (const Skipped&) {
    return std::nullopt;
  }
}

}  // namespace

bool can_do(const Facts& facts, std::string_view resource, Route::Operation operation) {
  return std::ranges::any_of(facts.index.routes_of(resource), [&](const Route* route) {
    return route->operation == operation && facts.newest_live(*route) && !facts.obstacles.contains(route);
  });
}

Collection::Collection(const Facts& facts, const Resource& resource, std::vector<std::string> parents, Version version,
                       std::string key)
    : facts_(&facts),
      resource_(&resource),
      parents_(std::move(parents)),
      version_(std::move(version)),
      key_(std::move(key)) {}

std::vector<Outgoing> Collection::requests(Route::Operation operation, const std::optional<std::string>& id) const {
  const auto& facts = *facts_;
  std::vector<Outgoing> requests;
  const auto add = [&](const Route& route, const Version& version) {
    const auto names = route.path.parameters();
    // A create such as POST /articles/{id}/copy has parameters that the record's own path lacks.
    auto values = names.size() > (id ? 1 : 0) ? parents_ : std::vector<std::string>{};
    if (id) values.push_back(*id);
    if (values.size() != names.size()) return;
    auto call = call_at(facts.contract, route, version);
    call.key = key_;
    for (std::size_t i = 0; i < names.size(); ++i) call.arguments.push_back({names[i], values[i]});
    try {
      requests.push_back(prepare(facts, call));
    } catch (const Skipped&) {
      return;
    }
  };
  for (const auto* route : facts.index.routes_of(resource_->name)) {
    if (route->operation != operation) continue;
    auto versions = std::views::reverse(facts.selectable(route));
    const auto newest = std::ranges::find_if(versions, [&](const Version& version) {
      return facts.is_live(*route, version) && facts.is_described(version) &&
             facts.scope_of(version) == facts.scope_of(version_);
    });
    if (newest != versions.end()) add(*route, *newest);
    if ((newest == versions.end() || *newest != version_) && facts.is_live(*route, version_)) add(*route, version_);
  }
  return requests;
}

std::optional<Listing> Collection::list(Client& client, int most_pages) const {
  for (auto& first : requests(Route::Operation::list, std::nullopt)) {
    Listing listing;
    std::optional<Outgoing> request = std::move(first);
    for (int pages = 0; request && pages < most_pages; ++pages) {
      const auto page = answer_to(client, std::move(*request));
      if (!page || !page->response.succeeded() || !page->json || page->intent.route == nullptr) break;
      for (auto& [id, record] : records_in(*facts_, *page->intent.route, *resource_, *page)) {
        listing.emplace(std::move(id), share(*record));
      }
      request = request_for_next_page(*facts_, *page);
      if (!request || pages + 1 == most_pages) return listing;
    }
  }
  return std::nullopt;
}

std::optional<Seen> Collection::read(Client& client, const std::string& id) const {
  std::optional<Seen> last;
  for (auto& request : requests(Route::Operation::read, id)) {
    last = answer_to(client, std::move(request));
    if (!last || last->response.succeeded()) break;
  }
  return last;
}

}  // namespace pinproof::harness
