#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <mutex>
#include <optional>
#include <stdexcept>
#include <string>

#include "formats/http/http.hpp"
#include "formats/text/time.hpp"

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
  std::function<Instant()> now = system_now;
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
  /// Of `requests`, those that only repeated another or checked that the target was up.
  int repeats() const { return repeats_; }
  /// How many requests kept failing while the target answered others.
  int lasting_failures() const { return lasting_failures_; }
  /// Says how many requests worked only when they were repeated. Nothing if there were none.
  std::optional<std::string> note_on_repeats() const;
  /// A request that the API has answered, by which to tell a failure of one request from the target being down.
  std::optional<HttpRequest> canary() const;
  /// The latest time that the target has shown, else this machine's.
  Instant now() const;

  /// Waits until one more request may go. Unless `urgent`, throws Stopped once the run is over.
  void await_turn(bool urgent);
  void wait(Duration duration, bool urgent = false);
  /// Behind a limiter that answers 503, waits until it has room: a write that got a 503 could not be repeated.
  void make_room_for_write(bool urgent);
  /// Holds every thread back for a while.
  void pause(Duration duration);
  /// The same, and sends more slowly from then on.
  void back_off(Duration duration);

  void answered(std::optional<Instant> time);
  /// The first is kept, unless a later one is the first to succeed.
  void offer_canary(const HttpRequest& request, bool succeeded);
  void note_load_shedding() { sheds_load_ = true; }
  void count_repeat() { ++repeats_; }
  void count_recovery(int repeats);
  void count_lasting_failure() { ++lasting_failures_; }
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
  std::atomic<int> repeats_ = 0;
  std::atomic<int> recoveries_ = 0;
  std::atomic<int> repeats_of_recoveries_ = 0;
  std::atomic<int> lasting_failures_ = 0;
  std::atomic<bool> sheds_load_ = false;
  mutable std::mutex mutex_;
  Duration least_gap_;
  Duration gap_;
  Duration next_turn_{};
  Duration paused_until_{};
  std::optional<Instant> latest_time_;
  std::optional<HttpRequest> canary_;
  bool canary_succeeded_ = false;
  std::optional<Stopped> stopped_;
};

}  // namespace pinproof::harness
