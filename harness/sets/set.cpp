#include "harness/sets/set.hpp"

#include <nlohmann/json.hpp>

#include "formats/text.hpp"
#include "harness/survey/facts.hpp"

namespace pinproof::harness {

const Route* Scope::route() const { return route_ != nullptr ? route_ : facts_->first_probe(); }

Scope Scope::with(const std::string& variable, const Item& item) const {
  Scope inner = *this;
  inner.set(variable, share(item.value));
  for (const auto& [name, value] : item.fields) inner.set(std::string(variable).append(".").append(name), share(value));
  if (item.route != nullptr) inner.route_ = item.route;
  if (item.version) inner.version_ = item.version;
  return inner;
}

void Scope::set(const std::string& name, SharedJson value) { values_[name] = std::move(value); }

const std::vector<std::string>& Scope::globals() {
  static const std::vector<std::string> names{"floor", "current", "described", "today", "mark"};
  return names;
}

SharedJson Scope::value(std::string_view name) const {
  const auto found = values_.find(name);
  return found != values_.end() ? found->second : nullptr;
}

std::optional<std::string> Scope::look_up(std::string_view name) const {
  if (const auto found = value(name)) return plain_text(*found);
  const auto* in_view = route();
  const auto of_route = [&](auto pick, const Version& otherwise) {
    return (in_view != nullptr ? (facts_->*pick)(*in_view) : std::nullopt).value_or(otherwise).text;
  };
  const auto& supported = facts_->supported(in_view);
  if (name == "floor") return of_route(&Facts::oldest_live, supported.floor());
  if (name == "current") return of_route(&Facts::newest_live, supported.current(facts_->today()));
  if (name == "described") return of_route(&Facts::newest_described, supported.current(facts_->today()));
  if (name == "today") return format_date(facts_->today());
  return std::nullopt;
}

std::string Scope::fill(std::string_view text) const {
  return fill_placeholders(text, [this](std::string_view name) { return look_up(name); });
}

Json Scope::fill_json(const Json& value) const {
  if (value.is_string()) {
    const std::string_view text = value.get_ref<const std::string&>();
    const bool is_lone = text.size() > 2 && text.front() == '{' && text.back() == '}';
    const auto found = is_lone ? this->value(text.substr(1, text.size() - 2)) : nullptr;
    return found ? *found : Json(fill(text));
  }
  Json filled = value;
  if (filled.is_structured()) {
    for (auto& member : filled) member = fill_json(member);
  }
  return filled;
}

const std::vector<Set>& all_sets() {
  static const auto sets = [] {
    std::vector<Set> all;
    for (auto* kind : {version_sets, bad_version_sets, route_sets, resource_sets, major_sets, selection_sets}) {
      for (auto& set : kind()) all.push_back(std::move(set));
    }
    return all;
  }();
  return sets;
}

}  // namespace pinproof::harness
