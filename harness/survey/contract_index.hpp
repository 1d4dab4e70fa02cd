#pragma once

#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "contract/contract.hpp"

namespace pinproof::harness {

/// Look-ups that every request needs, and that must not cost more as the contract grows. Lists are in its order.
class ContractIndex {
 public:
  /// The contract must outlive this.
  explicit ContractIndex(const Contract& the_contract);

  const Contract& contract;

  /// By its name as `plain_endpoint_name` reads it, with or without the prefix of a path selector. Or null.
  const Endpoint* endpoint(std::string_view name) const;
  /// The routes, of any method, that this percent-encoded path fits.
  std::vector<const Endpoint*> endpoints_at(std::string_view path) const;
  std::span<const Endpoint* const> endpoints_of(std::string_view resource) const;
  /// Some route of the major that the path lies under, or null.
  const Endpoint* endpoint_in_major_of(std::string_view path) const;
  /// Those that name this route or resource as their owner.
  std::span<const Change* const> changes_of(std::string_view owner) const;

 private:
  PathTree paths_;
  std::map<std::string, const Endpoint*> endpoints_;
  std::map<std::string_view, std::vector<const Endpoint*>> endpoints_by_resource_;
  std::map<const Major*, const Endpoint*> endpoint_by_major_;
  std::map<std::string_view, std::vector<const Change*>> changes_by_owner_;
};

/// "GET /café" for "get  /caf%C3%A9": what all ways to write a route's name have in common.
std::string plain_endpoint_name(std::string_view name);

}  // namespace pinproof::harness
