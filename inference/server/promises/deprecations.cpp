#include <algorithm>

#include <fmt/core.h>

#include "formats/http/url.hpp"
#include "inference/server/state.hpp"

namespace pinproof::inference {
namespace {

using Dialect = Lifecycle::Dialect;

class DeprecationFinder {
 public:
  explicit DeprecationFinder(InferenceState& state) : state_(state), now_(state.prober.now()) {
    if (state.suite != nullptr) state.observed.lifecycle = state.suite->lifecycle;
  }

  void run() {
    find_dialect();
    for (auto& trail : state_.trails) {
      if (!trail.versioned || trail.samples.empty()) continue;
      if (is_marked_throughout(trail)) {
        const auto* newest = trail.newest_success();
        add({.endpoint = trail.name()}, trail, newest != nullptr ? *newest : trail.samples.back());
        continue;
      }
      for (const auto& sample : trail.samples) {
        if (!marks_of(*sample.reply).empty()) add_at_version(trail, sample);
      }
    }
  }

 private:
  /// All that a response says of its going. Empty if it says nothing.
  std::string marks_of(const Reply& reply) const {
    if (!reply.succeeded() && reply.status() != 410) return "";
    const auto& own = state_.observed.lifecycle.own_header;
    return reply.header("Deprecation").value_or("") + reply.header("Sunset").value_or("") +
           (!own.empty() && reply.header(own) ? own : "");
  }

  bool is_marked_throughout(const EndpointSamples& trail) const {
    const auto* newest = trail.newest_success();
    const auto marks = marks_of(*(newest != nullptr ? *newest : trail.samples.back()).reply);
    return !marks.empty() && std::ranges::all_of(trail.samples, [&](const Sample& sample) {
      return marks_of(*sample.reply) == marks || (!sample.reply->succeeded() && sample.reply->status() != 410);
    });
  }

  bool is_whole_version(const Sample& sample) const {
    return !state_.observed.versions.supported.is_date_range() && sample.reply->succeeded() &&
           std::ranges::all_of(state_.trails, [&](const EndpointSamples& other) {
             const auto& reply = other.at(sample.version);
             return !other.versioned || !reply.succeeded() || marks_of(reply) == marks_of(*sample.reply);
           });
  }

  void add_at_version(EndpointSamples& trail, const Sample& sample) {
    const auto* path = state_.observed.path_selector();
    if (path != nullptr) {
      const auto endpoint = fmt::format("GET {}{}", path->format.serialize(sample.version), path_of(trail.target));
      // A route that is gone from this version was not added by the next.
      if (add({.endpoint = endpoint}, trail, sample) && sample.reply->status() == 410) forget_addition(trail);
    } else if (is_whole_version(sample)) {
      for (const auto& version : state_.observed.versions.supported.listed) {
        if (&trail.at(version) == sample.reply) add({.version = version}, trail, sample);
      }
    } else {
      state_.unsure(Topic::deprecations, trail.name() + " is deprecated at only some versions, which is left out");
    }
  }

  void forget_addition(EndpointSamples& trail) const {
    if (std::ranges::any_of(trail.samples, [](const Sample& sample) { return sample.reply->status() == 404; })) return;
    std::erase_if(trail.changes, [](const Change& it) { return std::holds_alternative<edit::AddEndpoint>(it.edit); });
  }

  std::optional<Instant> http_date(const Reply& reply, std::string_view header) const {
    return date_in(reply.response, header, now_);
  }

  /// Without a query or user information, which may hold a secret.
  std::string link(const Reply& reply, std::string_view relation) const {
    const auto found = find_link(reply.response.headers, relation).value_or("");
    const auto url = Url::parse(found);
    const auto text = url ? url->text() : (found.starts_with('/') && !found.starts_with("//") ? found : "");
    const auto target = path_of(text);
    return state_.may_quote(target) && target.find_first_of(" <>\"{}") == std::string::npos ? std::string(target) : "";
  }

  std::optional<Instant> deprecation_date(const Reply& reply) const {
    // Milliseconds parse too, but as no year that can be written.
    constexpr Instant far_future = Date(std::chrono::year(9999) / 1 / 1);
    const auto structured = parse_structured_date(reply.header("Deprecation").value_or(""));
    const auto date = structured ? structured : http_date(reply, "Deprecation");
    return date >= Instant() && date < far_future ? date : std::nullopt;
  }

  bool has_readable_deprecation(const Reply& reply) const {
    return reply.header("Deprecation") == "true" || deprecation_date(reply);
  }

  /// That of the first header that can be read, unless a suite has named one.
  void find_dialect() {
    auto& lifecycle = state_.observed.lifecycle;
    const auto replies = state_.prober.replies();
    const auto first = std::ranges::find_if(replies, [&](const Reply* it) { return has_readable_deprecation(*it); });
    if (first == replies.end() || (state_.suite != nullptr && lifecycle.dialect != Dialect::none)) return;
    const auto date = deprecation_date(**first);
    lifecycle.dialect =
        !date ? Dialect::boolean : (http_date(**first, "Deprecation") ? Dialect::http_date : Dialect::rfc9745);
    // A date that is ahead is legal in itself (RFC 9745), so one that equals its Sunset is a habit only if all do.
    lifecycle.dated_at_sunset = date > now_ && std::ranges::all_of(replies, [&](const Reply* it) {
                                  return !deprecation_date(*it) || deprecation_date(*it) == http_date(*it, "Sunset");
                                });
  }

  /// Where no header dates the announcement: the last day on which it can have been made.
  Instant latest_announcement(const std::optional<Instant>& sunset) {
    const std::chrono::days notice(state_.suite != nullptr ? state_.suite->promises.notice_days.value_or(0) : 0);
    state_.guessed(Topic::deprecations, "each day of announcement, which no header tells");
    return date_of(sunset ? std::min<Instant>(now_, *sunset - notice) : now_);
  }

  /// Why the headers cannot be written down as a promise, if they cannot.
  std::optional<std::string> flaw_of(const Deprecation& deprecation, const Reply& reply) const {
    if (reply.header("Sunset") && !deprecation.sunset) return "has a Sunset that is no HTTP date";
    if (deprecation.sunset && *deprecation.sunset < deprecation.announced) {
      return "has its Sunset before its Deprecation";
    }
    if (deprecation.is_over(now_) && reply.succeeded()) return "still answers after its Sunset";
    if (!deprecation.is_over(now_) && !reply.succeeded()) return "is gone before its Sunset";
    return std::nullopt;
  }

  /// A contract promises the headers on a 401 too, unless its echo exempts that.
  bool tells_strangers(const EndpointSamples& trail, const Reply& reply) const {
    const auto& echo = state_.observed.echo;
    if (state_.suite != nullptr || !trail.needs_key || (echo && !echo->on_unauthenticated)) return true;
    if (state_.prober.requests() >= Prober::most_requests) return false;
    auto probe = reply.probe;
    probe.credential = Probe::Credential::none;
    return !reply.succeeded() || state_.prober.send(probe).header("Deprecation");
  }

  bool add(Deprecation deprecation, const EndpointSamples& trail, const Sample& sample) {
    const auto& reply = *sample.reply;
    auto& all = state_.observed.deprecations;
    if (deprecation.version && std::ranges::count(all, deprecation.version, &Deprecation::version) > 0) return true;
    const auto subject = deprecation.subject();
    const auto leave_out = [&](Note::Kind kind, const std::string& why) {
      state_.note({kind, Topic::deprecations, fmt::format("{} {}, so its deprecation is left out", subject, why)});
      return false;
    };

    deprecation.sunset = http_date(reply, "Sunset");
    const auto& lifecycle = state_.observed.lifecycle;
    if (reply.header("Deprecation") && !has_readable_deprecation(reply)) {
      return leave_out(Note::Kind::fault, "has a Deprecation header that cannot be read");
    }
    if (!reply.header("Deprecation") && !reply.header(lifecycle.own_header) && reply.succeeded()) {
      return leave_out(Note::Kind::unsure, "has a Sunset header and no Deprecation header");
    }
    const auto date = lifecycle.dated_at_sunset ? std::nullopt : deprecation_date(reply);
    deprecation.announced = date ? *date : latest_announcement(deprecation.sunset);
    if (const auto flaw = flaw_of(deprecation, reply)) return leave_out(Note::Kind::fault, *flaw);
    if (!tells_strangers(trail, reply)) return leave_out(Note::Kind::unsure, "has no Deprecation header on a 401");

    deprecation.successor = link(reply, "successor-version");
    deprecation.guide = link(reply, "deprecation");
    state_.saw(
        Topic::deprecations,
        fmt::format("{} is {}{}", subject, reply.succeeded() ? "deprecated" : "gone",
                    deprecation.sunset ? ", with its sunset on " + format_date(date_of(*deprecation.sunset)) : ""));
    if (state_.suite != nullptr && state_.suite->promises.documented_deprecations) {
      state_.unsure(Topic::deprecations, "the rules ask for a 'reason' for each, which no header tells");
    }
    all.push_back(std::move(deprecation));
    return true;
  }

  InferenceState& state_;
  Instant now_;
};

}  // namespace

void find_deprecations(InferenceState& state) { DeprecationFinder(state).run(); }

}  // namespace pinproof::inference
