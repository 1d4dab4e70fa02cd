#pragma once

#include <optional>
#include <string>
#include <vector>

#include "harness/writes/collection.hpp"
#include "harness/writes/mark.hpp"

namespace pinproof::harness {

/// One create request, and what can be proved about the record that it made.
///
/// A 2xx and an id prove nothing: a get-or-create gives someone else's id, and a 202 gives a job's. A record is ours if
/// its id was not seen before the create, and it has the mark that was sent. docs/writes.md has the whole rule.
class Creation {
 public:
  enum class State {
    /// No answer yet, or one that leaves open whether a record was made.
    unknown,
    /// The server made nothing.
    nothing,
    /// The server answered with a record that was there before.
    existing,
    /// A record can be read at the id, and nothing proves that it is ours.
    unproved,
    ours,
  };

  /// Looks at the collection before the request goes out. Throws Skipped if it would overwrite a record.
  /// A scenario of the user's may repeat the values of an existing record on purpose; `is_builtin` ones never do.
  Creation(const TargetInfo& info, Client& client, Collection collection, const PreparedRequest& request,
           MarkedBody marked, bool is_builtin);

  /// Works out which record the request made. Null stands for a request that got no response.
  void take_answer(const Exchange* response);
  /// Looks once more for a record that has not shown up.
  void search_again();

  State state() const { return state_; }
  bool is_answered() const { return !outcome_.empty(); }
  const Collection& collection() const { return collection_; }
  /// May be empty, unless a record was found.
  const std::string& id() const { return id_; }
  /// Whether the list could show a record that has the mark.
  bool is_searchable() const { return before_ && !marked_.words.empty(); }
  /// For a record of ours: whether the list shows it now.
  bool is_listed() const;
  /// For a record that is not proved to be ours: what may be on the target, and how to find it.
  std::string describe_doubt() const;

 private:
  bool was_seen_before(const std::string& id) const;
  bool mark_proves(const Json& record) const;
  /// False if the target did not answer, so that waiting is of no use.
  bool search();
  void search_list(const Listing& after);

  const TargetInfo* info_;
  Client* client_;
  Collection collection_;
  MarkedBody marked_;
  std::string request_line_;
  int pages_;
  std::optional<Listing> before_;
  Instant sent_at_;
  /// Of the create's response; 0 if there was none.
  int status_ = 0;
  std::string outcome_;
  std::string id_;
  State state_ = State::unknown;
};

}  // namespace pinproof::harness
