#pragma once

#include <deque>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "harness/writes/creation.hpp"

namespace pinproof::harness {

/// What the built-in checks of a run have learned about writing, by the name of the resource. They write one at a time.
struct WriteHistory {
  /// How much of an example may have the mark, once a create has succeeded.
  std::map<std::string, Mark::Reach> accepted_reach;
  /// Why no more records are created.
  std::map<std::string, std::string> obstacles;
};

/// The writes of one case. It lets a write through only to a record that the case is proved to have created, and
/// deletes those records afterwards.
class Ledger {
 public:
  /// The mark goes into the examples of a built-in scenario. A user's scenario is sent as it is written.
  Ledger(const TargetInfo& info, Client& client, Mark mark, bool is_builtin, WriteHistory& history);

  /// The call, ready to go, and with any parents that it needs created. Throws Skipped if it may not be sent.
  /// Each request that this returns must next be given to `record`, in order, or else end the case.
  PreparedRequest admit(Call call);
  /// Takes note of an answer. For a create, gives what is known of the record.
  const Creation* record(const Exchange& exchange);
  /// For a case that ends early: takes back the writes that were admitted and never went out.
  void forget_unsent();
  /// Sends a request of `finally`, even if the run is over. Throws Skipped.
  void send_finally(const Call& call);
  /// Deletes what is left, newest first, even if the run is over. Gives a note for each record that may remain.
  std::vector<std::string> clean_up();

  /// The newest example of what the endpoint creates, as a built-in scenario sends it. May be null.
  SharedJson marked_example(const Endpoint* endpoint) const;
  bool has_written() const { return has_written_; }
  /// Whether the body of the latest create had the mark.
  bool has_marked_create() const { return has_marked_create_; }
  /// After `clean_up`: whether running the case again could not pile up records.
  bool is_clean() const { return is_clean_; }

 private:
  struct Deletion {
    /// The versions at which a DELETE was answered.
    std::vector<Version> tried;
    /// What came of the last DELETE: empty if none was sent.
    std::string outcome;
    /// The last DELETE may have been carried out, or may yet be, so no other is sent.
    bool is_pending = false;
    bool is_done = false;

    /// Null stands for no response.
    void note(const PreparedRequest& request, const HttpResponse* response);
  };
  struct Entry {
    Creation creation;
    Deletion deletion;
  };

  void track(const PreparedRequest& prepared, const Endpoint* endpoint, const std::vector<std::string>& values,
             MarkedBody marked);
  void aim_at_own_records(Call& call);
  std::vector<std::string> create_parents(const Endpoint& endpoint, const std::string& key);
  MarkedBody mark_body(Call& call) const;
  void require_own_target(const PreparedRequest& prepared, const Endpoint& endpoint,
                          const std::vector<std::string>& values);
  Entry* owned(std::string_view resource, std::span<const std::string> values);
  /// True if the record is gone.
  bool delete_record(Entry& entry);
  static std::string describe_leftover(const Entry& entry);
  bool is_gone(const Entry& entry);

  const TargetInfo& info_;
  Client& client_;
  WriteHistory& history_;
  Mark mark_;
  bool is_builtin_;
  std::deque<Entry> entries_;
  std::optional<std::vector<std::string>> own_parents_;
  /// The writes that no entry keeps track of, until they get an answer that is not a gateway error.
  std::vector<std::string> open_writes_;
  /// How to take back each write that was admitted while the client had sent `writes_before_`.
  std::vector<std::function<void()>> undo_;
  int writes_before_ = 0;
  bool has_written_ = false;
  bool has_marked_create_ = false;
  bool is_clean_ = true;
};

}  // namespace pinproof::harness
