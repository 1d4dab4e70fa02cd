#include "harness/runner/run_case.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "formats/text/text.hpp"
#include "harness/assertions/values.hpp"
#include "harness/survey/deleted_records.hpp"
#include "harness/writes/ledger.hpp"

namespace pinproof::harness {
namespace {

using namespace std::chrono_literals;

/// How one step went, over all the requests that it made.
struct StepRecord {
  Tally tally;
  /// For each check: whether it held at least once, and else why it could not be judged.
  std::vector<bool> has_passed;
  std::vector<std::string> doubts;
  /// Why a request was not made.
  std::string obstacle;
  bool has_sent = false;

  /// Why the step proves less than it asks; empty if it does not.
  std::string doubt() const {
    if (!has_sent) return obstacle;
    for (std::size_t i = 0; i < doubts.size(); ++i) {
      if (!has_passed[i] && !doubts[i].empty()) return doubts[i];
    }
    return {};
  }
};

/// Requests that go out together, each with the scope in which its response is judged.
struct Batch {
  std::vector<PreparedRequest> requests;
  std::vector<Scope> scopes;
};

/// What the earlier attempts at a case have shown.
struct History {
  Mark::Reach reach = Mark::Reach::all_text;
  int replaced_records = 0;
  /// For each attempt that ended because a write was lost or got a gateway error, the step at which it did.
  std::vector<const Step*> troubled_steps;
};

constexpr std::size_t most_troubled_attempts = 3;

/// The server rejected a marked example, so the case starts again with the mark in fewer fields.
struct MarkRejected {};

bool rejects_body(int status) { return status == 400 || status == 404 || status == 422; }

/// One attempt at a case.
class CaseRun {
 public:
  CaseRun(const Case& planned, Client& client, Watch& watch, History& history, WriteHistory& writes, const Mark& mark)
      : planned_(planned),
        info_(planned.expansion.scope.info()),
        client_(client),
        watch_(watch),
        history_(history),
        writes_(writes),
        scope_(planned.expansion.scope),
        ledger_(info_, client, mark, planned.scenario->builtin, writes) {
    // A variable of that name wins.
    if (!scope_.value("mark")) scope_.set("mark", share(mark.word));
    if (const auto example = ledger_.marked_example(scope_.bound_endpoint())) scope_.set(written_example, example);
  }

  CaseOutcome run() {
    CaseOutcome outcome{.result = blank_result(planned_)};
    bool has_troubled_write = false;
    try {
      if (!run_steps(outcome)) outcome.result.reset();
    } catch (const Skipped& skipped) {
      outcome.result->status = reports::Status::skip;
      outcome.result->reason = skipped.what();
    } catch (const NoResponse& unanswered) {
      report_unanswered(unanswered, *outcome.result);
      has_troubled_write = !is_safe_method(unanswered.request().method) || unanswered.cause() == Failure::none;
    } catch (const MarkRejected&) {
      history_.reach = history_.reach == Mark::Reach::all_text ? Mark::Reach::names_and_keys : Mark::Reach::nothing;
      needs_another_attempt_ = true;
    } catch (const Stopped& stopped) {
      client_.traffic().stop(stopped);
      outcome.result.reset();
    }
    outcome.notes = tidy_up();
    if (has_troubled_write) {
      history_.troubled_steps.push_back(step_);
      needs_another_attempt_ = may_start_again() && history_.troubled_steps.size() < most_troubled_attempts;
    } else if (!outcome.result || outcome.result->status != reports::Status::pass) {
      replace_deleted_records(outcome);
    }
    return outcome;
  }

  bool needs_another_attempt() const { return needs_another_attempt_; }

 private:
  /// A built-in scenario then writes other records, with a new mark. A user's would send the same writes twice.
  bool may_start_again() const { return !ledger_.has_written() || (planned_.scenario->builtin && ledger_.is_clean()); }

  /// Whether the last request read a record just after a write, which a replica may not have yet.
  bool may_lag() const {
    return planned_.scenario->builtin && !info_.options.owns_target && ledger_.has_written() && previous_ &&
           is_safe_method(previous_->request.method) && step_->send.follow == Send::Follow::nothing;
  }

  static void report_unanswered(const NoResponse& unanswered, reports::Result& result) {
    auto& evidence = result.evidence.emplace_back();
    evidence.exchange = {.request = unanswered.request()};
    if (!unanswered.is_violation()) {
      result.status = reports::Status::error;
      result.reason = unanswered.what();
      return;
    }
    result.status = result.level == reports::Level::must ? reports::Status::fail : reports::Status::warn;
    result.checked = result.count = 1;
    evidence.expected = "a complete response, as at another version";
    evidence.got = fmt::format("a broken connection each time: {}", unanswered.what());
  }

  void replace_deleted_records(CaseOutcome& outcome) {
    try {
      const auto is_replaced = [&](const auto& use) { return replace_deleted_record(info_, client_, use.second); };
      if (std::ranges::count_if(doubtful_samples_, is_replaced) == 0) return;
    } catch (const Stopped& stopped) {
      client_.traffic().stop(stopped);
      outcome.result.reset();
      return;
    }
    needs_another_attempt_ = may_start_again() && history_.replaced_records++ < most_replaced_records;
    watch_ = watch_.fresh();
    outcome.result = blank_result(planned_);
    outcome.result->status = reports::Status::skip;
    outcome.result->reason = records_keep_disappearing;
  }

  /// False if the scenario turns out not to apply. Throws Skipped if it proves nothing.
  bool run_steps(CaseOutcome& outcome) {
    if (!planned_.expansion.obstacle.empty()) throw Skipped(planned_.expansion.obstacle);
    Tally tally;
    std::string doubt;
    for (const auto& step : planned_.scenario->steps) {
      step_ = &step;
      auto record = run_step(step);
      for (auto pause = 100ms; record.tally.has_failed() && may_lag() && pause < 1s; pause *= 2) {
        client_.traffic().wait(pause);
        record = run_step(step);
      }
      if (step.control && record.tally.has_failed()) {
        const auto& wrong = record.tally.first_wrong();
        throw Skipped(fmt::format("the control request failed: expected {}, got {}", wrong.expected, wrong.got));
      }
      if (!record.tally.has_failed() && doubt.empty()) doubt = record.doubt();
      // Later steps count on this one.
      if (!doubt.empty() && (step.control || !record.has_sent)) break;
      if (step.control && record.has_sent && !step.checks.empty() && record.tally.is_empty()) return false;
      if (!step.control) tally.merge(std::move(record.tally));
      if (tally.has_failed()) break;
    }
    if (!tally.has_failed() && !doubt.empty()) throw Skipped(doubt);
    if (tally.is_empty() && !planned_.scenario->builtin) {
      throw Skipped("nothing that it expects applies to this contract");
    }
    const bool applies = !tally.is_empty();
    std::move(tally).write_to(outcome);
    return applies;
  }

  StepRecord run_step(const Step& step) {
    StepRecord record{.has_passed = std::vector<bool>(step.checks.size()),
                      .doubts = std::vector<std::string>(step.checks.size())};
    // What the step captures is for later steps.
    const Expansion start{scope_};
    const std::size_t batch_size = step.at_once ? client_.traffic().concurrency() : 1;
    Batch batch;
    for (int round = 0; round < step.repeat; ++round) {
      expand(step.for_each, start, [&](Expansion expansion) {
        auto prepared = request_for(step, expansion, record);
        if (!prepared) return;
        batch.requests.push_back(std::move(*prepared));
        batch.scopes.push_back(std::move(expansion.scope));
        if (batch.requests.size() == batch_size) send_batch(step, std::exchange(batch, {}), record);
      });
    }
    send_batch(step, std::move(batch), record);
    if (!record.has_sent && record.obstacle.empty() && step.send.follow == Send::Follow::next_page) {
      record.obstacle = "the list has no second page; create two records on the target";
    }
    return record;
  }

  /// Nothing if there is nothing to send or it cannot be sent, which does not hold up the step's other requests.
  std::optional<PreparedRequest> request_for(const Step& step, const Expansion& expansion, StepRecord& record) {
    try {
      if (!expansion.obstacle.empty()) throw Skipped(expansion.obstacle);
      const auto call = make_call(step.send, expansion.scope, previous_ ? &*previous_ : nullptr);
      return call ? std::optional(ledger_.admit(*call)) : std::nullopt;
    } catch (const Skipped& skipped) {
      if (record.obstacle.empty()) record.obstacle = skipped.what();
      return std::nullopt;
    }
  }

  void send_batch(const Step& step, Batch batch, StepRecord& record) {
    auto responses = send_all(info_, client_, std::move(batch.requests));
    // Judging may end the case, and each record must be deleted all the same.
    std::vector<const Creation*> creations;
    creations.reserve(responses.size());
    for (const auto& exchange : responses) creations.push_back(ledger_.record(exchange));
    for (std::size_t i = 0; i < responses.size(); ++i) {
      if (may_show_deletion(responses[i]))
        doubtful_samples_.emplace(responses[i].sample->endpoint, *responses[i].sample);
      const auto obstacle = creations[i] != nullptr ? take_creation(step, *creations[i], responses[i]) : "";
      judge_response(step, batch.scopes[i], std::move(responses[i]), record);
      if (!obstacle.empty() && !record.tally.has_failed()) throw Skipped(obstacle);
    }
  }

  /// Gives the reason why a built-in scenario cannot go on with the record, if there is one.
  std::string take_creation(const Step& step, const Creation& creation, const Exchange& exchange) {
    using State = Creation::State;
    const auto state = creation.state();
    if (state != State::nothing) scope_.set("created", creation.id().empty() ? nullptr : share(creation.id()));
    if (!planned_.scenario->builtin || step.send.example.empty() || !exchange.intent.version) return {};
    const auto& resource = creation.collection().resource().name;
    if (exchange.response.succeeded()) writes_.accepted_reach.emplace(resource, history_.reach);
    if (rejects_body(exchange.status()) && ledger_.has_marked_create() && !writes_.accepted_reach.contains(resource)) {
      throw MarkRejected();
    }
    if (exchange.status() == 409) {
      throw Skipped(
          fmt::format("{} answers 409, so the example conflicts with an existing record; give it other values",
                      exchange.request_line()));
    }
    if (state == State::existing) throw Skipped(creation.describe_doubt());
    return state == State::unknown && exchange.response.succeeded() ? creation.describe_doubt() : "";
  }

  /// A write is not repeated, so its gateway error counts only once the same step has met trouble in every attempt.
  /// The same goes for a 404 at the case's own record, which someone else may have deleted.
  void refuse_unconfirmed_error(const Exchange& exchange, const std::vector<Verdict>& verdicts) const {
    const bool is_lost_write = !is_safe_method(exchange.request.method) && is_gateway_error(exchange.status());
    const bool is_lost_record = planned_.scenario->builtin && step_->send.id == "{created}" && !verdicts.empty() &&
                                exchange.status() == 404 && ledger_.has_written() && !info_.options.disposable;
    if (!is_lost_write && !is_lost_record) return;
    const auto has = [&](Verdict::Kind kind) { return std::ranges::count(verdicts, kind, &Verdict::kind) > 0; };
    const bool is_expected = has(Verdict::Kind::passed) && !has(Verdict::Kind::failed);
    if (is_expected || std::ranges::count(history_.troubled_steps, step_) + 1 == most_troubled_attempts) return;
    throw NoResponse(exchange.request,
                     {.failure = fmt::format("it answered {}, and a write is not sent twice", exchange.status())});
  }

  void judge_response(const Step& step, const Scope& scope, Exchange exchange, StepRecord& record) {
    record.has_sent = true;
    std::vector<Verdict> verdicts;
    for (std::size_t i = 0; i < step.checks.size(); ++i) {
      const auto& verdict =
          verdicts.emplace_back(judge(step.checks[i], {info_.contract, info_, scope, exchange, earlier_}));
      if (verdict.kind == Verdict::Kind::passed) record.has_passed[i] = true;
      if (verdict.kind == Verdict::Kind::inconclusive && record.doubts[i].empty()) record.doubts[i] = verdict.got;
    }
    refuse_unconfirmed_error(exchange, verdicts);
    std::string lacking;
    for (const auto& capture : step.captures) {
      auto verdict = take_capture(capture, exchange);
      if (verdict.kind == Verdict::Kind::inconclusive) lacking = verdict.got;
      verdicts.push_back(std::move(verdict));
    }
    // What a step has reported is not reported again as a breach of a general promise.
    const bool is_wrong = record.tally.add(verdicts, exchange);
    if (!is_wrong || step.control || !planned_.reported) watch_.observe(exchange);
    watch_.outages.note(info_, exchange);
    if (!is_wrong && !lacking.empty()) throw Skipped(lacking);
    if (!step.name.empty() && !is_wrong) earlier_.add(step.name, exchange);
    previous_ = std::move(exchange);
  }

  Verdict take_capture(const Capture& capture, const Exchange& exchange) {
    const auto& [header, pointer] = capture.location;
    if (const auto text = header.empty() ? std::nullopt : exchange.header(header)) {
      scope_.set(capture.name, share(*text));
      return not_applicable();
    }
    if (header.empty() && exchange.json) {
      if (const auto* value = find_at(*exchange.json, pointer)) {
        scope_.set(capture.name, share(*value));
        return not_applicable();
      }
      if (const auto reason = empty_list_before(*exchange.json, pointer)) return inconclusive(*reason);
    }
    return failed(fmt::format("something at {} to capture as {{{}}}", capture.location.text(), capture.name),
                  fmt::format("{} with nothing there", exchange.status()));
  }

  /// False while the send still has a placeholder that no capture has filled.
  bool is_ready(const Send& send) const {
    const auto names = placeholders_in(send.path + send.id.value_or(""));
    return std::ranges::all_of(names, [&](const std::string& name) { return scope_.look_up(name).has_value(); });
  }

  std::vector<std::string> tidy_up() {
    ledger_.forget_unsent();
    std::vector<std::string> notes;
    const auto attempt = [&](const auto& work) {
      try {
        work();
      } catch (const Skipped& skipped) {
        if (ledger_.has_written())
          notes.push_back(fmt::format("{} could not clean up: {}", planned_.id, skipped.what()));
      } catch (const Stopped& stopped) {
        notes.push_back(fmt::format("{} could not clean up: {}", planned_.id, stopped.what()));
      }
    };
    for (const auto& send : planned_.scenario->finally) {
      attempt([&] {
        const auto call = previous_ && is_ready(send) ? make_call(send, scope_, &*previous_) : std::nullopt;
        if (call) ledger_.send_finally(*call);
      });
    }
    attempt([&] { std::ranges::move(ledger_.clean_up(), std::back_inserter(notes)); });
    return notes;
  }

  const Case& planned_;
  const TargetInfo& info_;
  Client& client_;
  Watch& watch_;
  History& history_;
  WriteHistory& writes_;
  Scope scope_;
  Ledger ledger_;
  Earlier earlier_;
  std::optional<Exchange> previous_;
  const Step* step_ = nullptr;
  /// The records that the survey picked and that got a 4xx, by their endpoint.
  std::map<const Endpoint*, SampleUse> doubtful_samples_;
  bool needs_another_attempt_ = false;
};

}  // namespace

CaseOutcome run_case(const Case& planned, Client& client, Watch& watch, WriteHistory& writes) {
  History history;
  if (const auto* endpoint = planned.expansion.scope.bound_endpoint()) {
    const auto accepted = writes.accepted_reach.find(endpoint->resource);
    if (accepted != writes.accepted_reach.end()) history.reach = accepted->second;
  }
  std::vector<std::string> notes;
  for (;; watch = watch.fresh()) {
    CaseRun attempt(planned, client, watch, history, writes, Mark::random(history.reach));
    auto outcome = attempt.run();
    std::ranges::move(outcome.notes, std::back_inserter(notes));
    if (attempt.needs_another_attempt()) continue;
    outcome.notes = std::move(notes);
    return outcome;
  }
}

}  // namespace pinproof::harness
