#include "harness/scenario/features.hpp"

#include <algorithm>

namespace pinproof::harness {
namespace {

template <auto Promise>
bool has_promise(const Contract& contract, const Options& /*options*/) {
  return static_cast<bool>(contract.promises.*Promise);
}

std::vector<Feature> list_features() {
  using C = const Contract&;
  using O = const Options&;
  std::vector<Feature> features{
      {"versioned", [](C c, O) { return c.is_versioned(); }},
      {"select.explicit", [](C c, O) { return c.first_explicit_selector() != nullptr; }},
      {"select.routing", [](C c, O) { return c.errors.promise(ErrorKind::missing).status == 404; }},
      {"majors", [](C c, O) { return !c.majors.empty(); }},
      {"echo", [](C c, O) { return c.echo.has_value(); }},
      {"echo.source", [](C c, O) { return c.echo && !c.echo->source_header.empty(); }},
      {"echo.version-errors", [](C c, O) { return c.echo && c.echo->on_version_errors; }},
      {"vary.always", [](C c, O) { return c.vary == VaryPromise::always; }},
      {"vary.cacheable", [](C c, O) { return c.vary == VaryPromise::cacheable; }},
      {"errors", [](C c, O) { return c.errors.code || c.errors.message || c.errors.schema; }},
      {"discovery", [](C c, O) { return c.discovery.has_value(); }},
      {"discovery.gated", [](C c, O) { return c.discovery && c.discovery->gated; }},
      {"discovery.caller",
       [](C c, O) { return c.discovery && (c.discovery->pinned || c.discovery->effective || c.discovery->source); }},
      {"discovery.auth", [](C c, O) { return c.discovery && c.endpoint(c.discovery->endpoint)->requires_api_key; }},
      {"auth", [](C c, O) { return c.auth.has_value(); }},
      {"deprecations", [](C c, O) { return !c.deprecations.empty(); }},
      {"lifecycle",
       [](C c, O) { return c.lifecycle.dialect != Lifecycle::Dialect::none || !c.lifecycle.own_header.empty(); }},
      {"promises.notice_days", has_promise<&Promises::notice_days>},
      {"promises.majors_kept", has_promise<&Promises::majors_kept>},
      {"promises.separate_majors", has_promise<&Promises::separate_majors>},
      {"promises.floor_stays", has_promise<&Promises::floor_stays>},
      {"promises.complete_changes", has_promise<&Promises::complete_changes>},
      {"promises.additions_reach_all", has_promise<&Promises::additions_reach_all>},
      {"promises.only_selectors_select", has_promise<&Promises::only_selectors_select>},
      {"promises.stable_codes", has_promise<&Promises::stable_codes>},
      {"promises.unsuffixed_codes", has_promise<&Promises::unsuffixed_codes>},
      {"promises.version_in_server", has_promise<&Promises::version_in_server>},
      {"promises.documented_deprecations", has_promise<&Promises::documented_deprecations>},
      {"run.concurrent", [](C, O o) { return o.traffic.concurrency > 1; }},
      {"run.sunset-within", [](C, O o) { return o.sunset_within_days.has_value(); }},
  };
  for (const auto& kind : selector_kind_names()) {
    const auto is_of_kind = [&kind](const Selector& selector) { return name_of(selector.kind) == kind; };
    features.push_back(
        {"select." + kind, [is_of_kind](C c, O) { return std::ranges::any_of(c.selectors, is_of_kind); }});
  }
  return features;
}

}  // namespace

const std::vector<Feature>& all_features() {
  static const auto features = list_features();
  return features;
}

}  // namespace pinproof::harness
