#include <algorithm>

#include "contract/versions/version.hpp"

namespace pinproof {
namespace {

std::optional<Version> parse_listed(const Scheme& scheme, std::string_view text) {
  const auto name = std::ranges::find(scheme.names, text);
  if (name == scheme.names.end()) return std::nullopt;
  return Version{{name - scheme.names.begin(), 0, 0}, *name};
}

std::vector<MalformedVersion> malformed_names(const std::string& newest, const std::string& /*oldest*/) {
  return {{"trailing-letter", newest + "z", true}};
}

}  // namespace

const SchemeKind list_scheme{
    .name = "list", .form = "a listed name", .is_listed = true, .parse = parse_listed, .malformed = malformed_names};

}  // namespace pinproof
