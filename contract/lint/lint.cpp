#include "contract/lint/lint.hpp"

#include <algorithm>
#include <array>
#include <tuple>

#include <fmt/core.h>

#include "contract/lint/rules.hpp"
#include "formats/text/pattern.hpp"

namespace pinproof {
namespace {

struct LintRule {
  const char* name;
  LintFinding::Level level;
  void (*check)(const Contract& contract, lint_rules::Problems& problems);
};

constexpr auto lint_error = LintFinding::Level::error;
constexpr auto lint_warning = LintFinding::Level::warning;

constexpr auto all_lint_rules = std::to_array<LintRule>({
    {"short-notice", lint_error, lint_rules::short_notices},
    {"undocumented-deprecation", lint_error, lint_rules::undocumented_deprecations},
    {"floor-moves", lint_error, lint_rules::floor_moves},
    {"majors-too-close", lint_warning, lint_rules::majors_too_close},
    {"major-not-kept", lint_warning, lint_rules::majors_not_kept},
    {"live-major-ends", lint_error, lint_rules::live_majors_that_end},
    {"deprecated-major-grows", lint_warning, lint_rules::deprecated_majors_that_grow},
    {"break-without-bump", lint_error, lint_rules::breaks_without_bump},
    {"break-in-minor", lint_warning, lint_rules::breaks_in_minor},
    {"gated-addition", lint_error, lint_rules::gated_additions},
    {"unseen-change", lint_warning, lint_rules::unseen_changes},
    {"suffixed-code", lint_error, lint_rules::suffixed_codes},
    {"unlocated-code", lint_warning, lint_rules::unlocated_codes},
    {"unsourced-parameter", lint_warning, lint_rules::unsourced_parameters},
    {"misshapen-record", lint_error, lint_rules::misshapen_records},
    {"misshapen-example", lint_error, lint_rules::misshapen_examples},
});

std::string heading_of(const LintFinding& finding) {
  return fmt::format("{}: {} [{}]", finding.level == lint_error ? "error" : "warning", finding.title, finding.rule);
}

}  // namespace

std::string LintFinding::text() const { return describe_mistake(place, heading_of(*this), hint); }

std::string LintFinding::line() const { return fmt::format("{}: {}; {}", place.text(), heading_of(*this), hint); }

std::vector<LintFinding> lint(const Contract& contract) {
  std::vector<LintFinding> findings;
  for (const auto& rule : all_lint_rules) {
    lint_rules::Problems problems;
    rule.check(contract, problems);
    for (auto& [place, title, hint] : problems) {
      findings.push_back({rule.level, rule.name, std::move(place), std::move(title), std::move(hint)});
    }
  }
  std::ranges::stable_sort(findings, {}, [](const LintFinding& finding) {
    const auto& place = finding.place;
    return std::tuple(place.source ? std::string_view(place.source->name) : "", place.line, place.column);
  });
  return findings;
}

bool ends_in_version(std::string_view code) {
  static const Pattern suffix(R"(([-_.][vV]|[a-z]V)\d+([_.]\d+)*$|[-_.]20\d\d[-_.]\d\d[-_.]\d\d$)");
  return suffix.search(code) == true;
}

}  // namespace pinproof
