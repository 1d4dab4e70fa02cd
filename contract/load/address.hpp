#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "contract/contract.hpp"
#include "formats/json/document.hpp"

namespace pinproof::reading {

/// A path as a contract writes it, with its version's prefix understood.
struct Address {
  /// For a route's name. A prefix that was written with the selector's placeholder is left out.
  std::string written;
  PathTemplate path;
  std::optional<std::string> only_under;
};

/// "get /a?b=c", taken apart.
struct WrittenEndpoint {
  /// In upper case.
  std::string method;
  std::string path;
  std::vector<Field> query;

  std::string name() const { return method + " " + path; }
};

WrittenEndpoint read_written_endpoint(const Node& node);
/// `text` is the path within `node`. The path of an exempt route has no selector's prefix, whatever it looks like.
Address read_address(const Node& node, std::string_view text, const Contract& contract, bool versioned = true);
/// As many segments of the path as the prefix has.
std::string_view leading_segments(std::string_view path, std::string_view prefix);
/// The method and the path without the names of its parameters, so that two ways to write one endpoint are equal.
std::string signature_of(const Endpoint& endpoint);
/// What paths that differ only in a version's number have in common.
std::string without_digits(std::string path);

Endpoint endpoint_at(std::string method, const Address& address, const Place& place, const Contract& contract);
/// The route that "GET /a?b=c" declares, with every default.
Endpoint read_endpoint_name(const Node& node, const Contract& contract, bool versioned = true);

const std::string& read_resource_reference(const Node& reference, const Contract& contract);
/// A resource's name, or a mapping from pointers to such names.
std::vector<NestedResource> read_nested(const Node& node, const Contract& contract);
/// Applies the `auth` and `optional` that a route or a resource may have.
void read_access(const Node& details, const Contract& contract, Endpoint& endpoint);

}  // namespace pinproof::reading
