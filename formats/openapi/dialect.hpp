#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/openapi/openapi.hpp"

// Internal to the OpenAPI reader. Other code includes openapi.hpp.
namespace pinproof::openapi {

/// Reads the parts of a document that differ between Swagger 2.0 and OpenAPI 3.
class Dialect {
 public:
  Dialect(Node root, References& references) : root_(std::move(root)), references_(references) {}
  virtual ~Dialect() = default;

  /// `owners` is the operation, its path item and the root. The first of them that lists servers wins.
  virtual std::vector<Server> servers(const std::vector<Node>& owners) const = 0;
  virtual Parameter parameter(const Node& node, std::string name, std::string in) const = 0;
  /// `parameters` are all of the operation's, as written.
  virtual std::optional<Body> body(const Node& operation, const std::vector<Node>& parameters) const = 0;
  virtual std::vector<Content> response_contents(const Node& operation, const Node& response) const = 0;
  virtual SecurityScheme security_scheme(const std::string& name) const = 0;

  /// The value of `key`, after following any `$ref`. A null node if the key is missing or refers to a URL.
  Node child(const Node& node, std::string_view key) const;
  /// Follows any `$ref`. Also limits the total size, since references can expand a small document enormously.
  Node resolved(const Node& node) const;

 protected:
  const Node& root() const { return root_; }

 private:
  Node root_;
  References& references_;
  mutable std::size_t values_read_ = 0;
};

std::unique_ptr<Dialect> swagger_dialect(const Node& root, References& references);
std::unique_ptr<Dialect> openapi3_dialect(const Node& root, References& references);

/// Reads the keys of a parameter that are the same in both dialects.
Parameter common_parameter(const Node& node, std::string name, std::string in);
Server server_at(std::string url, const Place& place);
/// The authorization, token and refresh URLs, as far as they are given.
std::vector<std::string> flow_urls(const Node& flow);

}  // namespace pinproof::openapi
