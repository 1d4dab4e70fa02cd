#include "mockserver/faults/features.hpp"

#include <algorithm>
#include <ranges>

#include "contract/shape.hpp"

namespace pinproof::mock::faults {
namespace {

bool turns_away(const Contract& contract, ErrorKind kind) {
  const ErrorPromise& promise = contract.errors.promise(kind);
  return takes_version(contract) && !promise.falls_forward && !promise.unspecified;
}

std::vector<const Change*> those_that_tell(const Contract& contract, std::vector<const Change*> changes) {
  const VersionSet& supported = contract.versions.supported;
  std::erase_if(changes, [&](const Change* change) {
    const bool has_both_sides =
        change->version > supported.floor() && change->version <= supported.current(end_of_time);
    return !has_both_sides || change->optional || !edits_field(*change);
  });
  return changes;
}

}  // namespace

bool takes_version(const Contract& contract) { return contract.first_explicit_selector() != nullptr; }

bool takes_whole_version(const Contract& contract) {
  return takes_version(contract) && !contract.first_explicit_selector()->spelling.major_only;
}

bool takes_version_field(const Contract& contract) {
  return takes_version(contract) && contract.first_explicit_selector()->kind != Selector::Kind::path;
}

bool takes_version_header(const Contract& contract) {
  return takes_version(contract) && contract.first_explicit_selector()->request_header();
}

bool implies_version(const Contract& contract) {
  return !std::ranges::all_of(contract.selectors, &Selector::is_explicit);
}

bool has_legacy_selector(const Contract& contract) {
  return std::ranges::any_of(contract.selectors, &Selector::legacy);
}

bool has_several_versions(const Contract& contract) {
  const VersionSet& supported = contract.versions.supported;
  return takes_version(contract) && supported.floor() != supported.current(end_of_time);
}

bool has_date_range(const Contract& contract) { return contract.versions.supported.is_date_range(); }

bool refuses_malformed(const Contract& contract) { return turns_away(contract, ErrorKind::malformed); }

bool refuses_unsupported(const Contract& contract) { return turns_away(contract, ErrorKind::unsupported); }

bool refuses_missing(const Contract& contract) {
  return turns_away(contract, ErrorKind::missing) && !implies_version(contract);
}

bool has_range(const Contract& contract) {
  return refuses_unsupported(contract) && !has_scheme<Scheme::Kind::list>(contract);
}

bool has_echo(const Contract& contract) { return contract.echo.has_value(); }

bool has_source(const Contract& contract) { return has_echo(contract) && !contract.echo->source_header.empty(); }

bool has_sunset(const Contract& contract) {
  return std::ranges::any_of(contract.deprecations, [](const Deprecation& it) { return it.sunset && it.code.empty(); });
}

bool has_keys(const Contract& contract) { return contract.auth.has_value(); }

bool has_several_keys(const Contract& contract) { return contract.keys.size() > 1; }

bool shows_version(const Contract& contract) {
  return has_several_versions(contract) && (has_echo(contract) || reshapes(contract));
}

bool reshapes(const Contract& contract) { return !telling_changes(contract).empty(); }

bool has_pages(const Contract& contract) {
  return std::ranges::any_of(contract.routes, [&](const Route& route) { return has_second_page(contract, route); });
}

bool has_writes(const Contract& contract) {
  return std::ranges::any_of(contract.routes, [&](const Route& route) { return is_disposable(contract, route); });
}

bool is_plain_get(const Route& route) {
  return route.method == "GET" && route.versioned && !route.optional && route.operation != Route::Operation::discovery;
}

const Route* last_route(const Contract& contract) {
  for (const Route& route : std::views::reverse(contract.routes)) {
    const bool everywhere = !route.added && !route.dropped && (!route.only_under || !contract.majors.empty());
    const bool deprecated = std::ranges::count(contract.deprecations, route.name, &Deprecation::route) > 0;
    if (is_plain_get(route) && everywhere && !deprecated) return &route;
  }
  return nullptr;
}

bool has_last_route(const Contract& contract) { return last_route(contract) != nullptr; }

bool has_second_page(const Contract& contract, const Route& route) {
  return route.paging && !route.resource.empty() && contract.resource(route.resource)->records.size() > 1;
}

bool is_disposable(const Contract& contract, const Route& create) {
  if (create.operation != Route::Operation::create || create.resource.empty()) return false;
  const auto deletes = [&](const Route& route) {
    return route.operation == Route::Operation::remove && route.resource == create.resource;
  };
  return !contract.resource(create.resource)->examples.empty() && std::ranges::any_of(contract.routes, deletes);
}

bool edits_field(const Change& change) {
  return !std::holds_alternative<edit::Status>(change.edit) && !std::holds_alternative<edit::AddRoute>(change.edit) &&
         !std::holds_alternative<edit::DropRoute>(change.edit);
}

std::vector<const Change*> telling_changes(const Contract& contract, const Route& route, Direction direction) {
  return those_that_tell(contract, Shapes(contract).changes_on(route, direction));
}

std::vector<const Change*> telling_changes(const Contract& contract) {
  const Shapes shapes(contract);
  std::vector<const Change*> changes;
  for (const Route& route : contract.routes) {
    if (!is_plain_get(route)) continue;
    std::ranges::copy(shapes.changes_on(route, Direction::response), std::back_inserter(changes));
  }
  // They all lie in the contract's list, which is oldest first.
  std::ranges::sort(changes);
  changes.erase(std::unique(changes.begin(), changes.end()), changes.end());
  return those_that_tell(contract, std::move(changes));
}

}  // namespace pinproof::mock::faults
