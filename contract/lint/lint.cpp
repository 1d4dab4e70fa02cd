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
  linting::Flaws (*find)(const Contract& contract);
};

constexpr auto lint_error = LintFinding::Level::error;
constexpr auto lint_warning = LintFinding::Level::warning;

constexpr auto lint_rules = std::to_array<LintRule>({
    {"short-notice", lint_error, linting::short_notices},
    {"undocumented-deprecation", lint_error, linting::undocumented_deprecations},
    {"floor-moves", lint_error, linting::moves_of_the_floor},
    {"majors-too-close", lint_warning, linting::majors_too_close},
    {"major-not-kept", lint_warning, linting::majors_not_kept},
    {"live-major-ends", lint_error, linting::live_majors_that_end},
    {"deprecated-major-grows", lint_warning, linting::deprecated_majors_that_grow},
    {"break-without-bump", lint_error, linting::breaks_without_a_bump},
    {"break-in-minor", lint_warning, linting::breaks_in_a_minor},
    {"gated-addition", lint_error, linting::gated_additions},
    {"unseen-change", lint_warning, linting::unseen_changes},
    {"suffixed-code", lint_error, linting::suffixed_codes},
    {"unlocated-code", lint_warning, linting::unlocated_codes},
    {"unsourced-parameter", lint_warning, linting::unsourced_parameters},
    {"misshapen-record", lint_error, linting::misshapen_records},
    {"misshapen-example", lint_error, linting::misshapen_examples},
});

std::string heading_of(const LintFinding& finding) {
  return fmt::format("{}: {} [{}]", finding.level == lint_error ? "error" : "warning", finding.title, finding.rule);
}

}  // namespace

std::string LintFinding::text() const { return describe_mistake(place, heading_of(*this), hint); }

std::string LintFinding::line() const { return fmt::format("{}: {}; {}", place.text(), heading_of(*this), hint); }

std::vector<LintFinding> lint(const Contract& contract) {
  std::vector<LintFinding> findings;
  for (const auto& rule : lint_rules) {
    for (auto& [place, title, hint] : rule.find(contract)) {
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
