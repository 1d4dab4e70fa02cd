#include "harness/infer/inquiry.hpp"

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "contract/builtin.hpp"
#include "contract/load.hpp"
#include "formats/url.hpp"
#include "harness/infer/mentions.hpp"
#include "reports/printable.hpp"

namespace pinproof::harness::infer {

std::string Note::line() const {
  constexpr std::array labels{"saw", "guessed", "fault", "unsure"};
  return fmt::format("{}: {}", labels.at(static_cast<std::size_t>(kind)), reports::printable(text));
}

std::string Trail::name() const { return fmt::format("GET {}", path_of(target)); }

const Reply& Trail::at(const Version& version) const {
  const auto later = std::ranges::upper_bound(samples, version, {}, &Sample::version);
  return *(later == samples.begin() ? later : std::prev(later))->reply;
}

const Sample* Trail::newest_success() const {
  const auto found =
      std::find_if(samples.rbegin(), samples.rend(), [](const Sample& sample) { return sample.reply->succeeded(); });
  return found != samples.rend() ? &*found : nullptr;
}

Inquiry::Inquiry(Prober& its_prober, const Hints& its_hints)
    : prober(its_prober), hints(its_hints), redactor_(its_hints.secrets) {
  for (const auto& name : suite_names()) suites.push_back(load_contract(name));
  for (const auto& text : hints.known) known.push_back(take_apart(text).value_or(Spelled{{}, text}).value);
  for (const auto& route : hints.routes) trails.push_back({.target = encode_target(route)});
}

Probe Inquiry::probe(const std::string& route, const std::string& value) const {
  return selector() != nullptr ? Probe{route, {*selector()}, value} : Probe{route};
}

const Reply& Inquiry::ask(const std::string& route, const std::string& value) const {
  return prober.send(probe(route, value));
}

const Reply& Inquiry::ask_without_version(const std::string& route) const { return prober.send({route}); }

const Reply& Inquiry::best_answer(const std::string& value) const {
  for (const auto& route : witnesses) {
    if (const auto& reply = ask(route, value); reply.succeeded()) return reply;
  }
  return ask(witnesses.front(), value);
}

std::optional<Version> Inquiry::version_asked(const Probe& probe) const {
  if (selector() == nullptr || probe.via.size() != 1 || probe.via.front().name != selector()->name) return std::nullopt;
  const auto sent = probe.via.front().spelling.around(probe.value);
  const auto value = selector()->spelling.within(sent);
  const auto version = value ? seen.versions.scheme.parse(*value) : std::nullopt;
  return version && version->text == value && seen.versions.supported.contains(*version, today()) ? version
                                                                                                  : std::nullopt;
}

std::optional<std::string> Inquiry::echoed(const Reply& reply) const {
  const auto text = seen.echo ? reply.header(seen.echo->header) : std::nullopt;
  const auto value = text ? seen.echo->spelling.within(*text) : std::nullopt;
  return value ? std::optional(std::string(*value)) : std::nullopt;
}

bool Inquiry::may_quote(std::string_view text) const {
  constexpr std::size_t longest = 200;
  return text.size() <= longest && reports::printable_length(text) == text.size() && redactor_.redact(text) == text;
}

void Inquiry::note(Note added) {
  if (std::ranges::count(notes, added.text, &Note::text) == 0) notes.push_back(std::move(added));
}

}  // namespace pinproof::harness::infer
