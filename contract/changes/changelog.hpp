#pragma once

#include <string>

#include "contract/contract.hpp"

namespace pinproof {

/// As Markdown, what a client meets that moves from one version up to another, and what is going away around it.
std::string changelog(const Contract& contract, const Version& from, const Version& to);

}  // namespace pinproof
