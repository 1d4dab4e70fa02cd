#include "reports/redaction/masking/report_masker.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "formats/text/text.hpp"
#include "reports/redaction/masking/finders.hpp"
#include "reports/redaction/masking/names.hpp"

namespace pinproof::reports {
namespace {

Masks both(Masks first, Masks second) {
  std::ranges::move(second, std::back_inserter(first));
  return first;
}

/// Twice what a report shows, so that a value across that cut is still recognised.
constexpr std::size_t searched_length = 8192;

}  // namespace

ReportMasker::ReportMasker(const Report& report, const Redactor& redactor) : redactor_(redactor) {
  std::unordered_set<std::string_view> searched;
  for (const auto& result : report.results) {
    for (const auto& evidence : result.evidence) {
      if (evidence.exchange)
        learn(*evidence.exchange, !evidence.got.empty() || !evidence.differences.empty(), searched);
    }
  }
}

void ReportMasker::learn(const Exchange& exchange, bool is_quoted, std::unordered_set<std::string_view>& searched) {
  const auto learn_from = [&](std::string_view text, bool is_error = false) {
    if (!searched.insert(text).second) return;
    for (const auto& found : find_credentials(text)) {
      // An error has sentences under the names of fields: {"password": "This field is required."}
      if (!is_error || found.credential.find(' ') == std::string::npos) known_.add(found.credential);
    }
  };
  learn_from(exchange.request.target);
  learn_from(exchange.request.body);
  if (!exchange.response) return;
  const auto& [status, headers, body] = *exchange.response;
  for (const auto& [name, value] : headers.lines) {
    if (is_credential_field(name, value)) known_.add(value);
    learn_from(value);
  }
  // A message can quote any part of a body.
  learn_from(std::string_view(body).substr(0, is_quoted ? body.size() : searched_length), status >= 400);
}

std::string ReportMasker::apply(std::string_view text, Masks masks) const {
  if (masks.empty()) return std::string(text);
  for (const auto& secret : redactor_.ranges(text)) {
    std::erase_if(masks, [&](const Mask& it) { return it.begin >= secret.begin && it.end <= secret.end; });
    // The Redactor would not recognise what a mask left of a secret.
    for (auto& it : masks) {
      if (it.begin >= secret.end || it.end <= secret.begin) continue;
      it.begin = std::min(it.begin, secret.begin);
      it.end = std::max(it.end, secret.end);
    }
  }
  return apply_masks(text, std::move(masks));
}

std::string ReportMasker::mask(std::string_view text) const {
  return apply(text, both(find_credentials(text), known_.find(text)));
}

std::string ReportMasker::mask_body(std::string_view body) const {
  const auto [entry, is_new] = masked_bodies_.try_emplace(shortened(body, searched_length));
  if (is_new) entry->second = mask(entry->first);
  return entry->second;
}

std::string ReportMasker::mask_header(std::string_view name, std::string_view value) const {
  if (!is_credential_field(name, value)) return mask(value);
  Masks whole;
  add_mask(value, value, whole);
  return apply(value, std::move(whole));
}

std::string ReportMasker::mask_message(std::string_view message, QuotedValues which) const {
  return mask(apply(message, find_quoted_values(message, which)));
}

std::string ReportMasker::mask_by_name(std::string_view text) const { return apply(text, find_credentials(text)); }

}  // namespace pinproof::reports
