#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>

#include "formats/json/document.hpp"

namespace pinproof::openapi {

struct Target {
  Node node;
  /// The last token of the pointer, or the file's name without its extension.
  std::string name;
};

/// Follows `$ref` within a file and to files named relative to it, reading each once. Nothing is fetched.
/// Not safe to share between threads.
class References {
 public:
  /// Saves reading a file again that is already loaded.
  void remember(const Node& root);
  /// The whole document that `node` is part of.
  const Node& root_of(const Node& node);

  /// `reference` is the value of a `$ref`. Nothing if it is a URL; throws InputError if it leads nowhere.
  const std::optional<Target>& follow(const Node& reference);
  /// What `node` stands for after every `$ref`, or itself if it has none.
  std::optional<Node> resolve(Node node);

  /// The URLs that `follow` has met.
  const std::set<std::string>& unfetched() const { return unfetched_; }

 private:
  /// `hops` counts the references that have led to this one.
  const std::optional<Target>& follow(const Node& reference, int hops);
  std::optional<Node> resolve(Node node, int hops);
  std::optional<Target> locate(const Node& reference, int hops);
  Target descend(const Node& root, const Pointer& pointer, const Node& reference, int hops);
  const Node& file_at(const std::string& path);
  /// `name` is an `$id`, or an `$anchor` after a `#`.
  const Node* named_within(const Node& root, const std::string& name);

  std::map<std::string, Node> files_;
  std::map<std::shared_ptr<const Source>, Node> roots_;
  std::map<std::pair<std::shared_ptr<const Source>, std::string>, std::optional<Target>> targets_;
  /// By the identity of the root that they are within.
  std::map<const void*, std::map<std::string, Node>> names_;
  std::set<std::string> unfetched_;
};

/// The value of the node's `$ref`, or null. A property that is called `$ref` is not one.
const Node* reference_in(const Node& node);

}  // namespace pinproof::openapi
