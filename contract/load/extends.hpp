#pragma once

#include <string>
#include <vector>

#include "formats/json/document.hpp"

namespace pinproof::reading {

struct Inherited {
  /// A contract's document, laid over all that it extends.
  Node document;
  /// The built-in suite that its chain of `extends` comes to. Empty if there is none.
  std::string suite;
  /// The names of inherited endpoints that a null has removed from `routes`.
  std::vector<Node> removed_endpoints;
};

/// Checks the format's version of each file on the way.
Inherited with_inherited(const Node& document);
/// `over` merged into `base` as `extends` does it.
Node overlaid(const Node& base, const Node& over);
/// One of a built-in suite's files, if there is such a suite.
std::optional<Node> suite_document(const std::string& suite, std::string_view file);
/// For a name that is neither a suite nor a file: the suites, if it looks like one of them. Else empty.
std::string suggest_suite(const std::string& name);

}  // namespace pinproof::reading
