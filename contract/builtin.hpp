#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace pinproof {

/// A file from suites/, scenarios/ or compat/, compiled in so that the program needs no data folder.
struct BuiltinFile {
  std::string_view path;  ///< "suites/railway/rules.yaml".
  std::string_view text;
};

/// Sorted by path.
std::span<const BuiltinFile> builtin_files();
std::optional<std::string_view> builtin_text(std::string_view path);
std::vector<std::string> suite_names();

}  // namespace pinproof
