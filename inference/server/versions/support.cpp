#include "inference/server/versions/support.hpp"

#include <algorithm>

#include "inference/server/mentions.hpp"

namespace pinproof::inference {

std::string far_version(const InferenceState& state) {
  const auto& scheme = state.observed.versions.scheme;
  if (scheme.parts() > 0) return scheme.numbered(999).text;
  if (parse_date(state.good_value + "-01")) return "2099-01";
  return state.good_value.starts_with('v') ? "v99" : "2099-01-01";
}

bool ignores_versions(const InferenceState& state, const std::string& endpoint) {
  const auto& plain = state.ask_without_version(endpoint);
  const auto gives_the_same = [&](const std::string& value) {
    const auto& reply = state.ask(endpoint, value);
    return reply.succeeded() && reply.shape == plain.shape;
  };
  const bool is_dated = state.observed.versions.scheme.is_daily();
  return plain.succeeded() && gives_the_same(far_version(state)) && gives_the_same(state.good_value) &&
         (!is_dated || gives_the_same(ancient_date));
}

Standings::Standings(const InferenceState& state) : state_(state), far_(far_version(state)) {
  const auto& far = state.ask(state.witnesses.front(), far_);
  has_honest_echo_ = state.observed.echo && !(far.succeeded() && state.echoed(far) == far_);
  is_blind_ = far.succeeded() && !has_honest_echo_;
}

bool Standings::is_served(const std::string& text) {
  if (!judged_.contains(text)) judged_[text] = judge(text);
  return judged_[text] == SupportStatus::served;
}

std::vector<std::string> Standings::retired() const {
  std::vector<std::string> texts;
  for (const auto& [text, standing] : judged_) {
    if (standing == SupportStatus::retired) texts.push_back(text);
  }
  return texts;
}

bool Standings::is_newer(const std::string& a, const std::string& b) const {
  const auto& scheme = state_.observed.versions.scheme;
  return scheme.is_listed() ? a > b : scheme.parse(a) > scheme.parse(b);
}

std::optional<Standings::SupportStatus> Standings::judge_success(const std::string& text, const Reply& reply,
                                                                 const Reply& far) const {
  const bool is_dated = state_.observed.versions.scheme.is_daily();
  const auto echoed = has_honest_echo_ ? state_.echoed(reply) : std::nullopt;
  if (echoed && echoed != text && scheme_of(*echoed)) {
    if (is_newer(*echoed, text) && state_.ask(reply.probe.endpoint, *echoed).shape == reply.shape) {
      return far.succeeded() && state_.echoed(far) == echoed ? SupportStatus::unknown : SupportStatus::retired;
    }
    // A date may stand for the last change before it.
    if (far.succeeded() && !is_dated) return SupportStatus::unknown;
  }
  if (!far.succeeded() || echoed || is_dated || reply.shape != far.shape) return SupportStatus::served;
  const auto is_this = [&](const std::string& word) { return without_v(word) == without_v(text); };
  const bool is_vouched_for = text == state_.good_value || std::ranges::any_of(state_.told, is_this);
  return is_vouched_for ? std::optional(SupportStatus::served) : std::nullopt;
}

Standings::SupportStatus Standings::judge(const std::string& text) const {
  auto standing = SupportStatus::unknown;
  for (const auto& endpoint : state_.witnesses) {
    const auto& reply = state_.ask(endpoint, text);
    const auto& far = state_.ask(endpoint, far_);
    if (reply.succeeded()) {
      if (const auto told = judge_success(text, reply, far)) return *told;
    } else if (reply.status() != far.status()) {
      // The version got past the gate, though this route may be missing or broken there.
      const bool is_missing = reply.status() == 404 && far.is_refused() && state_.echoed(reply) == text;
      if (is_missing || (reply.status() >= 500 && far.is_refused())) return SupportStatus::served;
      if (reply.status() == 410) standing = SupportStatus::retired;
    } else if (reply.status() != 404) {
      break;
    }
    if (state_.prober.requests() > Prober::most_requests / 2) break;
  }
  return standing;
}

}  // namespace pinproof::inference
