#include "mockserver/route_table.hpp"

#include "formats/text.hpp"
#include "formats/url.hpp"

namespace pinproof::mock {

RouteTable::RouteTable(const std::vector<Route>& routes) {
  for (const auto& route : routes) {
    Branch* branch = &root_;
    for (const auto segment : split(route.path.text, '/')) {
      const bool is_parameter = !PathTemplate{std::string(segment)}.parameters().empty();
      auto& next = is_parameter ? branch->parameter : branch->literals[std::string(segment)];
      if (!next) next = std::make_unique<Branch>();
      branch = next.get();
    }
    branch->routes.push_back(&route);
  }
}

std::vector<const Route*> RouteTable::at(std::string_view path) const {
  std::vector<const Route*> found;
  root_.collect(split(path, '/'), found);
  return found;
}

void RouteTable::Branch::collect(std::span<const std::string_view> segments, std::vector<const Route*>& found) const {
  if (segments.empty()) {
    found.insert(found.end(), routes.begin(), routes.end());
    return;
  }
  const auto literal = literals.find(percent_decode(segments.front()));
  if (literal != literals.end()) literal->second->collect(segments.subspan(1), found);
  if (parameter && !segments.front().empty()) parameter->collect(segments.subspan(1), found);
}

}  // namespace pinproof::mock
