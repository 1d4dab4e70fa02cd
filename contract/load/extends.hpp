#pragma once

#include <string>
#include <vector>

#include "formats/document/document.hpp"

namespace pinproof::loader {

struct MergedDocument {
  /// A contract's document, merged over all the files that it extends.
  Node document;
  /// The built-in suite at the end of the chain of `extends`. Empty if there is none.
  std::string suite;
  /// The names of inherited endpoints that a null has removed from `routes`.
  std::vector<Node> removed_endpoints;
};

/// Follows `extends`, and checks the format version of each file.
MergedDocument resolve_extends(const Node& document);
/// Merges `over` into `base`, by the rules of `extends`.
Node merge_nodes(const Node& base, const Node& over);
/// A file of a built-in suite, if the suite exists.
std::optional<Node> suite_document(const std::string& suite, std::string_view file);
/// A hint for a name that is neither a suite nor a file. Empty if the name looks like a file path.
std::string suggest_suite(const std::string& name);

}  // namespace pinproof::loader
