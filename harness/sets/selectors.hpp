#pragma once

#include <string>
#include <string_view>

#include "contract/contract.hpp"

namespace pinproof::harness {

/// What scenarios call a selector: its kind, or "kind:name" where the contract has several of that kind.
std::string selector_name(const Contract& contract, const Selector& selector);
/// Null if there is none. A kind alone means the first of that kind.
const Selector* find_selector(const Contract& contract, std::string_view name);

}  // namespace pinproof::harness
