#pragma once

#include <string>
#include <vector>

#include "harness/infer/inquiry.hpp"

namespace pinproof::harness::infer {

/// A selector that the API may have.
struct Lead {
  Selector selector;
  /// What points to it: "Vary names it".
  std::string reason;
};

/// Those that the target's answers to requests with no version point to.
std::vector<Lead> leads_in_replies(const Inquiry& inquiry);
/// Those of the built-in suites, and the names that many APIs use.
std::vector<Lead> well_known_leads(const Inquiry& inquiry);

}  // namespace pinproof::harness::infer
