#include "harness/infer/standing.hpp"

#include <algorithm>

#include "harness/infer/mentions.hpp"

namespace pinproof::harness::infer {

std::string far_version(const Inquiry& inquiry) {
  const auto& scheme = inquiry.seen.versions.scheme;
  if (scheme.parts() > 0) return scheme.numbered(999).text;
  if (parse_date(inquiry.good_value + "-01")) return "2099-01";
  return inquiry.good_value.starts_with('v') ? "v99" : "2099-01-01";
}

bool ignores_versions(const Inquiry& inquiry, const std::string& route) {
  const auto& plain = inquiry.ask_without_version(route);
  const auto gives_the_same = [&](const std::string& value) {
    const auto& reply = inquiry.ask(route, value);
    return reply.succeeded() && reply.outline == plain.outline;
  };
  const bool is_dated = inquiry.seen.versions.scheme.kind == Scheme::Kind::date;
  return plain.succeeded() && gives_the_same(far_version(inquiry)) && gives_the_same(inquiry.good_value) &&
         (!is_dated || gives_the_same(ancient_date));
}

Standings::Standings(const Inquiry& inquiry) : inquiry_(inquiry), far_(far_version(inquiry)) {
  const auto& far = inquiry.ask(inquiry.witnesses.front(), far_);
  has_honest_echo_ = inquiry.seen.echo && !(far.succeeded() && inquiry.echoed(far) == far_);
  is_blind_ = far.succeeded() && !has_honest_echo_;
}

bool Standings::is_served(const std::string& text) {
  if (!judged_.contains(text)) judged_[text] = judge(text);
  return judged_[text] == Standing::served;
}

std::vector<std::string> Standings::retired() const {
  std::vector<std::string> texts;
  for (const auto& [text, standing] : judged_) {
    if (standing == Standing::retired) texts.push_back(text);
  }
  return texts;
}

bool Standings::is_newer(const std::string& a, const std::string& b) const {
  const auto& scheme = inquiry_.seen.versions.scheme;
  return scheme.kind == Scheme::Kind::list ? a > b : scheme.parse(a) > scheme.parse(b);
}

std::optional<Standings::Standing> Standings::judge_success(const std::string& text, const Reply& reply,
                                                            const Reply& far) const {
  const bool is_dated = inquiry_.seen.versions.scheme.kind == Scheme::Kind::date;
  const auto echoed = has_honest_echo_ ? inquiry_.echoed(reply) : std::nullopt;
  if (echoed && echoed != text && scheme_of(*echoed)) {
    if (is_newer(*echoed, text) && inquiry_.ask(reply.probe.route, *echoed).outline == reply.outline) {
      return far.succeeded() && inquiry_.echoed(far) == echoed ? Standing::unknown : Standing::retired;
    }
    // A date may stand for the last change before it.
    if (far.succeeded() && !is_dated) return Standing::unknown;
  }
  if (!far.succeeded() || echoed || is_dated || reply.outline != far.outline) return Standing::served;
  const auto is_this = [&](const std::string& word) { return without_v(word) == without_v(text); };
  const bool is_vouched_for = text == inquiry_.good_value || std::ranges::any_of(inquiry_.told, is_this);
  return is_vouched_for ? std::optional(Standing::served) : std::nullopt;
}

Standings::Standing Standings::judge(const std::string& text) const {
  auto standing = Standing::unknown;
  for (const auto& route : inquiry_.witnesses) {
    const auto& reply = inquiry_.ask(route, text);
    const auto& far = inquiry_.ask(route, far_);
    if (reply.succeeded()) {
      if (const auto told = judge_success(text, reply, far)) return *told;
    } else if (reply.status() != far.status()) {
      // The version got past the gate, though this route may be missing or broken there.
      const bool is_missing = reply.status() == 404 && far.is_refused() && inquiry_.echoed(reply) == text;
      if (is_missing || (reply.status() >= 500 && far.is_refused())) return Standing::served;
      if (reply.status() == 410) standing = Standing::retired;
    } else if (reply.status() != 404) {
      break;
    }
    if (inquiry_.prober.requests() > Prober::most_requests / 2) break;
  }
  return standing;
}

}  // namespace pinproof::harness::infer
