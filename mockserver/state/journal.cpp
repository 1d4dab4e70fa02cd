#include "mockserver/state/journal.hpp"

#include <fmt/core.h>

#include "formats/http/url.hpp"
#include "formats/text/collect.hpp"
#include "formats/text/text.hpp"
#include "mockserver/state/redaction.hpp"

namespace pinproof::mock {
namespace {

constexpr std::size_t max_target_bytes = 1000;
constexpr std::size_t max_word_bytes = 60;

}  // namespace

JournalEntry journal_entry(const Call& call, const Outcome& outcome) {
  const Trace& trace = outcome.trace;
  JournalEntry entry{.time = call.now,
                     .method = shortened(call.request->method, max_word_bytes),
                     .target = shortened(redacted_target(call, trace.routing), max_target_bytes),
                     .status = outcome.drop ? 0 : outcome.response.status};
  if (trace.endpoint != nullptr) entry.endpoint = trace.endpoint->name;
  if (trace.caller.key) entry.key = trace.caller.key->name;
  if (trace.resolution.sent_by != nullptr) {
    entry.sent_version = shortened(redacted_text(call, trace.resolution.sent), max_word_bytes);
  }
  if (!trace.resolution.version_error) {
    entry.version = trace.resolution.version.text;
    entry.source = trace.resolution.source();
  }
  if (trace.problem) entry.error = trace.problem->kind;
  return entry;
}

std::string log_line(const JournalEntry& entry) {
  auto line = fmt::format("{} {} {}", percent_encode(entry.method), entry.target,
                          entry.status == 0 ? "dropped" : std::to_string(entry.status));
  if (entry.error) line += " " + name_of(*entry.error);
  if (entry.sent_version && *entry.sent_version != entry.version) {
    line += " sent=" + percent_encode(*entry.sent_version, "*,");
  }
  if (!entry.version.empty()) line += fmt::format(" version={} ({})", entry.version, entry.source);
  if (!entry.key.empty()) line += " key=" + entry.key;
  return line;
}

void Journal::add(JournalEntry entry) {
  const std::scoped_lock lock(mutex_);
  entry.number = ++added_;
  if (entries_.size() == capacity) entries_.pop_front();
  entries_.push_back(std::move(entry));
}

Journal::Excerpt Journal::read(const std::function<bool(const JournalEntry&)>& wanted) const {
  const std::scoped_lock lock(mutex_);
  return {filter(entries_, wanted), added_ - entries_.size()};
}

void Journal::clear() {
  const std::scoped_lock lock(mutex_);
  entries_.clear();
  added_ = 0;
}

std::string* RequestFilter::part(std::string_view name) {
  if (name == "method") return &method;
  if (name == "path") return &path;
  if (name == "route") return &endpoint;
  if (name == "key") return &key;
  return name == "version" ? &version : nullptr;
}

bool RequestFilter::matches(const JournalEntry& request) const {
  const auto fits = [](const std::string& wanted, const std::string& got) { return wanted.empty() || wanted == got; };
  return fits(to_upper(method), request.method) && fits(endpoint, request.endpoint) && fits(key, request.key) &&
         fits(version, request.version) &&
         (path.empty() || glob_matches(path, percent_decode(path_of(request.target))));
}

}  // namespace pinproof::mock
