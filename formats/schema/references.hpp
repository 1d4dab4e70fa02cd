#pragma once

#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <utility>

#include "formats/schema/schema.hpp"
#include "formats/schema/scopes.hpp"

namespace pinproof {

struct ReferenceTarget {
  Node node;
  /// The last token of the pointer, the anchor, or the file's name without its extension.
  std::string name;
};

/// What to do about a `$ref` whose target does not exist.
enum class OnDanglingReference { throw_error, record };

/// Resolves `$ref` within a file and to other local files. Reads each file once, and never fetches a URL.
/// Not thread-safe.
class References {
 public:
  /// For an OpenAPI document. Many real documents are slightly invalid, so an `$id` or `$anchor` matches anywhere in
  /// its file, and a pointer may pass through other references.
  References() = default;
  References(json_schema::Dialect dialect, OnDanglingReference on_dangling)
      : dialect_(dialect), on_dangling_(on_dangling) {}
  /// For the JSON Schema at `root`. `$id` and `$schema` have the scope that the specification gives them. A pointer is
  /// looked up in the schema, and then in the file around it. A schema that is not from a file cannot refer to files.
  References(const Node& root, SchemaFiles& files) : files_(files), scopes_(std::in_place, root) {}
  References(const References&) = delete;
  References& operator=(const References&) = delete;

  /// Registers a file that is already parsed.
  void add_file(const Node& root);
  const Node& root_of(const Node& node);
  /// `reference` is the value of a `$ref`. Returns nothing for a URL. If the target does not exist, throws
  /// InputError, or records the reference and returns nothing. `hops` counts the references that were followed before
  /// this one.
  const std::optional<ReferenceTarget>& follow(const Node& reference, int hops = 0);
  /// Follows a chain of references to its end. A node without a `$ref` resolves to itself.
  std::optional<Node> resolve(Node node, int hops = 0);
  const std::set<std::string>& unfetched() const { return unfetched_; }
  /// The text of each recorded reference without a target, and a place where it is written.
  const std::map<std::string, Place>& dangling() const { return dangling_; }
  /// A schema of an OpenAPI document, without the keywords that the document's version ignores next to a `$ref`.
  /// The same schema always gives the same node.
  Node without_ignored_keywords(const Node& schema);

  // These two need the constructor for a JSON Schema.
  json_schema::Scopes& scopes() { return *scopes_; }
  /// The target of the schema's `$ref`. Throws InputError, for a URL too.
  Node target_of(const Node& schema);

 private:
  /// `schema` contains the reference. It is null in an OpenAPI document.
  std::optional<ReferenceTarget> locate(const Node& reference, const Node* schema, int hops);
  const Node* find_resource(const Node& reference, const Node* schema, const std::string& address);
  /// `name` is an `$id`, or `#` and an `$anchor`.
  const Node* find_anywhere(const Node& root, const std::string& name);
  const std::vector<Node>& read_schema_file(const std::string& path, const Node& reference, const Source* loaded);
  Node find_through_references(Node node, const Pointer& pointer, const Node& reference, int hops);
  Node find_in_schema(const Node& resource, const Pointer& pointer, const Node& reference, bool is_local);

  SchemaFiles own_files_;
  SchemaFiles& files_ = own_files_;
  std::optional<json_schema::Scopes> scopes_;
  std::map<std::shared_ptr<const Source>, Node> roots_;
  std::map<std::pair<std::shared_ptr<const Source>, std::string>, std::optional<ReferenceTarget>> targets_;
  /// The index that `find_anywhere` builds for each root.
  std::map<const void*, std::map<std::string, Node>> names_;
  std::set<std::string> unfetched_;
  std::map<std::string, Place> dangling_;
  json_schema::Dialect dialect_ = json_schema::Dialect::mixed;
  OnDanglingReference on_dangling_ = OnDanglingReference::throw_error;
  /// Each schema as written, which keeps its address in use, and without its ignored keywords.
  std::map<const void*, std::pair<Node, Node>> stripped_;
};

/// The value of the node's `$ref`, or null. A property that is named `$ref` is not a reference.
const Node* reference_in(const Node& node);

}  // namespace pinproof
