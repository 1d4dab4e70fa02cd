#include "reports/seal.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "formats/text.hpp"
#include "reports/curl.hpp"
#include "reports/redactor.hpp"

namespace pinproof::reports {
namespace {

constexpr std::size_t longest_text = 4096;

class Sealer {
 public:
  Sealer(const std::vector<Secret>& secrets, const std::vector<std::string>& curl_options)
      : redactor_(secrets), curl_options_(curl_options) {}

  void seal(Report& report) const {
    for (auto* ours : {&report.command, &report.contract, &report.verdict}) keep(*ours);
    for (auto& entry : report.fixed) keep(entry);
    seal(report.target);
    for (auto& result : report.results) seal(result);
    for (auto& note : report.notes) seal(note);
    for (auto& removal : report.removals) {
      seal(removal.subject);
      seal(removal.successor);
    }
  }

 private:
  /// For text that no target has a hand in. Were a secret such as `default` cut from an id, baselines would break.
  static void keep(std::string& text) { text = valid_utf8(text); }

  void seal(std::string& text) const {
    // A variable's name and U+FFFD can be longer than what they replace, hence the second cut.
    if (!text.empty()) text = shortened(valid_utf8(redactor_.redact(text, longest_text)), longest_text);
  }

  void seal(Result& result) const {
    for (auto* ours : {&result.id, &result.scenario, &result.requirement, &result.verdict}) keep(*ours);
    if (result.location) keep(result.location->file);
    for (auto* text : {&result.subject, &result.reason, &result.route, &result.version}) seal(*text);
    if (result.excuse) seal(*result.excuse);
    for (auto& operation : result.operations) seal(operation);
    for (auto& evidence : result.evidence) {
      seal(evidence.expected);
      seal(evidence.got);
      for (auto& difference : evidence.differences) seal(difference);
      if (evidence.exchange) seal(*evidence.exchange);
    }
  }

  void seal(Exchange& exchange) const {
    auto& request = exchange.request;
    // A report that was read back has its lines already, and no longer has what they were made from.
    exchange.curl = exchange.curl.empty() ? curl_line(request, redactor_, curl_options_)
                                          : valid_utf8(redactor_.redact(exchange.curl));
    for (auto* text : {&request.method, &request.target, &request.body}) seal(*text);
    seal(request.headers);
    if (!exchange.response) return;
    for (auto& header : exchange.response->headers.lines) {
      if (is_sensitive_header(header.name)) header.value = "(hidden)";
    }
    seal(exchange.response->headers);
    seal(exchange.response->body);
  }

  void seal(Headers& headers) const {
    for (auto& header : headers.lines) {
      seal(header.name);
      seal(header.value);
    }
  }

  Redactor redactor_;
  const std::vector<std::string>& curl_options_;
};

}  // namespace

bool is_sensitive_header(std::string_view name) {
  constexpr std::array<std::string_view, 10> signs{
      "cookie",  "authorization", "authentication-info", "token", "secret", "password", "session",
      "api-key", "apikey",        "credential"};
  const auto lower = to_lower(name);
  return std::ranges::any_of(signs, [&](auto sign) { return lower.find(sign) != std::string::npos; });
}

SealedReport seal(Report report, const std::vector<Secret>& secrets, const std::vector<std::string>& curl_options) {
  Sealer(secrets, curl_options).seal(report);
  return SealedReport(std::move(report));
}

}  // namespace pinproof::reports
