#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "mockserver/pipeline/call.hpp"

namespace pinproof::mock {

/// The headers and the body of a request, cut to a limit. Only the API keys are redacted, because the rest of the
/// masking is too slow for every request. So use `masked_headers` and `masked_body`.
struct RequestContent {
  /// Lines of "name:value".
  std::string headers;
  std::string body;
  bool is_truncated = false;

  Headers masked_headers(const Call& call) const;
  std::string masked_body() const;
};

RequestContent content_of_request(const Call& call);

/// One request, with secrets redacted. A string that does not apply is empty.
struct JournalEntry {
  /// Counts from 1 since the last reset.
  std::uint64_t number = 0;
  Instant time;
  std::string method;
  std::string target;
  std::string endpoint;
  std::string key;
  std::optional<std::string> sent_version;
  /// Empty after a version error.
  std::string version;
  std::string source;
  /// 0 if the connection was dropped.
  int status = 0;
  std::optional<ErrorKind> error;
  /// For a request that matches no endpoint: the most similar endpoint.
  std::string nearest;
  /// Set by `Journal::read`, unless `Journal::contents_kept` newer requests have come.
  std::shared_ptr<const RequestContent> content;
};

JournalEntry journal_entry(const Call& call, const Outcome& outcome);
/// "GET /widgets 200 version=1.1 (header) key=default".
std::string log_line(const JournalEntry& entry);

/// Matches requests, in the journal or as they arrive. An empty part matches every request.
struct RequestFilter {
  std::string method;
  /// A glob over the decoded path, with any prefix and without the query.
  std::string path;
  std::string endpoint;
  std::string key;
  /// The version that is served.
  std::string version;

  /// Null if no part has that name.
  std::string* part(std::string_view name);
  bool matches(const JournalEntry& request) const;
};

/// The latest requests. Thread-safe.
class Journal {
 public:
  static constexpr std::size_t capacity = 10'000;
  static constexpr std::size_t contents_kept = 1000;

  struct Excerpt {
    /// Oldest first.
    std::vector<JournalEntry> entries;
    /// How many old requests were dropped to make room.
    std::uint64_t forgotten = 0;
  };

  void add(const JournalEntry& entry, const RequestContent& content);
  Excerpt read(const std::function<bool(const JournalEntry&)>& wanted) const;
  void clear();

 private:
  mutable std::mutex mutex_;
  /// Rings, in which a new request reuses the memory of an old one. Freeing another thread's memory is slow.
  std::deque<JournalEntry> entries_;
  std::deque<RequestContent> contents_;
  std::uint64_t added_ = 0;
};

}  // namespace pinproof::mock
