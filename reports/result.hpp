#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/http/http.hpp"
#include "formats/text/time.hpp"

namespace pinproof::reports {

enum class Status { pass, fail, warn, skip, error };
enum class Level { must, should };

std::string_view name_of(Status status);
std::string_view name_of(Level level);

/// A request, whose target is a whole URL, and what came of it.
struct Exchange {
  HttpRequest request;
  /// Nothing if no answer came.
  std::optional<HttpResponse> response;
  /// A shell command that repeats the request. Made by `seal`.
  std::string curl;
};

/// One thing that was looked at. Where it was found wrong, `expected` and `got` say how.
struct Evidence {
  std::string expected;
  std::string got;
  /// One line for each field of a body that is at odds with its shape.
  std::vector<std::string> differences;
  std::optional<Exchange> exchange;
};

/// The line of a user's file that a result is about.
struct Location {
  std::string file;
  int line = 0;
  int column = 0;
};

struct Result {
  /// Unique in a report and stable between runs: the scenario's id, then a segment for each thing it was expanded over.
  std::string id;
  std::string scenario;
  /// Those things, for people: "GET /v1/drafts". May be empty.
  std::string subject;
  std::string requirement;
  Level level = Level::must;
  Status status = Status::pass;
  /// For a skip, why and how to lift it. For an error, what went wrong.
  std::string reason;
  /// How many responses were judged, and how many of them were wrong.
  int checked = 0;
  int count = 0;
  /// For a failure or a warning, the first few wrong things. For a pass, the first few exchanges that bore it out.
  std::vector<Evidence> evidence;
  /// The route and the version that it is about, where it is about one.
  std::string endpoint;
  std::string version;
  std::optional<Location> location;
  /// For a failure or a warning that a baseline lists, the reason given there. It is then no violation.
  std::optional<std::string> excuse;
  /// For a change between two descriptions: "breaking", "review" or "compatible", and the first few of the `count`
  /// operations that it touches.
  std::string verdict;
  std::vector<std::string> operations;
};

/// A failure or a warning.
bool is_finding(const Result& result);

/// A declared removal, for a timeline.
struct Removal {
  std::string subject;
  Instant announced;
  std::optional<Instant> sunset;
  std::string successor;
};

/// All that one run found. Every output format is a function of this.
struct Report {
  /// The subcommand that made it, the contract's name, and what was judged.
  std::string command;
  std::string contract;
  std::string target;
  /// By the target's clock, where there is a target.
  std::optional<Instant> time;
  std::chrono::milliseconds duration{};
  int requests = 0;
  /// Warnings count as violations.
  bool strict = false;
  std::vector<Result> results;
  /// Worth knowing, and no verdict: "the target's current version is 1.3; the contract knows up to 1.1".
  std::vector<std::string> notes;
  std::vector<Removal> removals;
  /// Of a comparison: "breaking", "review", "compatible" or "unchanged".
  std::string verdict;
  /// The entries of the baseline whose checks now pass.
  std::vector<std::string> fixed;
};

/// Whether this result makes the run fail.
bool is_violation(const Result& result, const Report& report);

struct Summary {
  int passed = 0;
  int failed = 0;
  int warned = 0;
  int skipped = 0;
  int errored = 0;
  /// How many of the failures, and of the warnings, are excused.
  int known_failures = 0;
  int known_warnings = 0;

  int known() const { return known_failures + known_warnings; }
  void add(const Result& result);
};
Summary summarize(const Report& report);

/// The values are the program's exit statuses.
enum class Outcome { conforms = 0, violations = 1, unjudged = 3 };
/// Violations if there is one; else unjudged if there was an error or nothing was judged. A verdict is a judgement.
Outcome outcome_of(const Report& report);
std::string_view name_of(Outcome outcome);

}  // namespace pinproof::reports
