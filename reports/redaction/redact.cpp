#include "reports/redaction/redact.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "formats/text/text.hpp"
#include "reports/redaction/curl.hpp"
#include "reports/redaction/masking/report_masker.hpp"
#include "reports/redaction/masking/tokens.hpp"
#include "reports/redaction/redactor.hpp"

namespace pinproof::reports {
namespace {

constexpr std::size_t longest_text = 4096;

class Sealer {
 public:
  Sealer(const Report& report, const std::vector<Secret>& secrets, const std::vector<std::string>& curl_options,
         Bodies bodies)
      : redactor_(secrets), masker_(report, redactor_), curl_options_(curl_options), bodies_(bodies) {}

  void redact(Report& report) const {
    for (auto* ours : {&report.command, &report.contract, &report.verdict}) keep(*ours);
    for (auto& entry : report.fixed) keep(entry);
    seal_label(report.target);
    for (auto& result : report.results) redact(result);
    for (auto& note : report.notes) seal_message(note, bodies_ != Bodies::none);
    for (auto& removal : report.removals) {
      seal_label(removal.subject);
      seal_label(removal.successor);
    }
  }

 private:
  /// For text that no target has a hand in. Were a secret such as `default` cut from an id, baselines would break.
  static void keep(std::string& text) { text = valid_utf8(text); }

  void redact(std::string& text) const {
    // A variable's name and U+FFFD can be longer than what they replace, hence the second cut.
    if (!text.empty()) text = shortened(valid_utf8(redactor_.redact(text, longest_text)), longest_text);
  }

  void seal_label(std::string& text) const {
    text = masker_.mask_by_name(text);
    redact(text);
  }

  void seal_message(std::string& text, bool with_values) const {
    text = masker_.mask_message(text, with_values ? QuotedValues::credentials : QuotedValues::all);
    redact(text);
  }

  bool shows_values(const Result& result) const {
    const bool is_problem = is_finding(result) || result.status == Status::error;
    return bodies_ == Bodies::all || (bodies_ == Bodies::failures && is_problem);
  }

  void redact(Result& result) const {
    for (auto* ours : {&result.id, &result.scenario, &result.requirement, &result.verdict}) keep(*ours);
    if (result.location) keep(result.location->file);
    for (auto* text : {&result.subject, &result.endpoint, &result.version}) seal_label(*text);
    for (auto& operation : result.operations) seal_label(operation);
    const auto seal_account = [&](std::string& text) {
      // A comparison quotes schemas, not records.
      result.verdict.empty() ? seal_message(text, shows_values(result)) : seal_label(text);
    };
    seal_account(result.reason);
    if (result.excuse) seal_account(*result.excuse);
    for (auto& evidence : result.evidence) {
      seal_account(evidence.expected);
      seal_account(evidence.got);
      for (auto& difference : evidence.differences) seal_account(difference);
      if (!evidence.exchange) continue;
      seal_request(*evidence.exchange, shows_values(result));
      if (auto& response = evidence.exchange->response) redact(*response, shows_values(result));
    }
  }

  HttpRequest masked(HttpRequest request, bool with_values) const {
    request.target = masker_.mask(request.target);
    request.body = with_values ? masker_.mask(request.body) : mask_all_values(request.body);
    for (auto& [name, value] : request.headers.lines) {
      // The caller has decided which of these are secrets. The rest are made up, and a curl line needs them.
      if (!is_sensitive_header(name)) value = masker_.mask_header(name, value);
    }
    return request;
  }

  void seal_request(Exchange& exchange, bool with_values) const {
    const auto sent = std::exchange(exchange.request, masked(exchange.request, with_values));
    auto& request = exchange.request;
    auto& curl = exchange.curl;
    if (curl.empty()) {
      curl = curl_line(request, redactor_, curl_options_);
    } else {
      // A report that was read back has its lines already, and no longer has what they were made from.
      if (request.target != sent.target || request.headers != sent.headers) curl = masker_.mask(curl);
      if (request.body != sent.body) curl = curl_line_with_body(curl, request.body);
      curl = valid_utf8(redactor_.redact(curl));
    }
    for (auto* text : {&request.method, &request.target, &request.body}) redact(*text);
    redact(request.headers);
  }

  void redact(HttpResponse& response, bool with_body) const {
    for (auto& [name, value] : response.headers.lines) {
      const bool is_secret = is_sensitive_header(name) && !is_flag_or_null(value);
      value = is_secret ? std::string(hidden) : masker_.mask_header(name, value);
    }
    redact(response.headers);
    response.body = with_body ? masker_.mask_body(response.body) : "";
    redact(response.body);
  }

  void redact(Headers& headers) const {
    for (auto& header : headers.lines) {
      redact(header.name);
      redact(header.value);
    }
  }

  Redactor redactor_;
  ReportMasker masker_;
  const std::vector<std::string>& curl_options_;
  Bodies bodies_;
};

}  // namespace

bool is_sensitive_header(std::string_view name) {
  constexpr std::array<std::string_view, 10> signs{
      "cookie",  "authorization", "authentication-info", "token", "secret", "password", "session",
      "api-key", "apikey",        "credential"};
  const auto lower = to_lower(name);
  return std::ranges::any_of(signs, [&](auto sign) { return lower.find(sign) != std::string::npos; });
}

RedactedReport redact(Report report, const std::vector<Secret>& secrets, const std::vector<std::string>& curl_options,
                      Bodies bodies) {
  Sealer(report, secrets, curl_options, bodies).redact(report);
  return RedactedReport(std::move(report));
}

}  // namespace pinproof::reports
