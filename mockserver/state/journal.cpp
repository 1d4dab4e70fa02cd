#include "mockserver/state/journal.hpp"

#include <fmt/format.h>

#include "formats/http/multipart.hpp"
#include "formats/http/url.hpp"
#include "formats/text/collect.hpp"
#include "formats/text/text.hpp"
#include "mockserver/state/redaction.hpp"
#include "reports/redaction/masking/mask.hpp"
#include "reports/redaction/redact.hpp"

namespace pinproof::mock {
namespace {

constexpr std::size_t max_target_bytes = 1000;
constexpr std::size_t max_word_bytes = 60;
constexpr std::size_t max_header_bytes = std::size_t{8} << 10U;
constexpr std::size_t max_body_bytes = std::size_t{32} << 10U;

/// A multipart body is shown as a form, in which a field with a credential can be recognised and masked.
std::string readable_body(const Call& call) {
  const auto type = call.request->headers.get("Content-Type").value_or("");
  if (!is_multipart_type(type)) return redacted_text(call, call.request->body);
  const auto parts = parse_multipart(type, call.request->body).value_or(std::vector<FormPart>());
  return format_query(collect(parts, [&](const FormPart& part) {
    const auto value = redacted_text(call, part.filename.value_or(std::string(part.content)));
    return Field{part.name, reports::mask_credentials(shortened(value, max_body_bytes))};
  }));
}

}  // namespace

RequestContent content_of_request(const Call& call) {
  constexpr std::size_t usual_header_bytes = 500;
  RequestContent content;
  content.headers.reserve(usual_header_bytes);
  for (const auto& [name, value] : call.request->headers.lines) {
    if (content.headers.size() + name.size() + value.size() > max_header_bytes) {
      content.is_truncated = true;
    } else {
      content.headers.append(name).append(":").append(value).append("\n");
    }
  }
  content.headers = call.state->keys.read()->redact(std::move(content.headers));
  if (!call.request->body.empty()) {
    // Redacted before it is cut, so that no part of a secret is left at the end.
    const auto body = readable_body(call);
    content.is_truncated = content.is_truncated || body.size() > max_body_bytes;
    content.body = shortened(body, max_body_bytes);
  }
  return content;
}

Headers RequestContent::masked_headers(const Call& call) const {
  Headers masked;
  for (const auto line : split(headers, '\n')) {
    const auto name = line.substr(0, line.find(':'));
    if (name.size() == line.size()) continue;
    // Tests need to see that a retry has the same key, which is no secret.
    const bool is_secret = reports::is_sensitive_header(name) && !equal_ignoring_case(name, "Idempotency-Key");
    masked.add(to_lower(name),
               is_secret ? std::string(redacted_mark) : reports::mask_credentials(line.substr(name.size() + 1)));
  }
  return redacted_headers(call, std::move(masked));
}

std::string RequestContent::masked_body() const { return reports::mask_credentials(body); }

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
  if (!entry.nearest.empty()) line += fmt::format(" (nearest endpoint: {})", with_controls_blanked(entry.nearest));
  return line;
}

void Journal::add(const JournalEntry& entry, const RequestContent& content) {
  const std::scoped_lock lock(mutex_);
  if (entries_.size() < capacity) entries_.emplace_back();
  if (contents_.size() < contents_kept) contents_.emplace_back();
  contents_[added_ % contents_kept] = content;
  auto& stored = entries_[added_ % capacity];
  stored = entry;
  stored.number = ++added_;
}

Journal::Excerpt Journal::read(const std::function<bool(const JournalEntry&)>& wanted) const {
  const std::scoped_lock lock(mutex_);
  Excerpt excerpt{.forgotten = added_ - entries_.size()};
  for (auto position = excerpt.forgotten; position < added_; ++position) {
    if (!wanted(entries_[position % capacity])) continue;
    auto& entry = excerpt.entries.emplace_back(entries_[position % capacity]);
    if (added_ - position > contents_kept) continue;
    entry.content = std::make_shared<const RequestContent>(contents_[position % contents_kept]);
  }
  return excerpt;
}

void Journal::clear() {
  const std::scoped_lock lock(mutex_);
  entries_.clear();
  contents_.clear();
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
