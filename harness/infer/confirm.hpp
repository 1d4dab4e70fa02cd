#pragma once

#include <span>
#include <string>
#include <vector>

#include "harness/infer/leads.hpp"

namespace pinproof::harness::infer {

/// One request in which each of the leads carries the value.
const Reply& send_by(const Inquiry& inquiry, const std::string& route, std::span<const Lead> leads,
                     const std::string& value);

/// Adopts the lead as the API's selector if one of the values makes a route answer, and answer otherwise than nonsense
/// does. Says whether it did.
bool confirm(Inquiry& inquiry, const Lead& lead, const std::vector<std::string>& routes,
             const std::vector<std::string>& values);

}  // namespace pinproof::harness::infer
