#pragma once

#include <optional>
#include <string>

#include "contract/contract.hpp"

namespace pinproof::harness::infer {

// Parts of a contract as its file has them, each on one line.

std::string spell(Scheme::Kind kind);
std::string spell(const VersionRef& reference);
std::string spell(const Selector& selector);
std::string spell(const Echo& echo);
std::string spell(const ErrorPromise& promise);
std::string spell(const Auth& auth);
std::string spell(const Change& change);
std::string spell(const Deprecation& deprecation);
std::string spell(const Lifecycle& lifecycle);
/// Empty if there is none.
std::string spell(const std::optional<Spot>& spot);

}  // namespace pinproof::harness::infer
