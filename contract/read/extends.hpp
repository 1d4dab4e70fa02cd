#pragma once

#include <string>

#include "formats/document.hpp"

namespace pinproof::reading {

/// A contract's document, laid over all that it extends. Checks the format's version of each file.
Node with_inherited(const Node& document);
/// The suite at the end of its chain of `extends`, which must be sound. Empty if there is none.
std::string suite_extended_by(const Node& document);
/// `over` merged into `base` as `extends` does it.
Node overlaid(const Node& base, const Node& over);
/// One of a built-in suite's files, if there is such a suite.
std::optional<Node> suite_document(const std::string& suite, std::string_view file);
/// For a name that is neither a suite nor a file: the suites, if it looks like one of them. Else empty.
std::string suggest_suite(const std::string& name);

}  // namespace pinproof::reading
