#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace pinproof {

/// A file of suites/ or scenarios/, compiled in so that the program runs from anywhere.
struct BuiltinFile {
  std::string_view path;  ///< "suites/railway/rules.yaml".
  std::string_view text;
};

/// Sorted by path.
std::span<const BuiltinFile> builtin_files();
std::optional<std::string_view> builtin_text(std::string_view path);
std::vector<std::string> suite_names();

}  // namespace pinproof
