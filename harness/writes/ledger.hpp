#pragma once

#include <deque>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "harness/writes/creation.hpp"

namespace pinproof::harness {

/// What the built-in checks have learned about writes, by resource name. They write one at a time, so no lock is
/// needed.
struct WriteHistory {
  /// Which fields had the mark in the first create that succeeded.
  std::map<std::string, Mark::Reach> accepted_reach;
  /// Why no more records are created.
  std::map<std::string, std::string> skip_reasons;
};

/// Tracks the writes of one case. Allows a write only to a record that the case is proved to have created, and deletes
/// those records afterwards.
class Ledger {
 public:
  /// The mark goes into the examples of a built-in scenario. A user's scenario is sent as it is written.
  Ledger(const TargetInfo& info, Client& client, Mark mark, bool is_builtin, WriteHistory& history);

  /// Prepares the call, and creates any parents that it needs. Throws Skipped if the call is not allowed. The caller
  /// must pass the response of each request to `record`, in order, or else end the case.
  PreparedRequest admit(Call call);
  /// Registers a response. For a create, returns what is known about the record.
  const Creation* record(const Exchange& exchange);
  /// For a case that ends early: forgets the writes that were admitted but never sent.
  void forget_unsent();
  /// Sends a request of `finally`, even if the run is over. Throws Skipped.
  void send_finally(const Call& call);
  /// Deletes the remaining records, newest first, even after the run has stopped. Returns a note for each that may
  /// remain.
  std::vector<std::string> clean_up();

  /// The newest example of what the endpoint creates, as a built-in scenario sends it. May be null.
  SharedJson marked_example(const Endpoint* endpoint) const;
  bool has_written() const { return has_written_; }
  /// Whether the body of the latest create had the mark.
  bool has_marked_create() const { return has_marked_create_; }
  /// After `clean_up`: whether the case can run again without leaving more and more records.
  bool is_clean() const { return is_clean_; }

 private:
  struct Deletion {
    /// The versions at which a DELETE was answered.
    std::vector<Version> tried;
    /// The result of the last DELETE, for messages. Empty if none was sent.
    std::string outcome;
    /// The last DELETE may have been carried out, or may yet be, so no other is sent.
    bool is_pending = false;
    bool is_done = false;

    /// `response` is null if there was none.
    void note(const PreparedRequest& request, const HttpResponse* response);
  };
  struct Entry {
    Creation creation;
    Deletion deletion;
    /// An action was sent to the record, and may have copied it.
    bool had_action = false;
  };
  /// The state before the writes that were admitted since the client last sent a write.
  struct Checkpoint {
    int writes_sent = -1;
    std::size_t entries = 0;
    std::size_t open_writes = 0;
    std::map<Entry*, Deletion> deletions;
  };

  void track(const PreparedRequest& prepared, const Endpoint* endpoint, const std::vector<std::string>& values,
             MarkedBody marked);
  PreparedRequest admit_put_create(Call call);
  void track_creation(const PreparedRequest& prepared, Collection collection, MarkedBody marked,
                      std::string put_id = {});
  /// False unless the action moves the record to another resource.
  bool track_action(const PreparedRequest& prepared, const Endpoint& action, Entry& entry);
  void set_checkpoint();
  void point_at_own_records(Call& call);
  void point_at_own_parents(Call& call);
  std::vector<std::string> create_parents(const Endpoint& endpoint, const std::string& key);
  MarkedBody mark_body(Call& call) const;
  void require_own_target(const PreparedRequest& prepared, const Endpoint& endpoint,
                          const std::vector<std::string>& values);
  Entry* owned(std::string_view resource, std::span<const std::string> values);
  /// True if the record is gone.
  bool delete_record(Entry& entry);
  /// Tries each version that has not been tried, until one accepts the DELETE. Returns whether the record is gone.
  bool send_deletes(Entry& entry);
  static std::string describe_leftover(const Entry& entry);
  static void note_copies(const Entry& entry, std::vector<std::string>& notes);
  bool is_gone(const Entry& entry);
  bool is_not_found(const Entry& entry);

  const TargetInfo& info_;
  Client& client_;
  WriteHistory& history_;
  Mark mark_;
  bool is_builtin_;
  std::deque<Entry> entries_;
  std::optional<std::vector<std::string>> own_parents_;
  /// The writes that have no entry. Each is removed when it gets a response that is not a gateway error.
  std::vector<std::string> open_writes_;
  Checkpoint checkpoint_;
  bool has_written_ = false;
  bool has_marked_create_ = false;
  bool is_clean_ = true;
};

}  // namespace pinproof::harness
