#include "harness/runner/tally.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "formats/http/url.hpp"
#include "formats/text/text.hpp"

namespace pinproof::harness {
namespace {

constexpr std::size_t most_failures = 20;
constexpr std::size_t most_passes = 2;
/// Far longer than a report shows, so that a secret which is cut in two at this limit never appears.
constexpr std::size_t longest_kept_body = std::size_t{256} << 10U;

}  // namespace

reports::Exchange exchange_as_evidence(const Exchange& exchange) {
  const auto& [status, headers, body] = exchange.response;
  return {.request = exchange.request, .response = HttpResponse{status, headers, body.substr(0, longest_kept_body)}};
}

bool Tally::add(std::span<const Verdict> verdicts, const Exchange& exchange) {
  const auto first = std::ranges::find_if(verdicts, &Verdict::has_failed);
  if (first == verdicts.end()) {
    if (std::ranges::none_of(verdicts, &Verdict::has_passed)) return false;
    ++checked_;
    if (passes_.size() >= most_passes) return false;
    std::vector<std::string> expectations;
    for (const auto& verdict : verdicts) {
      if (verdict.has_passed()) expectations.push_back(verdict.expected);
    }
    passes_.push_back({.expected = join(expectations, "; "), .exchange = exchange_as_evidence(exchange)});
    return false;
  }

  ++checked_;
  count_failures(1, version_rejection_in(exchange));
  if (!is_new_evidence(first->expected, first->got, exchange.request)) return true;
  auto& evidence = failures_.emplace_back(
      reports::Evidence{first->expected, first->got, first->differences, exchange_as_evidence(exchange)});
  for (const auto& other : std::span(std::next(first), verdicts.end())) {
    if (!other.has_failed()) continue;
    evidence.differences.push_back(fmt::format("also expected {}, got {}", other.expected, other.got));
  }
  return true;
}

void Tally::count_failures(int count, const std::optional<VersionRejection>& rejection) {
  sole_rejection_ = !has_failed() || sole_rejection_ == rejection ? rejection : std::nullopt;
  failure_count_ += count;
}

/// A second example of the same failure at the same path adds no information.
bool Tally::is_new_evidence(const std::string& expected, const std::string& got, const HttpRequest& request) const {
  const auto is_same = [&](const reports::Evidence& kept) {
    return kept.expected == expected && kept.got == got &&
           path_of(kept.exchange->request.target) == path_of(request.target);
  };
  return failures_.size() < most_failures && std::ranges::none_of(failures_, is_same);
}

void Tally::merge(Tally other) {
  checked_ += other.checked_;
  if (other.has_failed()) count_failures(other.failure_count_, other.sole_rejection_);
  for (auto& evidence : other.failures_) {
    if (is_new_evidence(evidence.expected, evidence.got, evidence.exchange->request)) {
      failures_.push_back(std::move(evidence));
    }
  }
  for (auto& evidence : other.passes_) {
    if (passes_.size() < most_passes) passes_.push_back(std::move(evidence));
  }
}

void Tally::write_to(CaseOutcome& outcome) && {
  outcome.sole_rejection = sole_rejection_;
  auto& result = *outcome.result;
  result.status = has_failed() ? failing_status(result.level) : reports::Status::pass;
  result.checked = checked_;
  result.count = failure_count_;
  result.evidence = std::move(has_failed() ? failures_ : passes_);
}

}  // namespace pinproof::harness
