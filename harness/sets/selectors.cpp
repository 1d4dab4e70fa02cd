#include "harness/selectors/selectors.hpp"

#include <algorithm>

#include "formats/text/text.hpp"
#include "harness/requests/call.hpp"
#include "harness/requests/intent.hpp"
#include "harness/sets/set.hpp"
#include "harness/survey/target_info.hpp"

namespace pinproof::harness {
namespace {

std::vector<Item> key_items(const Scope& scope) {
  const auto& info = scope.info();
  std::vector<Item> items;
  items.reserve(info.contract.keys.size());
  for (const auto& key : info.contract.keys) {
    items.push_back({.value = key.name, .fields = {{"pin", info.pin(key).text}}, .label = key.name});
  }
  return items;
}

std::vector<Item> explicit_selectors(const Scope& scope) {
  const auto& contract = scope.info().contract;
  std::vector<Item> items;
  for (const auto& selector : contract.selectors) {
    // A pin that comes first wins over all that follows it.
    if (!selector.is_explicit()) break;
    const auto name = selector_name(contract, selector);
    items.push_back({.value = name, .fields = {{"header", selector.request_header().value_or("")}}, .label = name});
  }
  return items;
}

/// Those that a request can carry twice or empty.
std::vector<Item> repeatable_selectors(const Scope& scope) {
  auto items = explicit_selectors(scope);
  std::erase_if(items, [](const Item& item) { return item.value.starts_with(name_of(Selector::Kind::path)); });
  return items;
}

/// Those for which a browser asks leave first.
std::vector<Item> header_selectors(const Scope& scope) {
  auto items = explicit_selectors(scope);
  std::erase_if(items, [](const Item& item) { return !item.value.starts_with(name_of(Selector::Kind::header)); });
  for (auto& item : items) item.fields.push_back({"lower_case_header", to_lower(item.fields.front().value)});
  return items;
}

std::vector<Item> selector_pairs(const Scope& scope) {
  const auto& contract = scope.info().contract;
  auto singles = explicit_selectors(scope);
  std::erase_if(singles, [&](const Item& item) { return find_selector(contract, item.value)->legacy; });
  std::vector<Item> pairs;
  for (auto stronger = singles.begin(); stronger != singles.end(); ++stronger) {
    for (auto weaker = std::next(stronger); weaker != singles.end(); ++weaker) {
      pairs.push_back({.value = stronger->value,
                       .fields = {{"weaker", weaker->value}},
                       .label = stronger->label + " over " + weaker->label});
    }
  }
  return pairs;
}

/// The two ends of the range, each with the other as its `opposite`.
std::vector<Item> opposite_versions(const Scope& scope) {
  const auto floor = *scope.look_up("floor");
  const auto current = *scope.look_up("current");
  if (floor == current) return {};
  const auto item = [&](const std::string& label, const std::string& own, const std::string& other) {
    return Item{.value = own,
                .fields = {{"opposite", other}},
                .label = label,
                .version = scope.info().contract.versions.scheme.parse(own)};
  };
  return {item("floor", floor, current), item("current", current, floor)};
}

/// The end of the range that is not the version in view, bare and as the first selector spells it.
std::vector<Item> decoy_values(const Scope& scope) {
  const auto& contract = scope.info().contract;
  const auto* selector = contract.first_explicit_selector();
  const bool is_at_floor = scope.version() && scope.version()->text == scope.look_up("floor");
  const auto other = contract.versions.scheme.parse(*scope.look_up(is_at_floor ? "current" : "floor"));
  if (selector == nullptr || !other) return {};
  auto spelled = selector->format.serialize(*other);
  spelled.erase(0, spelled.rfind('/') + 1);
  std::vector<Item> items{{.value = selector->format.value_of(*other)}};
  if (spelled != items.front().value) items.push_back({.value = spelled});
  return items;
}

/// The key, or lack of one, that leaves a request to the default, with the `version` that this gives.
std::vector<Item> unpinned_callers(const Scope& scope) {
  const auto& info = scope.info();
  const auto* fallback = info.contract.default_selector();
  if (fallback == nullptr) return {};
  const bool keys_have_pins = info.contract.pin_selector() != nullptr;
  return {{.value = keys_have_pins ? std::string(no_key) : "",
           .fields = {{"version", fallback->version.in(info.supported(scope.endpoint()), info.today()).text}}}};
}

/// Other ways to write a supported version, each with the version that it `means`.
std::vector<Item> other_spellings(const Scope& scope) {
  const auto& info = scope.info();
  const auto& versions = info.contract.versions;
  const auto* selector = info.contract.first_explicit_selector();
  if (selector == nullptr) return {};
  std::vector<std::string> texts;
  texts.reserve(versions.aliases.size());
  for (const auto& [alias, version] : versions.aliases) texts.push_back(alias);
  for (const auto& text : {*scope.look_up("floor"), *scope.look_up("current")}) {
    const auto major = text.substr(0, text.find('.'));
    if (versions.scheme.v_prefix) texts.push_back("v" + text);
    if (versions.scheme.ignore_patch) {
      texts.push_back(versions.scheme.parts() == 2 ? text + ".7" : text.substr(0, text.rfind('.')) + ".77");
    }
    if (versions.scheme.wildcards) {
      texts.insert(texts.end(), {major + ".x", text.substr(0, text.rfind('.')) + ".x", "*"});
    }
  }
  std::vector<Item> items;
  for (const auto& text : texts) {
    const auto version = meaning_of(info, scope.endpoint(), selector->format, text);
    if (!version || std::ranges::count(items, text, &Item::value) > 0) continue;
    items.push_back({.value = text, .fields = {{"means", version->text}}, .label = text});
  }
  return items;
}

/// The headers in which a version follows a service's name, among those of other services.
std::vector<Item> service_headers(const Scope& scope) {
  std::vector<Item> items;
  for (const auto& selector : scope.info().contract.selectors) {
    if (!selector.has_own_header() || !selector.format.has_service_name()) continue;
    items.push_back({.value = selector.name, .fields = {{"service", std::string(trim(selector.format.before))}}});
  }
  return items;
}

/// The name of the selecting header in lower and in upper case, with the version in view as its `value`. The name of
/// a service, which matches in any case too, goes along.
std::vector<Item> recased_headers(const Scope& scope) {
  const auto* selector = scope.info().contract.first_explicit_selector();
  if (selector == nullptr || !selector->has_own_header() || !scope.version()) return {};
  std::vector<Item> items;
  for (const auto recase : {to_lower, to_upper}) {
    auto format = selector->format;
    if (format.has_service_name()) format.before = recase(format.before);
    items.push_back({.value = recase(selector->name), .fields = {{"value", format.serialize(*scope.version())}}});
  }
  return items;
}

/// Names by which other APIs select a version, and the echo's own, less those that this contract does select by.
std::vector<Item> decoys(const Scope& scope, Selector::Kind kind, std::vector<std::string> names) {
  const auto& contract = scope.info().contract;
  if (kind == Selector::Kind::header && contract.echo) names.insert(names.begin(), contract.echo->header);
  std::vector<Item> items;
  for (const auto& name : names) {
    const auto selects = [&](const Selector& selector) {
      return selector.kind == kind && equal_ignoring_case(selector.name, name);
    };
    if (std::ranges::none_of(contract.selectors, selects)) items.push_back({.value = name, .label = name});
  }
  return items;
}

std::vector<Item> decoy_headers(const Scope& scope) {
  return decoys(scope, Selector::Kind::header, {"Api-Version", "Accept-Version", "X-Api-Version"});
}
std::vector<Item> decoy_queries(const Scope& scope) {
  return decoys(scope, Selector::Kind::query, {"version", "api-version"});
}
std::vector<Item> decoy_media_parameters(const Scope& scope) {
  if (scope.info().contract.selector(Selector::Kind::media_type) != nullptr) return {};
  return decoys(scope, Selector::Kind::media_type, {"version"});
}

}  // namespace

std::vector<Set> selection_sets() {
  return {
      {"keys", {"pin"}, key_items},
      {"selectors", {"header"}, explicit_selectors},
      {"repeatable-selectors", {"header"}, repeatable_selectors},
      {"header-selectors", {"header", "lower_case_header"}, header_selectors},
      {"selector-pairs", {"weaker"}, selector_pairs},
      {"opposites", {"opposite"}, opposite_versions},
      {"unpinned-callers", {"version"}, unpinned_callers},
      {"decoy-values", {}, decoy_values},
      {"spellings", {"means"}, other_spellings},
      {"service-headers", {"service"}, service_headers},
      {"recased-headers", {"value"}, recased_headers},
      {"decoy-headers", {}, decoy_headers},
      {"decoy-queries", {}, decoy_queries},
      {"decoy-media-parameters", {}, decoy_media_parameters},
  };
}

}  // namespace pinproof::harness
