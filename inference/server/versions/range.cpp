#include <algorithm>
#include <set>

#include <fmt/core.h>

#include "formats/text/text.hpp"
#include "inference/server/mentions.hpp"
#include "inference/server/selectors/echo.hpp"
#include "inference/server/state.hpp"
#include "inference/server/versions/scan.hpp"
#include "inference/server/versions/support.hpp"
#include "inference/writer/yaml.hpp"

namespace pinproof::inference {
namespace {

class RangeSearch {
 public:
  explicit RangeSearch(InferenceState& state) : state_(state), versions_(state.observed.versions), standings_(state) {
    for (const auto& word : state.told) {
      if (auto version = versions_.scheme.parse(without_v(word))) seeds_.insert(std::move(*version));
    }
  }

  void run() {
    if (versions_.scheme.parts() > 0) {
      find_numbers();
    } else if (versions_.scheme.is_daily()) {
      find_dates();
    } else {
      find_names();
    }
    const bool is_one = versions_.supported.listed.size() == 1;
    state_.saw(Topic::versions, (is_one ? "the version " : "the versions ") + summary_of(versions_.supported));
    if (has_untried_) state_.guessed(Topic::versions, "that the range has no gaps; not every version was tried");
    if (!is_countable_) {
      state_.unsure(Topic::versions,
                    "other versions cannot be found by counting; name any that is missing with --known VERSION");
    }
  }

 private:
  std::set<std::int64_t> scanned(const IsServed& is_served, const std::set<std::int64_t>& starts, int gap) {
    auto result = scan(is_served, starts, gap);
    has_untried_ = has_untried_ || (result.has_untried && !result.is_endless);
    is_countable_ = is_countable_ && !result.is_endless;
    return std::move(result.served);
  }

  /// The served versions whose first `depth` numbers are those of `rank`.
  std::vector<Version> numbered_under(std::array<std::int64_t, 3> rank, int depth) {
    const auto& scheme = versions_.scheme;
    const auto version_at = [&](std::int64_t number) {
      rank.at(depth) = number;
      return scheme.numbered(rank[0], rank[1], rank[2]);
    };
    std::set<std::int64_t> starts{depth == 0 ? 1 : 0};
    for (const auto& seed : seeds_) {
      if (std::equal(rank.begin(), rank.begin() + depth, seed.rank.begin())) starts.insert(seed.rank.at(depth));
    }
    const bool is_last = depth + 1 == scheme.parts();
    const auto is_served = [&](std::int64_t number) {
      const auto version = version_at(number);
      // A server that only compares numbers would pass for having a version 0.
      if (standings_.is_blind() && version.rank[0] == 0 && !seeds_.contains(version)) return false;
      return is_last ? standings_.is_served(version.text) : !numbered_under(version.rank, depth + 1).empty();
    };
    const std::array gaps{is_last ? 3 : 2, 3, 1};
    std::vector<Version> found;
    for (const auto number : scanned(is_served, starts, gaps.at(depth))) {
      const auto version = version_at(number);
      const auto below = is_last ? std::vector{version} : numbered_under(version.rank, depth + 1);
      found.insert(found.end(), below.begin(), below.end());
    }
    return found;
  }

  /// What a blind server gives to unknown versions is a version too, though nothing names it.
  void add_nameless_version() {
    auto& listed = versions_.supported.listed;
    is_countable_ = false;
    const auto& endpoint = state_.witnesses.front();
    const auto has_its_shape = [&](const Version& version) {
      return state_.ask(endpoint, version.text).shape == state_.ask(endpoint, far_version(state_)).shape;
    };
    if (has_its_shape(listed.front()) || has_its_shape(listed.back())) return;
    const auto first = versions_.scheme.numbered(1);
    const auto added = first < listed.front() ? first : versions_.scheme.numbered(listed.back().rank[0] + 1);
    listed.insert(added == first ? listed.begin() : listed.end(), added);
    state_.guessed(Topic::versions, fmt::format("that what any unknown version gets is {}", added.text));
  }

  void find_numbers() {
    auto& listed = versions_.supported.listed;
    listed = numbered_under({}, 0);
    if (listed.empty()) listed = {*versions_.scheme.parse(state_.good_value)};
    if (standings_.is_blind()) add_nameless_version();
    keep_retired();
  }

  void keep_retired() {
    for (const auto& text : standings_.retired()) {
      const auto version = versions_.scheme.parse(text);
      if (version && *version < state_.current()) versions_.retired.push_back(*version);
    }
    std::ranges::sort(versions_.retired);
  }

  bool is_served_day(std::int64_t day) { return standings_.is_served(format_date(Date(std::chrono::days(day)))); }

  /// Whether the day beside this one is served too, as itself or as this one.
  bool has_served_neighbour(const Version& version) {
    const auto day = version_date(version);
    const auto beside = format_date(day + std::chrono::days(day < state_.today() ? 1 : -1));
    if (!standings_.is_served(beside)) return false;
    const auto echoed = state_.echoed(state_.best_answer(beside));
    return !echoed || echoed == beside || echoed == state_.echoed(state_.best_answer(version.text));
  }

  void find_range_of_days(const Version& oldest, const Version& newest) {
    using namespace std::chrono;
    const IsServed is_served = [&](std::int64_t day) { return is_served_day(day); };
    auto& supported = versions_.supported;
    const auto ancient = date_version(*parse_date(ancient_date)).rank[0];
    if (is_served(ancient)) {
      supported.first_day =
          std::min(version_date(oldest), Date((year_month_day(state_.today()).year() - years(15)) / 1 / 1));
      state_.observed.errors.kinds[ErrorKind::retired].unspecified = true;
      state_.guessed(Topic::versions, "where the range starts, since any old date is served");
    } else {
      supported.first_day = Date(days(edge_between(is_served, oldest.rank[0], ancient)));
      const auto before = date_version(*supported.first_day - days(1));
      if (std::ranges::count(standings_.retired(), before.text) > 0) versions_.retired = {before};
    }
    const auto today = date_version(state_.today()).rank[0];
    if (!is_served(today)) supported.last_day = Date(days(edge_between(is_served, newest.rank[0], today)));
    has_untried_ = true;
  }

  void find_dates() {
    std::vector<Version> served;
    for (const auto& seed : seeds_) {
      if (standings_.is_served(seed.text)) served.push_back(seed);
    }
    if (served.empty()) served = {*versions_.scheme.parse(state_.good_value)};
    if (has_served_neighbour(served.front()) && has_served_neighbour(served.back())) {
      return find_range_of_days(served.front(), served.back());
    }
    for (const auto& version : served) {
      const auto echoed = state_.echoed(state_.best_answer(version.text));
      if (version.text == state_.good_value || echoed.value_or(version.text) == version.text) {
        versions_.supported.listed.push_back(version);
      }
    }
    is_countable_ = false;
    keep_retired();
  }

  /// Versions of the form YYYY-MM can be counted through.
  std::vector<std::string> served_months(const std::vector<std::string>& names) {
    constexpr int year = 12;
    const auto name_of_month = [](std::int64_t month) {
      return fmt::format("{}-{:02}", month / year, month % year + 1);
    };
    std::set<std::int64_t> starts;
    for (const std::string_view name : names) {
      starts.insert(*parse_digits(name.substr(0, 4)) * year + *parse_digits(name.substr(5)) - 1);
    }
    std::vector<std::string> served;
    const auto is_served = [&](std::int64_t month) { return standings_.is_served(name_of_month(month)); };
    for (const auto month : scanned(is_served, starts, year)) served.push_back(name_of_month(month));
    return served;
  }

  void find_names() {
    std::vector<std::string> names;
    for (const auto& word : state_.told) {
      const bool may_be_one = !parse_digits(word) || std::ranges::count(state_.known, word) > 0;
      if (word == state_.good_value || (may_be_one && standings_.is_served(word))) names.push_back(word);
    }
    is_countable_ =
        std::ranges::all_of(names, [](const std::string& name) { return parse_date(name + "-01").has_value(); });
    if (is_countable_) add_new(names, served_months(names));

    // A preview comes before the release of the same date or number. Plain words stay in the order given.
    const auto sort_key = [](const std::string& name) { return name + '~'; };
    if (std::ranges::all_of(names, [](const std::string& name) { return scheme_of(name) != nullptr; })) {
      std::ranges::sort(names, {}, sort_key);
    } else {
      state_.guessed(Topic::versions, "that --known names the versions oldest first");
    }
    auto& all = versions_.scheme.names;
    all = standings_.retired();
    std::erase_if(all, [&](const std::string& name) { return name >= names.front(); });
    for (const auto& name : all) versions_.retired.push_back(*versions_.scheme.parse(name));
    add_new(all, names);
    for (const auto& name : names) versions_.supported.listed.push_back(*versions_.scheme.parse(name));
  }

  InferenceState& state_;
  Versions& versions_;
  Standings standings_;
  std::set<Version> seeds_;
  bool has_untried_ = false;
  bool is_countable_ = true;
};

}  // namespace

void find_versions(InferenceState& state) {
  if (state.selector() == nullptr) return;
  add_new(state.told, state.ask(state.witnesses.front(), far_version(state)).versions());
  std::erase(state.told, far_version(state));
  const auto seen_before = state.observed;
  const auto notes_before = state.notes;
  state.observed.echo = likely_echo(state);
  RangeSearch(state).run();
  if (!state.observed.echo || confirm_echo(state)) return;

  // What was taken for an echo may have misled the search.
  state.observed = seen_before;
  state.notes = notes_before;
  RangeSearch(state).run();
}

}  // namespace pinproof::inference
