#include "harness/writes/collection.hpp"

#include <algorithm>

#include <nlohmann/json.hpp>

#include "harness/scenario/links.hpp"
#include "harness/survey/arguments.hpp"

namespace pinproof::harness {
namespace {

std::optional<PreparedRequest> request_for_next_page(const TargetInfo& info, const Exchange& page) {
  auto call = call_at(info.contract, *page.intent.endpoint, page.intent.version.value_or(Version{}));
  call.key = page.key;
  try {
    return point_at_link(call, info, Send::Follow::possible_page, page) ? std::optional(prepare(info, call))
                                                                        : std::nullopt;
  } catch (const Skipped&) {
    return std::nullopt;
  }
}

}  // namespace

bool can_do(const TargetInfo& info, std::string_view resource, Endpoint::Operation operation) {
  return std::ranges::any_of(info.index.endpoints_of(resource), [&](const Endpoint* endpoint) {
    return endpoint->operation == operation && info.newest_live(*endpoint) && !info.skip_reasons.contains(endpoint);
  });
}

Collection::Collection(const TargetInfo& info, const Resource& resource, std::vector<std::string> parents,
                       Version version, std::string key)
    : info_(&info),
      resource_(&resource),
      parents_(std::move(parents)),
      version_(std::move(version)),
      key_(std::move(key)) {}

std::vector<PreparedRequest> Collection::requests(Endpoint::Operation operation,
                                                  const std::optional<std::string>& id) const {
  const auto& info = *info_;
  std::vector<PreparedRequest> requests;
  const auto add = [&](const Endpoint& endpoint, const Version& version) {
    const auto names = endpoint.path.parameters();
    // A create such as POST /articles/{id}/copy has parameters that the record's own path does not have.
    auto values = names.size() > (id ? 1 : 0) ? parents_ : std::vector<std::string>{};
    if (id) values.push_back(*id);
    if (values.size() != names.size()) return;
    auto call = call_at(info.contract, endpoint, version);
    call.key = key_;
    for (std::size_t i = 0; i < names.size(); ++i) call.arguments.push_back({names[i], values[i]});
    try {
      requests.push_back(prepare(info, call));
    } catch (const Skipped&) {
      return;
    }
  };
  for (const auto* endpoint : info.index.endpoints_of(resource_->name)) {
    if (endpoint->operation != operation) continue;
    const auto newest = info.newest_where(*endpoint, [&](const Version& version) {
      return info.is_live(*endpoint, version) && info.has_known_shapes(version) &&
             info.scope_of(version) == info.scope_of(version_);
    });
    if (newest) add(*endpoint, *newest);
    if (newest != version_ && info.is_live(*endpoint, version_)) add(*endpoint, version_);
  }
  return requests;
}

std::optional<Listing> Collection::list(Client& client, int most_pages) const {
  for (auto& first : requests(Endpoint::Operation::list, std::nullopt)) {
    Listing listing;
    std::optional<PreparedRequest> request = std::move(first);
    for (int pages = 0; pages < most_pages; ++pages) {
      const auto page = send_regardless(client, std::move(*request));
      // Some servers answer 404 past the last page.
      if (pages > 0 && page && page->status() == 404) return Listing{std::move(listing.records), true};
      if (!page || !page->succeeded() || !page->json || page->intent.endpoint == nullptr) break;
      const auto count = listing.records.size();
      for (auto& [id, record] : records_in(*info_, *page->intent.endpoint, *resource_, *page)) {
        listing.records.emplace(std::move(id), share(*record));
      }
      request = listing.records.size() > count ? request_for_next_page(*info_, *page) : std::nullopt;
      listing.is_complete = !request;
      if (!request || pages + 1 == most_pages) return listing;
    }
  }
  return std::nullopt;
}

std::optional<Exchange> Collection::read(Client& client, const std::string& id) const {
  std::optional<Exchange> last;
  for (auto& request : requests(Endpoint::Operation::read, id)) {
    last = send_regardless(client, std::move(request));
    if (!last || last->succeeded()) break;
  }
  return last;
}

}  // namespace pinproof::harness
