#pragma once

#include <string>

#include "contract/contract.hpp"

namespace pinproof {

/// The changes and deprecations that affect a client that upgrades from one version to another, as Markdown.
std::string changelog(const Contract& contract, const Version& from, const Version& to);

}  // namespace pinproof
