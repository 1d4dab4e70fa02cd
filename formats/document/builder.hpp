#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "formats/document/document.hpp"

// Internal to the YAML and JSON parsers. Other code includes document.hpp.
namespace pinproof {

/// With max_file_size and max_json_depth, these bound the memory that a file takes and the work of any walk over it.
/// A key counts as a value.
constexpr std::size_t max_written_values = 5'000'000;
constexpr std::size_t max_alias_values = 1'000'000;

/// Builds nodes from a parser's events, and makes the checks that YAML and JSON share.
class DocumentBuilder {
 public:
  void open(Node::Kind kind, Place place, std::string anchor = {});
  void close();
  void scalar(std::string text, bool quoted, Place place, const std::string& anchor = {});
  void alias(const std::string& anchor, const Place& place);

  std::vector<Node> take_documents() { return std::move(documents_); }

 private:
  /// The size of a value with every alias expanded.
  struct Extent {
    std::size_t values = 1;
    std::size_t depth = 0;
  };
  struct Anchored {
    Node node;
    Extent extent;
  };
  struct Collection {
    Node::Kind kind;
    Place place;
    std::string anchor;
    Extent extent;
    std::vector<Node> items;
    std::vector<Member> members;
    std::optional<Node> key;
  };

  bool expects_key() const;
  void check_depth(std::size_t added, const Place& place) const;
  void add(Node node, Extent extent, const std::string& anchor);

  std::vector<Collection> open_;
  std::map<std::string, Anchored> anchors_;
  std::size_t values_ = 0;
  std::size_t aliased_values_ = 0;
  std::vector<Node> documents_;
};

/// Converts byte offsets to lines and columns. Offsets must not decrease, which keeps the total time linear.
class PlaceFinder {
 public:
  explicit PlaceFinder(std::shared_ptr<const Source> source) : place_{std::move(source), 1, 1} {}
  const Place& advance_to(std::size_t offset);

 private:
  Place place_;
  std::size_t offset_ = 0;
};

std::vector<Node> parse_yaml_source(const std::shared_ptr<const Source>& source);

struct JsonParseResult {
  std::vector<Node> documents;
  /// Formatted for the user. Not thrown, because the text may still be valid YAML.
  std::optional<std::string> syntax_error;
};
JsonParseResult parse_json_source(const std::shared_ptr<const Source>& source);

}  // namespace pinproof
