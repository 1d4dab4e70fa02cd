#include "compat/difference.hpp"

#include <algorithm>
#include <tuple>

#include <fmt/core.h>

#include "compat/rules.hpp"
#include "formats/text.hpp"

namespace pinproof::compat {
namespace {

std::string day_of_sunset(const openapi::Notice& notice) {
  return notice.sunset ? format_date(date_of(*notice.sunset)) : "";
}

}  // namespace

std::size_t Differences::add(Difference difference) {
  const auto key = fmt::format("{}\n{}\n{}\n{}{}", difference.rule, difference.subject, difference.detail,
                               difference.notice.deprecated, day_of_sunset(difference.notice));
  const auto [entry, is_new] = indexes_.try_emplace(key, all_.size());
  if (is_new) all_.push_back(std::move(difference));
  return entry->second;
}

void Differences::attribute(std::size_t index, const SharedUse& use) {
  auto& uses = all_[index].uses;
  if (uses.empty() || uses.back() != use) uses.push_back(use);
}

std::vector<Difference> Differences::take_sorted() {
  const auto order = [](const Difference& one) { return std::tuple(&rule_named(one.rule), one.subject, one.detail); };
  std::stable_sort(all_.begin(), all_.end(), [&](const auto& a, const auto& b) { return order(a) < order(b); });
  indexes_.clear();
  return std::move(all_);
}

std::string rule_on(Side side, std::string_view kind) {
  return fmt::format("{}/{}", side == Side::request ? "request" : "response", kind);
}

std::string some_of(const std::vector<std::string>& items) {
  constexpr std::size_t most_listed = 4;
  if (items.size() <= most_listed) return join(items, ", ");
  return fmt::format("{} and {} more", join(std::span(items).first(most_listed - 1), ", "),
                     items.size() - most_listed + 1);
}

std::optional<Difference> compare_notices(const openapi::Notice& before, const openapi::Notice& after,
                                          const std::string& subject, const Place& place) {
  const auto found = [&](std::string rule, std::string detail, const openapi::Notice& notice = {}) {
    return Difference{std::move(rule), subject, std::move(detail), place, notice};
  };
  if (before == after || (!before.deprecated && !after.deprecated)) return std::nullopt;
  if (!after.deprecated) return found("deprecation/withdrawn", "is no longer deprecated");
  if (!after.unreadable_sunset.empty()) {
    return found("deprecation/sunset-unclear",
                 fmt::format("has the sunset '{}', which is no date", after.unreadable_sunset));
  }
  if (!before.deprecated || !before.sunset) {
    return found("deprecation/announced",
                 after.sunset ? "is deprecated, with a sunset on " + day_of_sunset(after) : "is deprecated", after);
  }
  if (!after.sunset) return found("deprecation/sunset-unclear", "no longer has its sunset of " + day_of_sunset(before));
  return found(after.sunset < before.sunset ? "deprecation/sunset-advanced" : "deprecation/sunset-postponed",
               fmt::format("has its sunset on {}, not {}", day_of_sunset(after), day_of_sunset(before)));
}

}  // namespace pinproof::compat
