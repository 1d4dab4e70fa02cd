#include "harness/runner/tally.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "formats/http/url.hpp"
#include "formats/text/text.hpp"

namespace pinproof::harness {
namespace {

constexpr std::size_t most_wrong = 20;
constexpr std::size_t most_right = 2;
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
    if (right_.size() >= most_right) return false;
    std::vector<std::string> expectations;
    for (const auto& verdict : verdicts) {
      if (verdict.has_passed()) expectations.push_back(verdict.expected);
    }
    right_.push_back({.expected = join(expectations, "; "), .exchange = exchange_as_evidence(exchange)});
    return false;
  }

  ++checked_;
  count_wrong(1, version_rejection_in(exchange));
  if (!would_keep_wrong(first->expected, first->got, exchange.request)) return true;
  auto& evidence = wrong_.emplace_back(
      reports::Evidence{first->expected, first->got, first->differences, exchange_as_evidence(exchange)});
  for (const auto& other : std::span(std::next(first), verdicts.end())) {
    if (!other.has_failed()) continue;
    evidence.differences.push_back(fmt::format("also expected {}, got {}", other.expected, other.got));
  }
  return true;
}

void Tally::count_wrong(int count, const std::optional<VersionRejection>& rejection) {
  sole_rejection_ = !has_failed() || sole_rejection_ == rejection ? rejection : std::nullopt;
  wrong_count_ += count;
}

/// A second example of the same failure at the same path adds no information.
bool Tally::would_keep_wrong(const std::string& expected, const std::string& got, const HttpRequest& request) const {
  const auto is_same = [&](const reports::Evidence& kept) {
    return kept.expected == expected && kept.got == got &&
           path_of(kept.exchange->request.target) == path_of(request.target);
  };
  return wrong_.size() < most_wrong && std::ranges::none_of(wrong_, is_same);
}

void Tally::merge(Tally other) {
  checked_ += other.checked_;
  if (other.has_failed()) count_wrong(other.wrong_count_, other.sole_rejection_);
  for (auto& evidence : other.wrong_) {
    if (would_keep_wrong(evidence.expected, evidence.got, evidence.exchange->request)) {
      wrong_.push_back(std::move(evidence));
    }
  }
  for (auto& evidence : other.right_) {
    if (right_.size() < most_right) right_.push_back(std::move(evidence));
  }
}

void Tally::write_to(CaseOutcome& outcome) && {
  using reports::Status;
  outcome.sole_rejection = sole_rejection_;
  auto& result = *outcome.result;
  result.status = !has_failed() ? Status::pass : result.level == reports::Level::must ? Status::fail : Status::warn;
  result.checked = checked_;
  result.count = wrong_count_;
  result.evidence = std::move(has_failed() ? wrong_ : right_);
}

}  // namespace pinproof::harness
