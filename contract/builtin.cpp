#include "contract/builtin.hpp"

#include "formats/text/collect.hpp"
#include "formats/text/text.hpp"

namespace pinproof {

std::optional<std::string_view> builtin_text(std::string_view path) {
  const auto files = builtin_files();
  const auto* file = find_by(files, path, &BuiltinFile::path);
  return file != nullptr ? std::optional(file->text) : std::nullopt;
}

std::vector<std::string> suite_names() {
  std::vector<std::string> names;
  for (const auto& file : builtin_files()) {
    const auto parts = split(file.path, '/');
    if (parts.size() == 3 && parts[0] == "suites" && parts[2] == "contract.yaml") names.emplace_back(parts[1]);
  }
  return names;
}

}  // namespace pinproof
