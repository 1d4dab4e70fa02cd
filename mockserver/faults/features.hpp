#pragma once

#include <vector>

#include "contract/contract.hpp"

namespace pinproof::mock::faults {

/// What a contract must have for a fault to apply. Those that only one topic asks about are in its file.
using Feature = bool (*)(const Contract& contract);

template <Feature... Features>
bool with(const Contract& contract) {
  return (Features(contract) && ...);
}

template <Feature Lacked>
bool without(const Contract& contract) {
  return !Lacked(contract);
}

template <Selector::Kind Kind>
bool selects_by(const Contract& contract) {
  return contract.selector(Kind) != nullptr;
}

inline bool has_dates(const Contract& contract) { return contract.versions.scheme.is_daily(); }
inline bool has_listed_names(const Contract& contract) { return contract.versions.scheme.is_listed(); }
inline bool has_two_numbers(const Contract& contract) { return contract.versions.scheme.parts() == 2; }

template <bool Promises::* Promise>
bool promises(const Contract& contract) {
  return contract.promises.*Promise;
}

/// Stands in for today where there is no clock, and leaves no dated change in the future.
constexpr Date end_of_time{std::chrono::year{9999} / 12 / 31};

/// A request can name its version.
bool takes_version(const Contract& contract);
/// It can name more of it than the major.
bool takes_whole_version(const Contract& contract);
/// It can do so outside its path, so it can also repeat it, or leave it empty.
bool takes_version_field(const Contract& contract);
bool takes_version_header(const Contract& contract);
/// A request that names none gets one from its key or the default.
bool implies_version(const Contract& contract);
bool has_legacy_selector(const Contract& contract);
bool has_several_versions(const Contract& contract);
bool has_date_range(const Contract& contract);
/// The kind of bad version gets an error, and is not served as the floor.
bool refuses_malformed(const Contract& contract);
bool refuses_unsupported(const Contract& contract);
bool refuses_missing(const Contract& contract);
/// Versions outside the range are well-formed, as they are not in a plain list, and are refused.
bool has_range(const Contract& contract);
bool has_echo(const Contract& contract);
bool has_source(const Contract& contract);
bool has_sunset(const Contract& contract);
bool has_keys(const Contract& contract);
bool has_several_keys(const Contract& contract);
/// A client could tell the oldest version from the newest, by the echo or by a body.
bool shows_version(const Contract& contract);
/// A GET has another body at some version than at the newest.
bool reshapes(const Contract& contract);
/// Some list has a second page, if pages are small enough.
bool has_pages(const Contract& contract);
/// A record can be made from an example, and deleted again.
bool has_writes(const Contract& contract);

/// A GET that every deployment has and that takes a version.
bool is_plain_get(const Endpoint& endpoint);
/// The last of those that is in every version and is not deprecated. May be null.
const Endpoint* last_endpoint(const Contract& contract);
bool has_last_endpoint(const Contract& contract);
bool has_second_page(const Contract& contract, const Endpoint& endpoint);
bool is_disposable(const Contract& contract, const Endpoint& create);
bool edits_field(const Change& change);
/// The edits of fields that tell the route's supported versions apart in every record, oldest first.
std::vector<const Change*> telling_changes(const Contract& contract, const Endpoint& endpoint,
                                           Direction direction = Direction::response);
/// The same for all GET routes.
std::vector<const Change*> telling_changes(const Contract& contract);

}  // namespace pinproof::mock::faults
