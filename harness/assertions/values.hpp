#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formats/json/pointer.hpp"

namespace pinproof::harness {

/// A line for each violation of a schema or mismatch of a shape: "/id is missing".
template <typename Flaw>
std::vector<std::string> lines_of(const std::vector<Flaw>& flaws) {
  std::vector<std::string> lines;
  lines.reserve(flaws.size());
  for (const auto& flaw : flaws) lines.push_back(pointer_label(flaw.at) + ' ' + flaw.problem);
  return lines;
}

/// If the pointer finds nothing because a list on its way is empty: the reason to give for the skip.
std::optional<std::string> empty_list_before(const Json& body, const Pointer& pointer);

}  // namespace pinproof::harness
