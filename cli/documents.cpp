#include "cli/documents.hpp"

#include <filesystem>

#include <fmt/core.h>

#include "contract/load/load.hpp"
#include "formats/document/document.hpp"
#include "reports/printable.hpp"

namespace pinproof::cli {
namespace {

/// A contract may have the key `openapi` too, but never `paths` or `info`. A pipe cannot be read a second time.
bool is_openapi_file(const std::string& path) {
  if (std::error_code error; !std::filesystem::is_regular_file(path, error)) return false;
  const auto root = load_document(path);
  const auto has = [&](std::string_view key) { return root.find(key) != nullptr; };
  return !has("pinproof") && (has("openapi") || has("swagger")) && (has("paths") || has("info"));
}

Contract contract_of_document(const std::string& path) {
  const auto draft = inference::draft_from_openapi({{path}}, std::filesystem::path(path).parent_path().string(), {});
  auto contract = parse_contract(path + " as a contract", draft.text);
  // The draft is in no file, so no report may name it or point at its lines.
  contract.name = path;
  contract.sections.clear();
  contract.versions.place = {};
  print_guesses(draft.guesses);
  return contract;
}

}  // namespace

inference::DocumentFile document_file(const std::string& argument) {
  const auto equals = argument.find('=');
  std::error_code error;
  if (equals == std::string::npos || argument.find('/') < equals || std::filesystem::exists(argument, error)) {
    return {argument};
  }
  if (equals == 0 || equals + 1 == argument.size()) {
    throw InputError("--openapi takes FILE or VERSION=FILE, as in --openapi 1.0=old.yaml 2.0=new.yaml");
  }
  return {argument.substr(equals + 1), argument.substr(0, equals)};
}

Contract load_contract_or_document(const std::string& name) {
  try {
    return load_contract(name);
  } catch (const InputError&) {
    if (!is_openapi_file(name)) throw;
  }
  return contract_of_document(name);
}

void print_guesses(const std::vector<std::string>& guesses) {
  for (const auto& guess : guesses) fmt::print(stderr, "guessed  {}\n", guess);
}

void print_omitted_operations(const Contract& contract) {
  for (const auto& operation : contract.omitted) {
    fmt::print(stderr, "omitted  {}\n", reports::printable(fmt::format("{}: {}", operation.name, operation.reason)));
  }
}

}  // namespace pinproof::cli
