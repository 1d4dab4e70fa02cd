#pragma once

#include <chrono>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "formats/http/http.hpp"
#include "formats/http/url.hpp"
#include "harness/client/traffic.hpp"

namespace pinproof::reports {
struct Report;
}

namespace pinproof::harness {

class Client;
class TargetInfo;

/// What is sent as a key that does not exist.
constexpr std::string_view invalid_secret = "pinproof-no-such-key";

/// The deployment to judge.
struct Target {
  std::string origin;
  /// What comes before every route: empty, or "/api" with no slash at its end.
  std::string base_path;
  /// Secrets, by the name of their key.
  std::map<std::string, std::string, std::less<>> keys;
  /// Sent with every request.
  std::vector<Field> headers;
  /// Globs of "METHOD /path". No request goes to a match.
  std::vector<std::string> excluded;

  std::string url() const { return origin + base_path; }
};

/// Which checks to run.
struct Selection {
  /// Globs. Each matches an id, or the ids below it.
  std::vector<std::string> only;
  std::vector<std::string> skip;
  /// Counted from 1.
  int shard = 1;
  int shards = 1;
};

struct Options {
  Target target;
  Selection selection;
  TrafficOptions traffic;
  /// Files and folders of scenarios, beyond the built-in ones and the contract's.
  std::vector<std::string> scenarios;
  /// Runs after the scenarios and adds results whose ids start with `drift/`. May be empty.
  std::function<void(const TargetInfo&, Client&, reports::Report&)> compare;
  bool allow_writes = false;
  /// The target's data is thrown away afterwards, so a run may add to it what it cannot take back.
  bool disposable = false;
  /// The run started the target itself, so every record on it is the run's own.
  bool owns_target = false;
  bool thorough = false;
  std::optional<int> sunset_within_days;
  /// How long the target may take to come up.
  std::chrono::seconds wait{};
  /// Called from one thread at a time.
  std::function<void(std::size_t done, std::size_t total)> on_progress = [](std::size_t, std::size_t) {};
};

}  // namespace pinproof::harness
