#pragma once

#include <map>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "contract/endpoint.hpp"

namespace pinproof::mock {

/// Finds routes by path, in a time that does not grow with their number.
class EndpointTable {
 public:
  /// The routes must outlive this.
  explicit EndpointTable(const std::vector<Endpoint>& endpoints);

  /// The routes of any method that fit this percent-encoded path. A literal segment comes before a parameter.
  std::vector<const Endpoint*> at(std::string_view path) const;

 private:
  struct Branch {
    std::map<std::string, std::unique_ptr<Branch>, std::less<>> literals;
    std::unique_ptr<Branch> parameter;
    std::vector<const Endpoint*> endpoints;

    void collect(std::span<const std::string_view> segments, std::vector<const Endpoint*>& found) const;
  };
  Branch root_;
};

}  // namespace pinproof::mock
