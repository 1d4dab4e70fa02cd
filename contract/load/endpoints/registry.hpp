#pragma once

#include <map>
#include <string>
#include <vector>

#include "contract/contract.hpp"
#include "formats/document/document.hpp"

namespace pinproof::loader {

/// Adds endpoints to a contract, and finds them by method and path. Adding an endpoint invalidates earlier results.
class EndpointRegistry {
 public:
  explicit EndpointRegistry(Contract& contract);

  /// Rejects an endpoint that would match the same requests as an existing one.
  Endpoint& add(Endpoint endpoint, const Node& node);
  /// For an endpoint from an OpenAPI document, which the contract's author may be unable to fix.
  Endpoint& add_unchecked(Endpoint endpoint);
  /// Copies the name and path of `other`, which must have the same signature.
  void copy_name_and_path(Endpoint& endpoint, const Endpoint& other);
  void put_discovery_last();

  /// The endpoint with the same signature and path prefix, or null.
  Endpoint* find_equivalent(const Endpoint& endpoint);
  /// The endpoint that a reference names, or null. Ignores the method's case and the names of parameters.
  Endpoint* find(const Node& reference);
  /// Like `find`, but rejects an unknown endpoint.
  Endpoint& read_reference(const Node& reference);

 private:
  /// The endpoints with the same signature, under any path prefix.
  std::vector<Endpoint*> with_same_signature(const Endpoint& endpoint);

  Contract& contract_;
  std::map<std::string, std::vector<std::size_t>> positions_by_signature_;
};

}  // namespace pinproof::loader
