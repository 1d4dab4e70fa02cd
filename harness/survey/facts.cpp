#include "harness/survey/facts.hpp"

#include <algorithm>

#include "harness/wire/exclusions.hpp"

namespace pinproof::harness {

Facts::Facts(const Contract& the_contract, const Options& the_options, Instant time)
    : contract(the_contract),
      options(the_options),
      index(the_contract),
      gated(the_contract.gated_versions()),
      shapes(the_contract),
      error_schema(contract.errors.schema ? std::optional(Schema::compile(*contract.errors.schema)) : std::nullopt),
      now_(time),
      supported_(the_contract.versions.supported) {
  list_selectable();
  for (const auto& route : contract.routes) {
    if (auto reason = exclusion_of(*this, route)) obstacles[&route] = std::move(*reason);
  }
}

void Facts::set_time(Instant time) {
  now_ = time;
  list_selectable();
}

void Facts::set_supported(VersionSet supported) {
  supported_ = std::move(supported);
  list_selectable();
}

void Facts::set_pin(const std::string& key, Version pin) { pins_[key] = std::move(pin); }

void Facts::set_arguments(const Route& route, const Version& version, Arguments arguments) const {
  const std::scoped_lock lock(arguments_mutex_);
  arguments_[{&route, scope_of(version)}] = std::make_shared<const Arguments>(std::move(arguments));
}

void Facts::list_selectable() {
  const auto* selector = contract.first_explicit_selector();
  const auto list = [&](const VersionSet& set) {
    std::vector<Version> versions;
    for (auto& version : set.all(today())) {
      const bool outdates_last = selector != nullptr && selector->spelling.major_only && !versions.empty() &&
                                 versions.back().rank[0] == version.rank[0];
      if (outdates_last) versions.pop_back();
      versions.push_back(std::move(version));
    }
    return versions;
  };
  selectable_[nullptr] = list(supported_);
  for (const auto& major : contract.majors) selectable_[&major] = list(major.supported);
}

const VersionSet& Facts::supported(const Route* route) const {
  const auto* major = route != nullptr ? contract.major_of(*route) : nullptr;
  return major != nullptr ? major->supported : supported_;
}

const std::vector<Version>& Facts::selectable(const Route* route) const {
  return selectable_.at(route != nullptr ? contract.major_of(*route) : nullptr);
}

bool Facts::is_live(const Route& route, const Version& version) const {
  if (!contract.has_route_at(route, version)) return false;
  const auto* deprecation = contract.deprecation_of(&route, version);
  return deprecation == nullptr || !deprecation->is_over(now_);
}

std::optional<Version> Facts::oldest_live(const Route& route) const {
  const auto& versions = selectable(&route);
  const auto found = std::ranges::find_if(versions, [&](const Version& version) { return is_live(route, version); });
  return found != versions.end() ? std::optional(*found) : std::nullopt;
}

std::optional<Version> Facts::newest_live(const Route& route) const {
  const auto& versions = selectable(&route);
  const auto found =
      std::find_if(versions.rbegin(), versions.rend(), [&](const Version& version) { return is_live(route, version); });
  return found != versions.rend() ? std::optional(*found) : std::nullopt;
}

std::optional<Version> Facts::newest_described(const Route& route) const {
  const auto& versions = selectable(&route);
  const auto found = std::find_if(versions.rbegin(), versions.rend(), [&](const Version& version) {
    return is_described(version) && is_live(route, version);
  });
  return found != versions.rend() ? std::optional(*found) : newest_live(route);
}

Version Facts::inflection(const Route* route, const Version& version) const {
  const auto floor = supported(route).floor();
  const auto after = std::ranges::upper_bound(gated, version);
  return after == gated.begin() ? floor : std::max(floor, *std::prev(after));
}

Version Facts::pin(const Key& key) const {
  if (const auto told = pins_.find(key.name); told != pins_.end()) return told->second;
  return key.pin.value_or(VersionRef{}).in(supported_, today());
}

std::shared_ptr<const Arguments> Facts::arguments(const Route& route, const Version& version) const {
  const std::scoped_lock lock(arguments_mutex_);
  const auto found = arguments_.find({&route, scope_of(version)});
  return found != arguments_.end() ? found->second : nullptr;
}

std::string Facts::scope_of(const Version& version) const {
  const auto* path = contract.selector(Selector::Kind::path);
  if (path == nullptr || !contract.promises.separate_majors) return {};
  return contract.versions.scheme.parts() > 0 ? std::to_string(version.rank[0]) : version.text;
}

const Route* Facts::first_probe() const {
  const auto found = std::ranges::find_if(probes, [](const auto& probe) { return probe.second != nullptr; });
  return found != probes.end() ? found->second : nullptr;
}

const Route* route_for(const Facts& facts, std::string_view resource, Route::Operation operation,
                       const Version& version) {
  for (const auto* route : facts.index.routes_of(resource)) {
    if (route->operation == operation && facts.is_live(*route, version)) return route;
  }
  return nullptr;
}

}  // namespace pinproof::harness
