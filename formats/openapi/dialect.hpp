#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/openapi/openapi.hpp"

// For the reader only. Other code wants openapi.hpp.
namespace pinproof::openapi {

/// The parts of a description that Swagger 2.0 and OpenAPI 3 spell differently.
class Dialect {
 public:
  Dialect(Node root, References& references) : root_(std::move(root)), references_(references) {}
  virtual ~Dialect() = default;

  /// `owners` runs from an operation out to the root; the innermost that names servers wins.
  virtual std::vector<Server> servers(const std::vector<Node>& owners) const = 0;
  virtual Parameter parameter(const Node& node, std::string name, std::string in) const = 0;
  /// `parameters` are all of the operation's, as written.
  virtual std::optional<Body> body(const Node& operation, const std::vector<Node>& parameters) const = 0;
  virtual std::vector<Content> response_contents(const Node& operation, const Node& response) const = 0;
  virtual SecurityScheme security_scheme(const std::string& name) const = 0;

  /// What stands under `key`, through any `$ref`. A null if there is nothing, or only a URL.
  Node child(const Node& node, std::string_view key) const;
  /// Every part that is read comes through here, so this also refuses a description that references blow up.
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

/// What both dialects say of a parameter in the same words.
Parameter plain_parameter(const Node& node, std::string name, std::string in);
Server server_at(std::string url, const Place& place);
/// The authorization, token and refresh URLs, as far as they are given.
std::vector<std::string> flow_urls(const Node& flow);

}  // namespace pinproof::openapi
