#pragma once

#include <map>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "contract/route.hpp"

namespace pinproof::mock {

/// Finds routes by path, in a time that does not grow with their number.
class RouteTable {
 public:
  /// The routes must outlive this.
  explicit RouteTable(const std::vector<Route>& routes);

  /// The routes of any method that fit this percent-encoded path. A literal segment comes before a parameter.
  std::vector<const Route*> at(std::string_view path) const;

 private:
  struct Branch {
    std::map<std::string, std::unique_ptr<Branch>, std::less<>> literals;
    std::unique_ptr<Branch> parameter;
    std::vector<const Route*> routes;

    void collect(std::span<const std::string_view> segments, std::vector<const Route*>& found) const;
  };
  Branch root_;
};

}  // namespace pinproof::mock
