#include "inference/server/state.hpp"

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "contract/builtin.hpp"
#include "contract/load/load.hpp"
#include "formats/http/url.hpp"
#include "formats/text/collect.hpp"
#include "inference/server/mentions.hpp"
#include "reports/printable.hpp"

namespace pinproof::inference {

std::string Note::line() const {
  constexpr std::array labels{"saw", "guessed", "fault", "unsure"};
  return fmt::format("{}: {}", labels.at(static_cast<std::size_t>(kind)), reports::printable(text));
}

std::string EndpointSamples::name() const { return fmt::format("GET {}", path_of(path)); }

const Reply& EndpointSamples::at(const Version& version) const {
  const auto later = std::ranges::upper_bound(samples, version, {}, &Sample::version);
  return *(later == samples.begin() ? later : std::prev(later))->reply;
}

const Sample* EndpointSamples::newest_success() const {
  const auto found =
      std::find_if(samples.rbegin(), samples.rend(), [](const Sample& sample) { return sample.reply->succeeded(); });
  return found != samples.rend() ? &*found : nullptr;
}

InferenceState::InferenceState(Prober& target_prober, const Hints& user_hints)
    : prober(target_prober), hints(user_hints), redactor_(user_hints.secrets) {
  for (const auto& name : suite_names()) suites.push_back(load_contract(name));
  for (const auto& text : hints.known) known.push_back(split_version(text).value_or(FormattedVersion{{}, text}).value);
}

std::vector<std::string> InferenceState::paths() const { return collect(endpoints, &EndpointSamples::path); }

bool InferenceState::is_endpoint_request(const Probe& probe) const {
  return !probe.is_options && std::ranges::count(endpoints, probe.path, &EndpointSamples::path) > 0;
}

Probe InferenceState::probe(const std::string& path, const std::string& value) const {
  return selector() != nullptr ? Probe{path, {*selector()}, value} : Probe{path};
}

const Reply& InferenceState::best_reply(const std::string& value) const {
  for (const auto& path : indicator_paths) {
    if (const auto& reply = send(path, value); reply.succeeded()) return reply;
  }
  return send(indicator_paths.front(), value);
}

std::optional<Version> InferenceState::requested_version(const Probe& probe) const {
  if (selector() == nullptr || probe.selectors.size() != 1 || probe.selectors.front().name != selector()->name)
    return std::nullopt;
  const auto sent = probe.selectors.front().format.around(probe.value);
  const auto value = selector()->format.within(sent);
  const auto version = value ? observed.versions.scheme.parse(*value) : std::nullopt;
  if (!version || version->text != value) return std::nullopt;
  return observed.versions.supported.contains(*version, today()) ? version : std::nullopt;
}

std::optional<std::string> InferenceState::echoed(const Reply& reply) const {
  const auto text = observed.echo ? reply.header(observed.echo->header) : std::nullopt;
  const auto value = text ? observed.echo->format.within(*text) : std::nullopt;
  return value ? std::optional(std::string(*value)) : std::nullopt;
}

bool InferenceState::is_safe_to_write(std::string_view text) const {
  constexpr std::size_t longest = 200;
  return text.size() <= longest && reports::printable_length(text) == text.size() && redactor_.redact(text) == text;
}

void InferenceState::note(Note added) {
  if (std::ranges::count(notes, added.text, &Note::text) == 0) notes.push_back(std::move(added));
}

}  // namespace pinproof::inference
