#pragma once

#include <optional>
#include <string>

#include "contract/contract.hpp"

namespace pinproof::inference {

// Parts of a contract as its file has them, each on one line.

std::string serialize(const VersionRef& reference);
std::string serialize(const Selector& selector);
std::string serialize(const Echo& echo);
std::string serialize(const ErrorPromise& promise);
std::string serialize(const Auth& auth);
std::string serialize(const Change& change);
std::string serialize(const Deprecation& deprecation);
std::string serialize(const Lifecycle& lifecycle);
/// Empty if there is none.
std::string serialize(const std::optional<FieldLocation>& location);

}  // namespace pinproof::inference
