#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "contract/contract.hpp"
#include "formats/http/http.hpp"

// How each kind of selector carries a version in a request, there and back. `check`, `snapshot` and `init` all go by
// it.

namespace pinproof::harness {

/// These two call the selector's SelectorWriter.
void carry_version(HttpRequest& request, const Selector& selector, std::string_view value);
std::vector<std::string> versions_carried(const HttpRequest& request, const Selector& selector,
                                          const std::optional<std::string>& in_path);

/// What scenarios call a selector: its kind, or "kind:name" where the contract has several of that kind.
std::string selector_name(const Contract& contract, const Selector& selector);
/// Null if there is none. A kind alone means the first of that kind.
const Selector* find_selector(const Contract& contract, std::string_view name);

}  // namespace pinproof::harness
