#pragma once

#include <optional>
#include <string>
#include <vector>

#include "formats/json/pointer.hpp"
#include "formats/text/collect.hpp"

namespace pinproof::harness {

/// A line for each violation of a schema or mismatch of a shape: "/id is missing".
template <typename Problem>
std::vector<std::string> lines_of(const std::vector<Problem>& problems) {
  return collect(problems, [](const Problem& each) { return pointer_label(each.at) + ' ' + each.problem; });
}

/// The reason for a skip, if the pointer finds nothing because it leads through an empty list.
std::optional<std::string> empty_list_before(const Json& body, const Pointer& pointer);

}  // namespace pinproof::harness
