#include "mockserver/pipeline/request/resolve.hpp"

#include <algorithm>
#include <span>
#include <variant>

#include <fmt/core.h>

#include "formats/text/text.hpp"
#include "mockserver/pipeline/response/error_response.hpp"
#include "mockserver/selectors/selectors.hpp"

namespace pinproof::mock {
namespace {

using VersionOrError = std::variant<Version, ErrorKind>;

/// The numbers before the wildcard in "1.x", "1.2.x" or "*". Nothing if the text is not a wildcard.
std::optional<std::vector<std::int64_t>> wildcard_numbers(const Scheme& scheme, std::string_view text) {
  auto pieces = split(text, '.');
  const auto written = pieces.size();
  while (!pieces.empty() && (pieces.back() == "x" || pieces.back() == "*")) pieces.pop_back();
  if (pieces.size() == written || written > static_cast<std::size_t>(scheme.parts())) return std::nullopt;
  std::vector<std::int64_t> numbers;
  for (const auto piece : pieces) {
    const auto number = Scheme{}.parse(piece);
    if (!number) return std::nullopt;
    numbers.push_back(number->rank[0]);
  }
  return numbers;
}

/// The versions that are available to one request.
struct AvailableVersions {
  const Versions& versions;
  const VersionSet& supported;
  Date today;

  VersionOrError exactly(Version version) const {
    if (supported.contains(version, today)) return version;
    return std::ranges::binary_search(versions.retired, version) ? ErrorKind::retired : ErrorKind::unsupported;
  }

  VersionOrError newest_starting_with(std::span<const std::int64_t> numbers) const {
    const auto fits = [&](const Version& it) { return std::equal(numbers.begin(), numbers.end(), it.rank.begin()); };
    const auto newest = std::find_if(supported.listed.rbegin(), supported.listed.rend(), fits);
    if (newest != supported.listed.rend()) return *newest;
    return std::ranges::any_of(versions.retired, fits) ? ErrorKind::retired : ErrorKind::unsupported;
  }

  VersionOrError read(const VersionFormat& format, const SentVersion& sent) const {
    if (!sent.matches_format) return ErrorKind::malformed;
    if (const auto alias = versions.aliases.find(sent.text); alias != versions.aliases.end()) {
      return exactly(alias->second.in(supported, today));
    }
    if (format.major_only && versions.scheme.parts() > 0) {
      const auto major = Scheme{}.parse(sent.text);
      return major ? newest_starting_with(std::span(major->rank).first(1)) : ErrorKind::malformed;
    }
    if (auto version = versions.scheme.parse(sent.text)) return exactly(std::move(*version));
    const auto numbers = versions.scheme.wildcards ? wildcard_numbers(versions.scheme, sent.text) : std::nullopt;
    return numbers ? newest_starting_with(*numbers) : ErrorKind::malformed;
  }

  /// A selector may be repeated if every value means the same version.
  VersionOrError read(const VersionFormat& format, const std::vector<SentVersion>& sent) const {
    const auto first = read(format, sent.front());
    const auto agrees = [&](const SentVersion& other) {
      if (other.text == sent.front().text && other.matches_format) return true;
      return std::holds_alternative<Version>(first) && read(format, other) == first;
    };
    return std::all_of(sent.begin() + 1, sent.end(), agrees) ? first : ErrorKind::malformed;
  }

  std::string describe_range() const {
    return fmt::format("The oldest is {} and the newest {}.", supported.floor().text, supported.current(today).text);
  }
};

/// The version from a pin or a default. Nothing for another kind of selector, or if the request has no API key.
std::optional<Version> implied_version(const Selector& selector, const Caller& caller,
                                       const AvailableVersions& available) {
  if (selector.is_default()) return selector.version.in(available.supported, available.today);
  if (selector.is_pin() && caller.key) return pin_of(*caller.key, available.supported, available.today);
  return std::nullopt;
}

std::string version_error_detail(ErrorKind kind, const Selector* selector, std::string_view value,
                                 const AvailableVersions& available) {
  if (selector == nullptr) return "No version applies to this request.";
  if (kind == ErrorKind::missing) return fmt::format("Send a version in {}.", selector->describe());
  const auto shown = shortened(value, 60);
  if (kind == ErrorKind::malformed) {
    const auto form = selector->format.major_only ? "MAJOR" : available.versions.scheme.kind->form;
    return fmt::format("'{}' in {} is not one version of the form {}.", shown, selector->describe(),
                       selector->format.around(form));
  }
  return fmt::format("Version {} is {} supported. {}", shown, kind == ErrorKind::retired ? "no longer" : "not",
                     available.describe_range());
}

/// The first selector that applies, and its result.
struct Selection {
  const Selector* selector = nullptr;
  std::string value;
  VersionOrError result = ErrorKind::missing;
};

Selection select_version(const Call& call, const Routing& routing, const Caller& caller,
                         const AvailableVersions& available) {
  for (const auto& selector : call.contract().selectors) {
    if (const auto implied = implied_version(selector, caller, available)) {
      return {&selector, implied->text, available.exactly(*implied)};
    }
    const auto sent = sent_versions(selector, *call.request, routing);
    if (sent.empty()) continue;
    Selection selection{&selector, sent.front().text, available.read(selector.format, sent)};
    for (const auto& further : std::span(sent).subspan(1)) selection.value += ", " + further.text;
    return selection;
  }
  return {call.contract().first_explicit_selector()};
}

void choose_version_for_error(const Contract& contract, const Caller& caller, const AvailableVersions& available,
                              Resolution& resolution) {
  for (const auto& selector : contract.selectors) {
    const auto implied = implied_version(selector, caller, available);
    if (!implied || !available.supported.contains(*implied, available.today)) continue;
    resolution.version = *implied;
    resolution.chosen_by = &selector;
    return;
  }
  resolution.version = available.supported.floor();
}

}  // namespace

Version pin_of(const ApiKey& key, const VersionSet& supported, Date today) {
  return key.pin.value_or(VersionRef{}).in(supported, today);
}

Resolution resolve(const Call& call, const Routing& routing, const Caller& caller, const Endpoint* endpoint) {
  const Contract& contract = call.contract();
  const AvailableVersions available{contract.versions, supported_for(contract, routing), call.today()};
  auto [selector, value, result] = select_version(call, routing, caller, available);
  const auto* error = std::get_if<ErrorKind>(&result);
  const bool missing = error != nullptr && *error == ErrorKind::missing;

  Resolution resolution;
  if (!missing && selector->is_explicit()) {
    resolution.sent_by = selector;
    resolution.sent = value;
  }
  if (error == nullptr || contract.errors.promise(promised_kind(contract, *error)).falls_forward) {
    resolution.version = error == nullptr ? std::get<Version>(std::move(result)) : available.supported.floor();
    resolution.chosen_by = missing ? nullptr : selector;
    return resolution;
  }
  choose_version_for_error(contract, caller, available, resolution);

  // A path with no prefix and no endpoint is simply not found, and an API with no selector has only one version.
  const bool needs_none =
      missing && (contract.selectors.empty() || (endpoint == nullptr && contract.path_selector() != nullptr));
  if (!needs_none && (endpoint == nullptr || endpoint->versioned)) {
    resolution.version_error = Problem{*error, version_error_detail(*error, selector, value, available)};
  }
  return resolution;
}

}  // namespace pinproof::mock
