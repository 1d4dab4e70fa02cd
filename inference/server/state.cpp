#include "inference/server/state.hpp"

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "contract/builtin.hpp"
#include "contract/load/load.hpp"
#include "formats/http/url.hpp"
#include "inference/server/mentions.hpp"
#include "reports/printable.hpp"

namespace pinproof::inference {

std::string Note::line() const {
  constexpr std::array labels{"saw", "guessed", "fault", "unsure"};
  return fmt::format("{}: {}", labels.at(static_cast<std::size_t>(kind)), reports::printable(text));
}

std::string EndpointSamples::name() const { return fmt::format("GET {}", path_of(target)); }

const Reply& EndpointSamples::at(const Version& version) const {
  const auto later = std::ranges::upper_bound(samples, version, {}, &Sample::version);
  return *(later == samples.begin() ? later : std::prev(later))->reply;
}

const Sample* EndpointSamples::newest_success() const {
  const auto found =
      std::find_if(samples.rbegin(), samples.rend(), [](const Sample& sample) { return sample.reply->succeeded(); });
  return found != samples.rend() ? &*found : nullptr;
}

InferenceState::InferenceState(Prober& its_prober, const Hints& its_hints)
    : prober(its_prober), hints(its_hints), redactor_(its_hints.secrets) {
  for (const auto& name : suite_names()) suites.push_back(load_contract(name));
  for (const auto& text : hints.known) known.push_back(take_apart(text).value_or(Spelled{{}, text}).value);
  for (const auto& endpoint : hints.endpoints) trails.push_back({.target = encode_target(endpoint)});
}

Probe InferenceState::probe(const std::string& endpoint, const std::string& value) const {
  return selector() != nullptr ? Probe{endpoint, {*selector()}, value} : Probe{endpoint};
}

const Reply& InferenceState::ask(const std::string& endpoint, const std::string& value) const {
  return prober.send(probe(endpoint, value));
}

const Reply& InferenceState::ask_without_version(const std::string& endpoint) const { return prober.send({endpoint}); }

const Reply& InferenceState::best_answer(const std::string& value) const {
  for (const auto& endpoint : witnesses) {
    if (const auto& reply = ask(endpoint, value); reply.succeeded()) return reply;
  }
  return ask(witnesses.front(), value);
}

std::optional<Version> InferenceState::version_asked(const Probe& probe) const {
  if (selector() == nullptr || probe.via.size() != 1 || probe.via.front().name != selector()->name) return std::nullopt;
  const auto sent = probe.via.front().format.around(probe.value);
  const auto value = selector()->format.within(sent);
  const auto version = value ? observed.versions.scheme.parse(*value) : std::nullopt;
  return version && version->text == value && observed.versions.supported.contains(*version, today()) ? version
                                                                                                      : std::nullopt;
}

std::optional<std::string> InferenceState::echoed(const Reply& reply) const {
  const auto text = observed.echo ? reply.header(observed.echo->header) : std::nullopt;
  const auto value = text ? observed.echo->format.within(*text) : std::nullopt;
  return value ? std::optional(std::string(*value)) : std::nullopt;
}

bool InferenceState::may_quote(std::string_view text) const {
  constexpr std::size_t longest = 200;
  return text.size() <= longest && reports::printable_length(text) == text.size() && redactor_.redact(text) == text;
}

void InferenceState::note(Note added) {
  if (std::ranges::count(notes, added.text, &Note::text) == 0) notes.push_back(std::move(added));
}

}  // namespace pinproof::inference
