#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace pinproof::reports {

/// How many bytes at the start of the text are UTF-8 that a terminal shows and does not act on.
std::size_t printable_length(std::string_view text);

/// One line, with control characters and those that reorder text spelled out: `\n`, `\x1b`, `\u202e`.
std::string printable(std::string_view text);
/// A printable, double-quoted scalar that YAML reads back as the same text.
std::string yaml_string(std::string_view text);

}  // namespace pinproof::reports
