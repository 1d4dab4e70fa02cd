#pragma once

#include <span>
#include <string>
#include <string_view>

#include "formats/document/document.hpp"

namespace pinproof::harness {

/// A name that an earlier release used in scenario files. It still works.
struct Alias {
  std::string_view kind;
  std::string_view old_name;
  std::string_view name;
};

std::span<const Alias> all_aliases();

/// Returns `name` itself unless it is an old name of that kind.
std::string_view current_name(std::string_view kind, std::string_view name);
/// The same for a placeholder, which may have a field: "value.refusal" gives "value.error".
std::string current_placeholder(std::string_view name);
/// The mapping with its old keys renamed. Throws InputError if it has a key under both names.
Node with_current_keys(const Node& mapping, std::string_view kind);

}  // namespace pinproof::harness
