#include "contract/read/extends.hpp"

#include <algorithm>
#include <array>
#include <filesystem>
#include <vector>

#include <fmt/core.h>

#include "contract/builtin.hpp"
#include "contract/read/values.hpp"
#include "formats/text.hpp"

namespace pinproof::reading {
namespace {

constexpr std::int64_t contract_format = 1;

/// Whether the mapping at this place is one value, such as a schema or a body, of which a blend would mean nothing.
bool is_replaced_whole(const Pointer& at) {
  static constexpr std::array wholes{"auth",
                                     "errors/schema",
                                     "discovery/body",
                                     "resources/*/schema",
                                     "resources/*/request_schema",
                                     "resources/*/defaults",
                                     "resources/*/examples/*",
                                     "routes/*/schema",
                                     "routes/*/request_schema",
                                     "routes/*/body",
                                     "parameters/*",
                                     "mock/error_body",
                                     "mock/secret_claims",
                                     "mock/errors/*/body"};
  return std::ranges::any_of(
      wholes, [&](std::string_view whole) { return std::ranges::equal(split(whole, '/'), at.tokens, glob_matches); });
}

Node overlaid_at(const Node& base, const Node& over, const Pointer& at) {
  if (!base.is_mapping() || !over.is_mapping() || is_replaced_whole(at)) return over;
  std::vector<Member> members(base.members().begin(), base.members().end());
  for (const auto& member : over.members()) {
    const auto& name = member.key.text();
    const auto old = std::ranges::find_if(members, [&](const Member& other) { return other.key.text() == name; });
    if (old == members.end()) {
      members.push_back(member);
    } else if (member.value.is_null()) {
      members.erase(old);
    } else {
      *old = {member.key, overlaid_at(old->value, member.value, at / name)};
    }
  }
  return Node::mapping(std::move(members), over.place());
}

void check_format(const Node& document) {
  if (!document.is_mapping()) document.fail("this is not a contract", "a contract starts with 'pinproof: 1'");
  if (document.find("pinproof") == nullptr && (given(document, "openapi") || given(document, "swagger"))) {
    document.fail("this is an OpenAPI description, not a contract", "'pinproof init --openapi' makes one from it");
  }
  const Node& format = required(document, "pinproof", "a contract starts with 'pinproof: 1'");
  const auto number = parse_digits(format.text());
  if (number > contract_format) {
    format.fail(
        fmt::format("this contract is in format {}, and this pinproof reads format {}", *number, contract_format),
        "upgrade pinproof");
  }
  if (number != contract_format) format.fail("'pinproof' is the version of the file's format", "write 1");
}

std::filesystem::path identity_of_file(const std::filesystem::path& path) {
  std::error_code error;
  auto canonical = std::filesystem::weakly_canonical(path, error);
  return error ? path : canonical;
}

Node inherit(const Node& document, std::vector<std::filesystem::path> heirs) {
  check_format(document);
  const Node* extends = given(document, "extends");
  if (extends == nullptr) return document;
  const auto& name = read_line(*extends);
  if (const auto rules = suite_document(name, "rules.yaml")) return overlaid(inherit(*rules, {}), document);

  const auto path = read_file_path(*extends);
  if (std::error_code error; !std::filesystem::is_regular_file(path, error)) {
    const auto suites = suggest_suite(name);
    extends->fail(fmt::format("there is no suite or file '{}'", name),
                  suites.empty() ? "a path is relative to this file" : suites);
  }
  heirs.push_back(identity_of_file(document.place().source->name));
  if (std::ranges::count(heirs, identity_of_file(path)) > 0) {
    extends->fail("this file extends itself", fmt::format("'{}' leads back here", name));
  }
  return overlaid(inherit(load_document(path.string()), std::move(heirs)), document);
}

}  // namespace

Node with_inherited(const Node& document) { return inherit(document, {}); }

std::string suite_extended_by(const Node& document) {
  const Node* extends = given(document, "extends");
  if (extends == nullptr) return {};
  if (std::ranges::count(suite_names(), extends->text()) > 0) return extends->text();
  return suite_extended_by(load_document(read_file_path(*extends).string()));
}

Node overlaid(const Node& base, const Node& over) { return overlaid_at(base, over, {}); }

std::optional<Node> suite_document(const std::string& suite, std::string_view file) {
  auto path = fmt::format("suites/{}/{}", suite, file);
  const auto text = builtin_text(path);
  if (!text) return std::nullopt;
  return parse_document(std::move(path), std::string(*text));
}

std::string suggest_suite(const std::string& name) {
  return name.find_first_of("./\\") == std::string::npos ? suggest(name, suite_names()) : "";
}

}  // namespace pinproof::reading
