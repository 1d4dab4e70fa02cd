#pragma once

#include <deque>
#include <span>
#include <vector>

#include "harness/requests/exchange.hpp"
#include "harness/runner/plan.hpp"

namespace pinproof::harness {

/// The responses that the cases of one endpoint have had, so that a later case need not ask again. The second time that
/// a case sends a request, it gets the second response, so a fault that shows only on a repeat still shows.
class SharedReads {
 public:
  struct Read {
    Exchange exchange;
    /// The watchers have counted the response.
    bool is_watched = false;
  };

  /// Starts a case, to which every stored response is new.
  void rewind();
  /// The first response to this request that the current case has not had. Null if the request must be sent.
  Read* take(const HttpRequest& request);
  /// Keeps a response that the current case has had. Returns null if it is not worth sharing.
  Read* keep(const Exchange& exchange);
  void clear() { *this = {}; }

 private:
  struct Entry {
    Read read;
    bool is_taken = true;
  };

  std::deque<Entry> entries_;
  std::size_t bytes_ = 0;
};

/// The cases in the order in which they run. Those that share the reads of one endpoint form a group, and every other
/// case is a group by itself. One thread runs a whole group, so a response is shared only while it is recent.
std::vector<std::vector<const Case*>> group_by_shared_reads(std::span<const Case* const> cases);

}  // namespace pinproof::harness
