#pragma once

#include <map>
#include <string>
#include <vector>

#include "contract/contract.hpp"
#include "formats/json/document.hpp"

namespace pinproof::reading {

/// Adds routes to a contract, and finds them again however they are spelled. What it gives lasts until the next is
/// added.
class EndpointRegistry {
 public:
  explicit EndpointRegistry(Contract& contract);

  /// Refuses a route that would answer the same requests as another.
  Endpoint& add(Endpoint endpoint, const Node& node);
  /// For a route of a description, which the contract's author cannot mend.
  Endpoint& add_unchecked(Endpoint endpoint);
  /// Takes over the other's name and path, which may differ only in how they are spelled.
  void respell(Endpoint& endpoint, const Endpoint& other);
  void put_discovery_last();

  /// The route with that method, outline and prefix, or null.
  Endpoint* same_as(const Endpoint& endpoint);
  /// The route that a reference means, in any case of the method and with any names for its parameters. Or null.
  Endpoint* find(const Node& reference);
  /// Refuses a reference to no route.
  Endpoint& read_reference(const Node& reference);

 private:
  /// Those with the same method and outline, under any prefix.
  std::vector<Endpoint*> alike(const Endpoint& endpoint);

  Contract& contract_;
  std::map<std::string, std::vector<std::size_t>> positions_by_signature_;
};

}  // namespace pinproof::reading
