#include "inference/server/promises/history.hpp"

#include <algorithm>
#include <map>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "inference/server/promises/edits.hpp"

namespace pinproof::inference {
namespace {

bool is_absent(const Reply& reply) { return reply.status() == 404 || reply.status() == 405 || reply.status() == 410; }

/// Finds the versions at which one route's answer alters: in a long range, by halving each stretch whose ends differ.
class Bisection {
 public:
  Bisection(const InferenceState& state, const std::vector<Version>& versions, const std::string& endpoint)
      : state_(state), versions_(versions), endpoint_(endpoint) {}

  /// Nothing if the requests run out.
  std::optional<std::vector<Sample>> run() {
    const auto points = first_points();
    for (const auto point : points) {
      if (!is_out_of_requests()) at(point);
    }
    for (std::size_t i = 1; i < points.size(); ++i) bisect(points[i - 1], points[i]);
    if (is_out_of_requests()) return std::nullopt;
    std::vector<Sample> samples;
    samples.reserve(replies_.size());
    for (const auto& [index, reply] : replies_) samples.push_back({versions_[index], reply});
    return samples;
  }

  /// Some are kept back for the steps that follow.
  bool is_out_of_requests() const { return state_.prober.requests() >= Prober::most_requests - 30; }

 private:
  std::vector<std::size_t> first_points() const {
    constexpr std::size_t short_range = 8;
    constexpr std::size_t stretches = 4;
    const auto last = versions_.size() - 1;
    std::vector<std::size_t> points;
    for (std::size_t i = 0; i <= last; ++i) {
      const bool is_told = std::ranges::count(state_.told, versions_[i].text) > 0;
      if (last < short_range || i == last || i % (last / stretches + 1) == 0 || is_told) points.push_back(i);
    }
    return points;
  }

  const Reply& at(std::size_t index) { return *(replies_[index] = &state_.ask(endpoint_, versions_[index].text)); }

  bool differ(const Reply& a, const Reply& b) const {
    const auto differ_in = [&](std::string_view header) { return a.header(header) != b.header(header); };
    const bool has_inflections = state_.observed.echo && state_.observed.echo->shows_inflection;
    return differ_in("Deprecation") || differ_in("Sunset") ||
           (has_inflections && differ_in(state_.observed.echo->header)) || answers_differ(a, b);
  }

  void bisect(std::size_t low, std::size_t high) {
    if (high - low < 2 || is_out_of_requests() || !differ(at(low), at(high))) return;
    const auto middle = low + (high - low) / 2;
    at(middle);
    bisect(low, middle);
    bisect(middle, high);
  }

  const InferenceState& state_;
  const std::vector<Version>& versions_;
  const std::string& endpoint_;
  std::map<std::size_t, const Reply*> replies_;
};

/// The body twice over, so that a field that comes and goes is not taken for a change.
std::vector<SharedJson> bodies_at(const InferenceState& state, const Reply& reply) {
  auto probe = reply.probe;
  probe.is_repeat = true;
  std::vector bodies{reply.json};
  if (state.prober.requests() >= Prober::most_requests - 20) return bodies;
  if (const auto& again = state.prober.send(probe); again.succeeded()) bodies.push_back(again.json);
  return bodies;
}

void add_edits(InferenceState& state, EndpointSamples& trail, const Sample& before, const Sample& after) {
  if (differ_at_the_root(before.reply->shape, after.reply->shape)) {
    state.has_all_changes = false;
    return state.unsure(Topic::changes, fmt::format("the whole body of {} has another type from {} on, which a "
                                                    "contract cannot say",
                                                    trail.name(), after.version.text));
  }
  for (auto& edit : edits_between(bodies_at(state, *before.reply), bodies_at(state, *after.reply))) {
    const auto* retype = std::get_if<edit::Retype>(&edit);
    if (state.may_quote(pinproof::describe(edit) + (retype != nullptr && retype->key ? retype->key->text() : ""))) {
      trail.changes.push_back({after.version, trail.name(), std::move(edit)});
    }
  }
}

void add_changes(InferenceState& state, EndpointSamples& trail) {
  const auto& samples = trail.samples;
  const auto* newest = trail.newest_success();
  const Sample* last = nullptr;
  for (const auto& sample : samples) {
    if (&sample > newest && is_absent(*sample.reply)) {
      trail.changes.push_back({sample.version, trail.name(), edit::DropEndpoint{}});
      return;
    }
    if (last != nullptr && &sample < newest && sample.reply->is_refused()) {
      state.fault(Topic::changes, fmt::format("{} answers {} at {}, between versions that have it", trail.name(),
                                              sample.reply->status(), sample.version.text));
    }
    if (!sample.reply->succeeded()) continue;
    if (last == nullptr && is_absent(*samples.front().reply)) {
      trail.changes.push_back({sample.version, trail.name(), edit::AddEndpoint{}});
    }
    if (last != nullptr && answers_differ(*last->reply, *sample.reply)) add_edits(state, trail, *last, sample);
    last = &sample;
  }
}

void add_schema(const InferenceState& state, EndpointSamples& trail) {
  auto shape = observe_shape(bodies_at(state, *trail.newest_success()->reply));
  for (const auto& sample : trail.samples) shape = with_maps_of(shape, sample.reply->shape);
  std::erase_if(shape, [&](const auto& field) { return !state.may_quote(field.first.text()); });
  trail.schema = schema_of(shape);
}

/// Why a contract cannot have the route, if it cannot. One that crashes or has a hole stays, so that `check` reports
/// it.
std::optional<std::string> obstacle_of(const InferenceState& state, const EndpointSamples& trail) {
  const auto has = [&](const auto& test) {
    return std::ranges::find_if(trail.samples, [&](const Sample& sample) { return test(*sample.reply); });
  };
  const auto odd = has([](const Reply& it) { return !it.succeeded() && !is_absent(it) && !it.is_crash(); });
  const auto is_there = [](const Reply& it) { return it.succeeded() || it.is_crash() || it.header("Sunset"); };
  const auto first = has([](const Reply& it) { return it.succeeded(); });
  const bool is_hole = odd != trail.samples.end() && first < odd && &*odd < trail.newest_success();
  if (odd != trail.samples.end() && !is_hole) {
    return fmt::format("answers {} at {}", odd->reply->status(), odd->version.text);
  }
  if (has(is_there) != trail.samples.end() || state.ask_without_version(trail.target).succeeded()) {
    return std::nullopt;
  }
  return fmt::format("answers {} at every version that was tried", trail.samples.back().reply->status());
}

/// Says whether the route can stay.
bool follow(InferenceState& state, EndpointSamples& trail, const std::vector<Version>& versions) {
  Bisection bisection(state, versions, trail.target);
  auto samples = bisection.is_out_of_requests() ? std::nullopt : bisection.run();
  if (!samples) {
    state.unsure(Topic::endpoints, trail.name() + " is left out, as the requests ran out; give it a run of its own");
    return false;
  }
  trail.samples = std::move(*samples);
  if (const auto obstacle = obstacle_of(state, trail)) {
    state.unsure(Topic::endpoints, fmt::format("{} {}, so it is left out; check its --route", trail.name(), *obstacle));
    return false;
  }
  if (trail.newest_success() == nullptr) return true;
  add_changes(state, trail);
  add_schema(state, trail);
  return true;
}

}  // namespace

bool answers_differ(const Reply& a, const Reply& b) {
  if (!a.succeeded() || !b.succeeded()) return a.status() != b.status();
  return a.shape != b.shape &&
         (differ_at_the_root(a.shape, b.shape) || !edits_between(std::span(&a.json, 1), std::span(&b.json, 1)).empty());
}

void find_changes(InferenceState& state) {
  const auto versions = state.observed.versions.supported.all(state.today());
  std::vector<EndpointSamples> kept;
  for (auto& trail : state.trails) {
    if (follow(state, trail, versions)) kept.push_back(std::move(trail));
  }
  if (kept.empty()) throw Stopped("no-route", "no route is left for a contract: " + state.notes.back().text);
  state.trails = std::move(kept);
}

}  // namespace pinproof::inference
