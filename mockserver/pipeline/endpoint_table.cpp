#include "mockserver/pipeline/endpoint_table.hpp"

#include "formats/http/url.hpp"
#include "formats/text/text.hpp"

namespace pinproof::mock {

EndpointTable::EndpointTable(const std::vector<Endpoint>& endpoints) {
  for (const auto& endpoint : endpoints) {
    Branch* branch = &root_;
    for (const auto segment : split(endpoint.path.text, '/')) {
      const bool is_parameter = !PathTemplate{std::string(segment)}.parameters().empty();
      auto& next = is_parameter ? branch->parameter : branch->literals[std::string(segment)];
      if (!next) next = std::make_unique<Branch>();
      branch = next.get();
    }
    branch->endpoints.push_back(&endpoint);
  }
}

std::vector<const Endpoint*> EndpointTable::at(std::string_view path) const {
  std::vector<const Endpoint*> found;
  root_.collect(split(path, '/'), found);
  return found;
}

void EndpointTable::Branch::collect(std::span<const std::string_view> segments,
                                    std::vector<const Endpoint*>& found) const {
  if (segments.empty()) {
    found.insert(found.end(), endpoints.begin(), endpoints.end());
    return;
  }
  const auto literal = literals.find(percent_decode(segments.front()));
  if (literal != literals.end()) literal->second->collect(segments.subspan(1), found);
  if (parameter && !segments.front().empty()) parameter->collect(segments.subspan(1), found);
}

}  // namespace pinproof::mock
