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

  /// The call, ready to go. Throws Skipped if it cannot be made, writes without leave, or could not be undone.
  Outgoing permit(const Call& call) const;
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
