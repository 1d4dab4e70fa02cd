#include "contract/shapes/findings.hpp"

#include <algorithm>
#include <map>
#include <set>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "formats/schema/schema.hpp"

namespace pinproof::shaping {
namespace {

/// Applies one rule to one body.
class RuleCheck {
 public:
  RuleCheck(const FieldRule& rule, Direction direction, const Json& body, Findings& findings)
      : rule_(rule), is_request_(direction == Direction::request), body_(body), findings_(findings) {}

  void run() {
    if (rule_.at.tokens.back() == "*") {
      for (const auto& [at, value] : find_all(body_, rule_.at)) check_value(at, *value);
      return;
    }
    // Most rules start at the body itself, and a long history has many.
    if (rule_.anchor == 0) return check_anchor({}, body_);
    for (const auto& [at, parent] : find_all(body_, head_of(rule_.at, rule_.anchor))) check_anchor(at, *parent);
  }

 private:
  const std::string& version() const { return rule_.change->version.text; }
  std::string period() const { return rule_.is_past ? "from " + version() + " on" : "until " + version(); }
  template <typename Kind>
  bool is() const {
    return std::holds_alternative<Kind>(rule_.change->edit);
  }

  void witness() {
    if (findings_.witnessed.empty() || findings_.witnessed.back() != rule_.change) {
      findings_.witnessed.push_back(rule_.change);
    }
  }

  void report(const Pointer& at, std::string problem, Finding::Basis basis = Finding::Basis::rule) {
    findings_.found.push_back({{at, std::move(problem)}, basis});
  }

  /// The twin of the field at `at`: each `*` is filled as it is there.
  std::optional<Pointer> twin_of(const Pointer& at) const {
    auto twin = rule_.twin;
    for (std::size_t index = 0; twin && index < at.tokens.size(); ++index) {
      const auto star = std::ranges::find(twin->tokens, "*");
      if (rule_.at.tokens[index] == "*" && star != twin->tokens.end()) *star = at.tokens[index];
    }
    return twin;
  }

  void check_anchor(const Pointer& at, const Json& parent) {
    if (!parent.is_object()) {
      if (at.empty()) findings_.found.push_back(wrong_type_at(at, parent, "object"));
    } else if (rule_.kind == FieldRule::Kind::present) {
      check_present(at, parent);
    } else {
      check_vacant(at, parent);
    }
  }

  void check_present(const Pointer& anchor, const Json& parent) {
    const auto at = anchor / tail_of(rule_.at, rule_.anchor);
    const Json* value = &parent;
    for (const auto& name : std::span(at.tokens).subspan(rule_.anchor)) {
      if (!value->contains(name)) return check_missing(at, rule_.optional || rule_.doubtful || value->is_null());
      value = &value->at(name);
    }
    check_value(at, *value);
  }

  void check_missing(const Pointer& at, bool excused) {
    Finding finding{{at}, is_request_ ? Finding::Basis::wording : Finding::Basis::rule, true};
    auto& problem = finding.mismatch.problem;
    if (const auto twin = twin_of(at); twin && find_at(body_, *twin) != nullptr) {
      problem = fmt::format("is missing; the body has {}, which {} {}", twin->text(),
                            rule_.is_past ? "it replaced in" : "replaces it only in", version());
      if (!is_request_) finding.basis = Finding::Basis::misplaced;
      finding.found_at = *twin;
    } else if (excused) {
      return;
    } else {
      const bool alters_value = is<edit::Retype>() || is<edit::MapValues>();
      problem = alters_value ? "is missing" : "is missing; it is there " + period();
    }
    if (!is_request_) witness();
    findings_.found.push_back(std::move(finding));
  }

  void check_value(const Pointer& at, const Json& value) {
    if (rule_.kind == FieldRule::Kind::ungrouped) {
      witness();
      if (value.is_object()) report(at, "is a group; there are none " + period(), Finding::Basis::wording);
    } else if (is<edit::MapValues>()) {
      check_spelling(at, value);
    } else if (!is<edit::Retype>() || !value.is_null()) {
      witness();
      check_type(at, value);
    }
  }

  void check_type(const Pointer& at, const Json& value) {
    const auto& type = rule_.type;
    // The null that stands for a removed field says nothing of what a client sent there.
    if (type.empty() || (is_request_ && (type == "null" || value.is_null()))) return;
    if (type == type_name(value) || (type == "number" && value.is_number())) return;
    report(at, fmt::format("is {}; it is {} {}", with_article(type_name(value)), with_article(type), period()));
  }

  void check_spelling(const Pointer& at, const Json& value) {
    for (const auto& [right, wrong] : rule_.values) {
      if (same_json(*right, value)) return witness();
      if (!wrong || !same_json(*wrong, value)) continue;
      report(at, fmt::format("is {}; that is {} {}", dump_json(value), dump_json(*right), period()));
      return witness();
    }
  }

  void check_vacant(const Pointer& anchor, const Json& parent) {
    const bool is_there = parent.contains(rule_.at.tokens.back());
    if (is_there || (!rule_.optional && !is_request_ && !is<edit::Move>())) witness();
    if (!is_there) return;
    const auto at = anchor / rule_.at.tokens.back();
    findings_.foreign.push_back({at, rule_.change});
    const bool tolerated = is_request_ || rule_.kind == FieldRule::Kind::early;
    report(at, why_vacant(at), tolerated ? Finding::Basis::wording : Finding::Basis::rule);
  }

  std::string why_vacant(const Pointer& at) const {
    if (!rule_.is_past) return "is there already; it comes only in " + version();
    if (const auto twin = twin_of(at)) {
      return fmt::format("is still there; it became {} in {}", twin->text(), version());
    }
    return "is still there; it went in " + version();
  }

  const FieldRule& rule_;
  bool is_request_;
  const Json& body_;
  Findings& findings_;
};

/// Whether the set has a parent of `at`, however distant.
bool has_parent_of(const std::set<Pointer>& places, Pointer at) {
  while (!at.empty()) {
    at = at.parent();
    if (places.contains(at)) return true;
  }
  return false;
}

/// The findings that count, with the best one for each place.
std::map<Pointer, const Finding*> best_by_place(std::span<const Finding> findings) {
  std::set<Pointer> objected;
  std::set<Pointer> missed;
  for (const auto& finding : findings) {
    if (finding.basis != Finding::Basis::schema) continue;
    objected.insert(finding.mismatch.at);
    if (finding.is_missing) missed.insert(finding.mismatch.at);
  }
  std::map<Pointer, const Finding*> best;
  for (const auto& finding : findings) {
    const auto& at = finding.mismatch.at;
    const bool confirmed = objected.contains(at) || (!finding.found_at.empty() && has_parent_of(missed, at));
    if (finding.basis == Finding::Basis::wording && !confirmed) continue;
    auto& chosen = best[at];
    if (chosen == nullptr || finding.basis < chosen->basis) chosen = &finding;
  }
  return best;
}

}  // namespace

Finding wrong_type_at(Pointer at, const Json& value, std::string_view type) {
  return {{std::move(at), fmt::format("is {}, not {}", with_article(type_name(value)), with_article(type))},
          Finding::Basis::schema};
}

void apply_field_rule(const FieldRule& rule, Direction direction, const Json& value, Findings& findings) {
  RuleCheck(rule, direction, value, findings).run();
}

std::vector<Mismatch> distinct_mismatches(std::span<const Finding> findings) {
  auto best = best_by_place(findings);
  // A field that is missed accounts for its missing parents, and for itself in the wrong place.
  std::set<Pointer> explained;
  for (const auto& [at, finding] : best) {
    if (!finding->is_missing || finding->basis == Finding::Basis::schema) continue;
    if (!finding->found_at.empty()) explained.insert(finding->found_at);
    for (auto parent = at.parent(); !parent.empty(); parent = parent.parent()) {
      const auto above = best.find(parent);
      if (above != best.end() && above->second->is_missing && above->second->basis == Finding::Basis::schema) {
        explained.insert(parent);
      }
    }
  }
  // Within a value that is wrong, nothing more is worth saying.
  std::set<Pointer> wrong;
  for (const auto& [at, finding] : best) {
    if (!explained.contains(at)) wrong.insert(at);
  }
  std::vector<Mismatch> mismatches;
  for (const auto& finding : findings) {
    const auto& at = finding.mismatch.at;
    const auto chosen = best.find(at);
    if (chosen == best.end() || chosen->second != &finding || explained.contains(at)) continue;
    if (!has_parent_of(wrong, at)) mismatches.push_back(finding.mismatch);
  }
  return mismatches;
}

}  // namespace pinproof::shaping
