#include "drift/traffic/sent_values.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "drift/findings.hpp"
#include "drift/live/values.hpp"
#include "drift/traffic/list_parameters.hpp"
#include "formats/http/form.hpp"
#include "formats/http/url.hpp"
#include "formats/text/text.hpp"

namespace pinproof::drift {
namespace {

using JsonColumn = std::vector<const Json*>;

/// The name of the value that stands for the last segment of a path.
constexpr auto own_id_name = "/";

bool looks_like_version(std::string_view text) {
  return text.size() > 1 && text.size() < 32 &&
         (text[0] == 'v' ? is_digit(text[1]) : is_digit(text[0]) && !parse_digits(text));
}

/// The last `count` segments.
std::string end_of_path(std::string_view target, int count) {
  const auto path = path_of(target);
  auto start = path.size();
  while (count-- > 0 && start > 0 && start != std::string_view::npos) start = path.rfind('/', start - 1);
  return percent_decode(path.substr(start + 1));
}

template <typename Take>
void for_each_scalar(const std::string& name, const Json& recorded, const Json& live, const Take& take) {
  if (!recorded.is_structured() && !live.is_structured()) return take(name, plain_text(recorded), plain_text(live));
  if (recorded.type() != live.type() || recorded.size() != live.size()) return;
  for (auto a = recorded.begin(), b = live.begin(); a != recorded.end(); ++a, ++b) {
    for_each_scalar(recorded.is_object() ? a.key() : name, *a, *b, take);
  }
}

}  // namespace

/// Walks all values at one pointer together, so that one rule covers a record and the items of a filtered list.
class SentValues::Comparer {
 public:
  Comparer(SentValues& owner, const Replayed& replayed, const Values& values)
      : owner_(owner), replayed_(replayed), values_(values) {}

  std::vector<ObservedDifference> differences;

  void walk(const JsonColumn& recorded, const JsonColumn& live, const std::string& name) {
    if (recorded.empty() || live.empty()) return;
    const auto& first = *recorded.front();
    if (first.is_array()) return descend("*", items_of(recorded), items_of(live), name);
    if (!first.is_object()) return compare_scalars(recorded, live, name);
    constexpr std::size_t most_fields = 1000;
    if (first.size() > most_fields) return;
    for (const auto& member : first.items()) {
      if (!member.value().is_structured() && !is_of_interest(member.key(), member.value())) continue;
      const auto column = members_of(recorded, member.key());
      if (column.size() == recorded.size()) descend(member.key(), column, members_of(live, member.key()), member.key());
    }
  }

 private:
  static JsonColumn items_of(const JsonColumn& lists) {
    JsonColumn items;
    for (const auto* list : lists) {
      for (std::size_t i = 0; list->is_array() && i < list->size(); ++i) items.push_back(&(*list)[i]);
    }
    return items;
  }

  static JsonColumn members_of(const JsonColumn& objects, const std::string& key) {
    JsonColumn members;
    for (const auto* object : objects) {
      if (const auto found = object->find(key); found != object->end()) members.push_back(&*found);
    }
    return members;
  }

  bool is_of_interest(const std::string& name, const Json& value) const {
    const auto& role = owner_.roles_.of(name);
    const auto next = values_.lower_bound({name, ""});
    return !value.is_null() &&
           (role.identifies() || role.mentions_version || (next != values_.end() && next->first.first == name));
  }

  void descend(const std::string& token, const JsonColumn& recorded, const JsonColumn& live, const std::string& name) {
    at_.tokens.push_back(token);
    walk(recorded, live, name);
    at_.tokens.pop_back();
  }

  void compare_scalars(const JsonColumn& recorded, const JsonColumn& live, const std::string& name) {
    const auto& role = owner_.roles_.of(name);
    const auto text = plain_text(*recorded.front());
    const bool is_in_list = at_.has_wildcard();
    auto sent = values_.find({name, text});
    // A nested record may have the same small id by chance.
    if (sent == values_.end() && role.identifies() && !is_in_list && (at_.tokens.size() == 1 || is_distinctive(text))) {
      sent = values_.find({own_id_name, text});
    }
    if (sent == values_.end()) {
      if (role.mentions_version && !is_in_list && owner_.used_versions_.contains(text))
        note_version(text, *live.front());
      return;
    }
    if (!std::ranges::all_of(recorded, [&](const Json* value) { return *value == *recorded.front(); })) return;
    const auto wrong = std::ranges::find_if(live, [&](const Json* value) {
      return !value->is_structured() && plain_text(*value) != sent->second.live &&
             !(value->is_number() && same_json(*value, parse_json(sent->second.live).value_or(Json())));
    });
    if (wrong == live.end()) return;
    // A search may match more than the exact text, and one record may match a filter by chance.
    const bool may_be_data =
        is_in_list && !replayed_.has_same_data &&
        (recorded.size() < 2 || contains_any(name, {"name", "title", "text", "email", "_at", "date"}));
    const auto expected = recorded.front()->is_string()
                              ? Json(sent->second.live)
                              : parse_json(sent->second.live).value_or(Json(sent->second.live));
    differences.push_back(difference_of(
        value_changed, pointer_label(at_),
        fmt::format("is {}, not {} as the client {}", quoted_value(**wrong), quoted_value(expected), sent->second.verb),
        may_be_data));
  }

  /// A version that the client goes on to use may change once, but one that comes back shows several servers.
  void note_version(const std::string& recorded, const Json& live) {
    auto& reports =
        owner_.reported_versions_[fmt::format("{} {} {}", replayed_.entry.request.target, at_.text(), recorded)];
    const auto value = quoted_value(live);
    if (value == reports.latest) return;
    if (!reports.earlier.insert(value).second) {
      differences.push_back(
          difference_of(servers_disagree, pointer_label(at_),
                        fmt::format("is {} or {}, from one request to the next", value, reports.latest)));
    }
    reports.latest = value;
  }

  SentValues& owner_;
  const Replayed& replayed_;
  const Values& values_;
  Pointer at_;
};

SentValues::SentValues(const RecordedTraffic& traffic) {
  for (const auto& entry : traffic.entries) {
    const auto note = [this](std::string_view text) {
      if (looks_like_version(text)) used_versions_.emplace(text);
    };
    std::ranges::for_each(split(path_of(entry.request.target), '/'), note);
    std::ranges::for_each(parse_query(query_of(entry.request.target)), note, &Field::value);
    std::ranges::for_each(entry.request.headers.lines, note, &Field::value);
  }
}

void SentValues::store(const Replayed& replayed, const Values& values) {
  reported_versions_.clear();
  auto keys = replayed.written_ids;
  if (replayed.entry.request.method != "POST") keys.push_back(end_of_path(replayed.live.request.target, 2));
  for (const auto& key : keys) {
    auto& stored = stored_[key];
    for (const auto& [field, sent] : values) {
      // Only the latest write of a field counts, which also bounds what is kept for one record.
      stored.erase(stored.lower_bound({field.first, ""}), stored.lower_bound({field.first + '\0', ""}));
    }
    for (const auto& [field, sent] : values) stored[field] = {sent.live, "stored"};
  }
}

std::vector<ObservedDifference> SentValues::compare(const Replayed& replayed) {
  const auto& recorded = replayed.entry.request;
  const auto& live = replayed.live.request;
  Values values;
  const auto recorded_body = fields_of_body(recorded);
  if (const auto live_body = fields_of_body(live); recorded_body && live_body) {
    for_each_scalar("", *recorded_body, *live_body, [&](const std::string& name, std::string was, std::string now) {
      if (was != reports::hidden) values[{name, std::move(was)}] = {std::move(now), "sent"};
    });
  }
  const auto written = values;
  const auto query = parse_query(query_of(recorded.target));
  const auto live_query = parse_query(query_of(live.target));
  for (const auto& [name, value] : query) {
    const auto now = find_value(live_query, name);
    if (now && std::ranges::count(query, name, &Field::name) == 1) values[{name, value}] = {*now, "asked"};
  }
  // A response may use these names for the number of its own items.
  if (!replayed.has_same_data)
    std::erase_if(values, [](const auto& it) { return contains_any(it.first.first, {"count", "size", "total"}); });
  values[{own_id_name, end_of_path(recorded.target, 1)}] = {end_of_path(live.target, 1), "asked"};
  if (!stored_.empty()) {
    const auto tail = end_of_path(live.target, 2);
    for (const auto& key : {tail, end_of_path(live.target, 1), tail.substr(0, tail.find('/'))}) {
      if (const auto found = stored_.find(key); found != stored_.end())
        values.insert(found->second.begin(), found->second.end());
    }
  }

  Comparer comparer(*this, replayed, values);
  auto& differences = comparer.differences;
  if (replayed.recorded_json && replayed.live.json) {
    comparer.walk({replayed.recorded_json.get()}, {replayed.live.json.get()}, "");
    std::ranges::move(unheeded_list_parameters(query, *replayed.recorded_json, *replayed.live.json),
                      std::back_inserter(differences));
  }
  for (const auto& [name, value] : recorded.headers.lines) {
    if (!contains_any(name, {"version"}) || replayed.entry.response.headers.get(name) != value) continue;
    if (const auto echo = replayed.live.header(name); echo != value) {
      differences.push_back(
          difference_of(value_changed, "header:" + name,
                        fmt::format("is {}, not {} as the client sent", echo.value_or("missing"), value)));
    }
  }
  if (!is_safe(live)) store(replayed, written);
  return std::move(differences);
}

}  // namespace pinproof::drift
