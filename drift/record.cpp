#include "drift/record.hpp"

#include <algorithm>
#include <set>

#include <fmt/core.h>

#include "formats/text/text.hpp"
#include "harness/runner/expansion.hpp"
#include "harness/runner/tally.hpp"
#include "harness/sets/sampling.hpp"
#include "harness/survey/deleted_records.hpp"

namespace pinproof::drift {
namespace {

/// A request that can be made at any version.
struct Question {
  std::string name;
  Scope scope;
  Send send;
  bool is_versioned = true;

  bool is_a_endpoint() const { return scope.bound_endpoint() != nullptr && name == scope.bound_endpoint()->name; }
};

std::vector<Expansion> members_of(std::string_view set, const Scope& outer) {
  const Loop loop{.variable = "it", .set = &*std::ranges::find(all_sets(), set, &Set::name)};
  std::vector<Expansion> members;
  expand(std::span(&loop, 1), {outer}, [&](Expansion member) {
    if (member.obstacle.empty()) members.push_back(std::move(member));
  });
  return members;
}

std::vector<Question> all_questions(const TargetInfo& info) {
  std::vector<Question> questions;
  const Scope top(info);
  for (const auto& endpoint : info.contract.endpoints) {
    if (endpoint.is_read()) {
      questions.push_back({endpoint.name, top.with("route", {.endpoint = &endpoint}), {}, endpoint.versioned});
    }
  }
  const auto add = [&](const std::string& mistake, const Expansion& on, const Send& send, bool is_versioned = true) {
    questions.push_back({on.labels.empty() ? mistake : fmt::format("{} ({})", mistake, on.labels.front()), on.scope,
                         send, is_versioned});
  };
  for (const auto& detail : members_of("details", top)) add("unknown record", detail, {.id = "{it.unknown_id}"});
  for (const auto& keyed : members_of("keyed-probes", top)) add("no key", keyed, {.key = std::string(no_key)});
  for (const auto& probe : members_of("probes", top)) {
    add("unknown path", probe, {.method = "GET", .path = "{it.unknown_path}"});
    if (info.contract.first_explicit_selector() == nullptr) continue;
    for (const auto& bad : members_of("nonsense", probe.scope)) {
      add("malformed version", probe, {.versions = {bad.scope.fill("{it}")}, .verbatim = true}, false);
    }
  }
  return questions;
}

/// The request for each of a few records, since one alone cannot show which fields are optional.
std::vector<PreparedRequest> requests_for(const Question& question, const std::string& version) {
  const auto& info = question.scope.info();
  auto send = question.send;
  if (question.is_versioned && version != any_version) send.versions = {version};
  auto call = *make_call(send, question.scope, nullptr);
  std::vector requests{prepare(info, call)};

  const auto parsed = info.contract.versions.scheme.parse(version).value_or(info.supported(nullptr).floor());
  const auto arguments = question.is_a_endpoint() ? info.arguments(*call.endpoint, parsed) : nullptr;
  if (arguments == nullptr) return requests;
  for (const auto& values : arguments->others) {
    call.arguments = values;
    requests.push_back(prepare(info, call));
  }
  return requests;
}

/// Takes out whatever a target has made of a secret that it was sent.
void forget_secrets(ResponseSummary& summary, const Target& target) {
  const auto has_secret = [&](std::string_view text) {
    constexpr std::size_t shortest_secret = 8;
    const auto is_in = [&](std::string_view secret) {
      secret = secret.substr(secret.rfind(' ') + 1);
      return secret.size() >= shortest_secret && to_lower(text).find(to_lower(secret)) != std::string::npos;
    };
    return std::ranges::any_of(target.keys, [&](const auto& key) { return is_in(key.second); }) ||
           std::ranges::any_of(target.headers, is_in, &Field::value);
  };
  if (has_secret(summary.code)) summary.code.clear();
  if (has_secret(summary.content_type)) summary.content_type.clear();
  std::erase_if(summary.fields, [&](const auto& field) { return std::ranges::any_of(field.first.tokens, has_secret); });
}

ResponseSummary summary_of(const TargetInfo& info, std::span<const Exchange> responses) {
  // A record may have been deleted since it was listed.
  const auto success =
      std::ranges::find_if(responses, [](const Exchange& exchange) { return exchange.response.succeeded(); });
  const auto& exchange = success != responses.end() ? *success : responses.front();
  std::vector<SharedJson> bodies;
  for (const auto& other : responses) {
    if (other.status() == exchange.status()) bodies.push_back(other.json);
  }
  // A header's bytes are taken as the file will have them, or they would differ from themselves.
  ResponseSummary summary{
      .status = exchange.status(),
      .content_type = valid_utf8(MediaType::parse(exchange.header("Content-Type").value_or("")).essence),
      .deprecated = exchange.header("Deprecation") || exchange.header("Sunset"),
      .sunset = date_in(exchange.response, "Sunset", info.now()),
      .fields = observe_shape(bodies)};
  if (exchange.status() >= 400 && info.contract.errors.code) {
    summary.code = valid_utf8(exchange.text_at(*info.contract.errors.code).value_or(""));
  }
  forget_secrets(summary, info.options.target);
  return summary;
}

class Recorder {
 public:
  Recorder(const TargetInfo& info, Client& client, bool is_comparison)
      : info_(info), client_(client), is_comparison_(is_comparison) {
    const auto& supported = info.supported(nullptr);
    recording_.snapshot.floor = supported.floor().text;
    recording_.snapshot.current =
        supported.is_date_range() && !supported.last_day ? "today" : supported.current(info.today()).text;
  }

  /// Throws NoResponse and Stopped.
  void ask(const Question& question, const std::vector<std::string>& versions) {
    try {
      // A few at a time, so that few bodies are held at once.
      for (std::span rest(versions); !rest.empty();) {
        const auto some = rest.first(std::min<std::size_t>(rest.size(), client_.traffic().concurrency()));
        rest = rest.subspan(some.size());
        record_rounds(question, ask_together(question, some));
      }
    } catch (const Skipped& skipped) {
      recording_.snapshot.answers.erase(question.name);
      recording_.unasked[question.name] = skipped.what();
    }
  }

  Recording& recording() { return recording_; }

 private:
  /// One question at one version.
  struct Round {
    std::string version;
    std::vector<Exchange> responses;
  };

  std::vector<Round> ask_together(const Question& question, std::span<const std::string> versions) {
    for (int replaced = 0;; ++replaced) {
      auto rounds = send_rounds(question, versions);
      const auto lost_its_records = [&](const Round& round) {
        return std::ranges::none_of(round.responses,
                                    [](const Exchange& exchange) { return exchange.response.succeeded(); }) &&
               may_show_deletion(round.responses.front()) &&
               replace_deleted_record(info_, client_, *round.responses.front().sample);
      };
      if (std::ranges::none_of(rounds, lost_its_records)) return rounds;
      if (replaced == most_replaced_records) throw Skipped(records_keep_disappearing);
    }
  }

  std::vector<Round> send_rounds(const Question& question, std::span<const std::string> versions) {
    std::vector<PreparedRequest> batch;
    std::vector<std::size_t> round_of;
    std::vector<Round> rounds;
    for (const auto& version : versions) {
      std::ranges::move(requests_for(question, version), std::back_inserter(batch));
      round_of.resize(batch.size(), rounds.size());
      rounds.push_back({version});
    }
    auto all = send_all(info_, client_, std::move(batch));
    for (std::size_t i = 0; i < all.size(); ++i) rounds[round_of[i]].responses.push_back(std::move(all[i]));
    return rounds;
  }

  /// A gateway's error is not the API's answer, and a later comparison with it would pass whatever had broken.
  static void refuse_gateway_error(const Question& question, const std::string& version, int status) {
    if (!is_gateway_error(status)) return;
    const auto problem = fmt::format("keeps answering {}{}", status, version == any_version ? "" : " at " + version);
    if (!question.is_a_endpoint()) throw Skipped("the target " + problem);
    throw Stopped("unreliable",
                  fmt::format("{} {}; fix the endpoint, or leave it out with --exclude", question.name, problem));
  }

  void record_rounds(const Question& question, const std::vector<Round>& rounds) {
    for (const auto& [version, responses] : rounds) {
      auto summary = summary_of(info_, responses);
      if (!is_comparison_) refuse_gateway_error(question, version, summary.status);
      if (question.is_a_endpoint()) learn_from_list(*question.scope.bound_endpoint(), version, summary);
      recording_.snapshot.add(question.name, version, std::move(summary));
      if (is_comparison_) recording_.exchanges[{question.name, version}] = exchange_of(responses.front());
    }
  }

  /// A list shows more records than are read one by one, so what is optional there is optional in a detail too.
  void learn_from_list(const Endpoint& endpoint, const std::string& version, ResponseSummary& summary) {
    auto& optional_fields = optional_fields_[{endpoint.resource, version}];
    if (endpoint.operation == Endpoint::Operation::read) {
      for (const auto& [pointer, use] : optional_fields) {
        if (could_show(summary.fields, pointer)) {
          summary.fields.try_emplace(pointer, use).first->second.optional = true;
        }
      }
    }
    const auto parsed = info_.contract.versions.scheme.parse(version);
    if (endpoint.operation != Endpoint::Operation::list || endpoint.response.nested.empty() || !parsed) return;
    const auto items =
        info_.shapes.locate(endpoint.name, Direction::response, *parsed, endpoint.response.nested.front().at);
    for (const auto& [pointer, use] : summary.fields) {
      if (!use.optional || !items || !pointer.starts_with(*items)) continue;
      optional_fields[Pointer{{pointer.tokens.begin() + std::ssize(items->tokens), pointer.tokens.end()}}] = use;
    }
  }

  const TargetInfo& info_;
  Client& client_;
  bool is_comparison_;
  Recording recording_;
  std::map<std::pair<std::string, std::string>, ObservedShape> optional_fields_;
};

std::vector<std::string> versions_to_record(const TargetInfo& info, const Question& question) {
  if (!question.is_versioned) return {std::string(any_version)};
  std::vector<std::string> texts;
  for (const auto& version : sampled_versions(info, question.scope.endpoint())) texts.push_back(version.text);
  return texts;
}

/// The last days of a range that ends today are others tomorrow. They are kept only where they show something new.
void drop_moving_days(Snapshot& snapshot, const TargetInfo& info) {
  if (snapshot.current != "today" || info.options.thorough) return;
  const auto last_change = info.inflection(nullptr, date_version(info.today())).text;
  for (auto& [question, stretches] : snapshot.answers) {
    auto& versions = stretches.back().versions;
    while (versions.size() > 1 && versions.back() > last_change) versions.pop_back();
  }
}

}  // namespace

Recording record(const TargetInfo& info, Client& client) {
  Recorder recorder(info, client, false);
  for (const auto& question : all_questions(info)) {
    if (info.absent.contains(question.scope.bound_endpoint())) continue;
    try {
      recorder.ask(question, versions_to_record(info, question));
    } catch (const NoResponse& unanswered) {
      // A snapshot with a hole in it would never be compared there.
      throw Stopped("unreliable", unanswered.what());
    }
  }
  drop_moving_days(recorder.recording().snapshot, info);
  return std::move(recorder.recording());
}

Recording record_again(const TargetInfo& info, Client& client, const Snapshot& earlier) {
  constexpr std::string_view get = "GET ";
  auto questions = all_questions(info);
  Recorder recorder(info, client, true);
  std::set<std::string> askable;
  for (const auto& question : questions) askable.insert(question.name);
  for (const auto& [name, stretches] : earlier.answers) {
    if (askable.contains(name)) continue;
    // Taking a route out of the contract must not hide that it has gone.
    if (name.starts_with("GET /") && placeholders_in(name).empty()) {
      questions.push_back({name, Scope(info), {.method = "GET", .path = name.substr(get.size())}});
    } else {
      recorder.recording().unasked[name] =
          "the contract no longer says how to ask this; put the route back, or record a new snapshot";
    }
  }
  for (const auto& question : questions) {
    const auto found = earlier.answers.find(question.name);
    if (found == earlier.answers.end()) continue;
    std::vector<std::string> versions;
    for (const auto& stretch : found->second) {
      versions.insert(versions.end(), stretch.versions.begin(), stretch.versions.end());
    }
    try {
      recorder.ask(question, versions);
    } catch (const NoResponse& unanswered) {
      recorder.recording().unanswered[question.name] = unanswered.what();
    }
  }
  return std::move(recorder.recording());
}

}  // namespace pinproof::drift
