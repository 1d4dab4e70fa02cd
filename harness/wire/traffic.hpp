#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <mutex>
#include <optional>
#include <stdexcept>
#include <string>

#include "formats/time.hpp"

namespace pinproof::harness {

/// Ends a run that cannot go on. It becomes the run's one error, under the id `target/<cause>`.
class Stopped : public std::runtime_error {
 public:
  Stopped(const char* cause, const std::string& message) : std::runtime_error(message), cause_(cause) {}
  const char* cause() const { return cause_; }

 private:
  const char* cause_;
};

using Duration = std::chrono::steady_clock::duration;

/// The passing of time, handed in so that tests need not wait.
struct Timer {
  std::function<Duration()> elapsed = [] { return std::chrono::steady_clock::now().time_since_epoch(); };
  std::function<void(Duration)> sleep = sleep_for;

 private:
  static void sleep_for(Duration duration);
};

struct TrafficOptions {
  int concurrency = 4;
  /// Requests a second; 0 for no cap.
  double rate = 0;
  /// Polled, so that a signal handler's flag can end the run.
  std::function<bool()> interrupted = [] { return false; };
  Timer timer;
};

/// What all the threads of a run know together: how fast they may send, and whether they should at all.
class Traffic {
 public:
  explicit Traffic(TrafficOptions options);

  int concurrency() const { return options_.concurrency; }
  Duration elapsed() const { return options_.timer.elapsed(); }
  int requests() const { return requests_; }
  /// How many responses were not a request to slow down.
  int progress() const { return progress_; }
  /// Whether a 503 has given way to an answer when the request was repeated, as a rate limiter's does.
  bool sheds_load() const { return sheds_load_; }
  void note_shed_load() { sheds_load_ = true; }
  /// The latest time that the target has shown.
  std::optional<Instant> latest_time() const;

  /// Waits until one more request may go. Unless `urgent`, throws Stopped once the run is over.
  void await_turn(bool urgent);
  void wait(Duration duration, bool urgent = false);
  /// Holds every thread back for a while, and sends more slowly from then on.
  void back_off(Duration pause);
  void answered(std::optional<Instant> time);
  /// Counts a request that got no answer from a target that is otherwise up. Throws Stopped after several.
  void unanswered(const std::string& message);

  /// The first reason given is the one that is kept.
  void stop(const Stopped& reason);
  std::optional<Stopped> stopped() const;

 private:
  void throw_if_over();

  TrafficOptions options_;
  std::atomic<int> requests_ = 0;
  std::atomic<int> progress_ = 0;
  std::atomic<int> unanswered_ = 0;
  std::atomic<bool> sheds_load_ = false;
  mutable std::mutex mutex_;
  Duration least_gap_;
  Duration gap_;
  Duration next_turn_{};
  Duration paused_until_{};
  std::optional<Instant> latest_time_;
  std::optional<Stopped> stopped_;
};

}  // namespace pinproof::harness
