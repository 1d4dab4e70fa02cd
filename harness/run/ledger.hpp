#pragma once

#include <optional>
#include <string>
#include <vector>

#include "harness/survey/facts.hpp"
#include "harness/wire/seen.hpp"

namespace pinproof::harness {

/// Keeps a case from writing what it may not, and deletes what it has created.
class Ledger {
 public:
  explicit Ledger(const Facts& facts) : facts_(facts) {}

  /// Throws Skipped for a write that is not allowed, or a creation that could not be undone.
  void permit(const Call& call) const;
  /// Takes note of a creation or a deletion. Gives the id of a new record.
  std::optional<std::string> record(const Seen& seen);
  /// Deletes what is left, newest first, even if the run is over. Gives a note for each record that remains.
  std::vector<std::string> clean_up(Client& client);

 private:
  const Route* removal_for(const Route& create) const;

  const Facts& facts_;
  std::vector<Call> removals_;
  std::vector<std::string> notes_;
};

}  // namespace pinproof::harness
