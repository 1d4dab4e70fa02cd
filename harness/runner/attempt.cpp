#include "harness/runner/attempt.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "formats/text/collect.hpp"
#include "formats/text/text.hpp"
#include "harness/assertions/values.hpp"
#include "harness/runner/prelude.hpp"
#include "harness/survey/deleted_records.hpp"

namespace pinproof::harness {
namespace {

using namespace std::chrono_literals;

/// The outcome of all the requests of one step.
struct StepRecord {
  Tally tally;
  /// For each check: whether it passed at least once, and the first reason why it was inconclusive.
  std::vector<bool> has_passed;
  std::vector<std::string> inconclusive_reasons;
  std::string skip_reason;
  bool has_sent = false;

  /// Why the step is inconclusive. Empty if it is not.
  std::string inconclusive_reason() const {
    if (!has_sent) return skip_reason;
    for (std::size_t i = 0; i < inconclusive_reasons.size(); ++i) {
      if (!has_passed[i] && !inconclusive_reasons[i].empty()) return inconclusive_reasons[i];
    }
    return {};
  }
};

/// Requests that are sent together, each with the scope for its assertions.
struct Batch {
  std::vector<PreparedRequest> requests;
  std::vector<Scope> scopes;
};

/// The server rejected a marked example, so the case starts again with the mark in fewer fields.
struct MarkRejected {};

bool rejects_body(int status) { return status == 400 || status == 404 || status == 422; }

class StepRunner {
 public:
  StepRunner(const Case& planned, Client& client, WatcherResults& watched, const AttemptHistory& history,
             WriteHistory& writes, SharedReads& reads, const Mark& mark)
      : planned_(planned),
        info_(planned.expansion.scope.info()),
        client_(client),
        watched_(watched),
        history_(history),
        writes_(writes),
        reads_(planned.shared_endpoint() != nullptr ? &reads : nullptr),
        scope_(planned.expansion.scope),
        ledger_(info_, client, mark, planned.scenario->builtin, writes),
        prelude_(*planned.scenario) {
    // A `for_each` variable with this name takes precedence.
    if (!scope_.value("mark")) scope_.set("mark", share(mark.word));
    if (const auto example = ledger_.marked_example(scope_.bound_endpoint())) scope_.set(written_example, example);
  }

  Attempt run() && {
    auto& outcome = attempt_.outcome;
    outcome.result = blank_result(planned_);
    client_.take_recent_writes();
    try {
      if (!run_steps(outcome)) outcome.result.reset();
    } catch (const Skipped& skipped) {
      outcome.result = skipped_result(planned_, skipped.what());
    } catch (const NoResponse& unanswered) {
      report_unanswered(unanswered, *outcome.result);
      const bool is_lost_write = !is_safe(unanswered.request()) || unanswered.cause() == Failure::none;
      if (is_lost_write) attempt_.lost_write_step = step_;
    } catch (const MarkRejected&) {
      attempt_.is_mark_rejected = true;
    } catch (const Stopped& stopped) {
      client_.traffic().stop(stopped);
      outcome.result.reset();
    }
    outcome.notes = clean_up();
    attempt_.is_repeatable = !ledger_.has_written() || (planned_.scenario->builtin && ledger_.is_clean());
    return std::move(attempt_);
  }

 private:
  /// Whether the last request read a record just after a write, which a replica may not have yet.
  bool may_lag() const {
    return planned_.scenario->builtin && !info_.options.owns_target && ledger_.has_written() && previous_ &&
           is_safe(previous_->request) && step_->send.follow == Send::Follow::nothing;
  }

  static void report_unanswered(const NoResponse& unanswered, reports::Result& result) {
    auto& evidence = result.evidence.emplace_back();
    evidence.exchange = {.request = unanswered.request()};
    if (!unanswered.is_violation()) {
      result.status = reports::Status::error;
      result.reason = unanswered.what();
      return;
    }
    result.status = failing_status(result.level);
    result.checked = result.count = 1;
    evidence.expected = "a complete response, as at another version";
    evidence.got = fmt::format("a broken connection each time: {}", unanswered.what());
  }

  /// Returns false if the scenario does not apply. Throws Skipped if it is inconclusive.
  bool run_steps(CaseOutcome& outcome) {
    if (!planned_.expansion.skip_reason.empty()) throw Skipped(planned_.expansion.skip_reason);
    Tally tally;
    std::string inconclusive_reason;
    for (const auto& step : planned_.scenario->steps) {
      step_ = &step;
      auto record = run_step(step);
      for (auto pause = 100ms; record.tally.has_failed() && may_lag() && pause < 1s; pause *= 2) {
        client_.traffic().wait(pause);
        record = run_step(step);
      }
      if (previous_ && record.has_sent) prelude_.end_step(step, previous_->request);
      if (step.control && record.tally.has_failed()) {
        const auto& wrong = record.tally.first_failure();
        throw Skipped(fmt::format("the control request failed: expected {}, got {}", wrong.expected, wrong.got));
      }
      if (!record.tally.has_failed() && inconclusive_reason.empty()) inconclusive_reason = record.inconclusive_reason();
      // Later steps depend on this step.
      if (!inconclusive_reason.empty() && (step.control || !record.has_sent)) break;
      if (step.control && record.has_sent && !step.checks.empty() && record.tally.is_empty()) return false;
      if (!step.control) tally.merge(std::move(record.tally));
      if (tally.has_violation()) break;
    }
    if (!tally.has_failed() && !inconclusive_reason.empty()) throw Skipped(inconclusive_reason);
    if (tally.is_empty() && !planned_.scenario->builtin) {
      throw Skipped("none of the scenario's assertions applies to this contract");
    }
    const bool applies = !tally.is_empty();
    std::move(tally).write_to(outcome);
    return applies;
  }

  StepRecord run_step(const Step& step) {
    StepRecord record{.has_passed = std::vector<bool>(step.checks.size()),
                      .inconclusive_reasons = std::vector<std::string>(step.checks.size())};
    // A copy, because only later steps may see what this step captures.
    const Expansion start{scope_};
    const std::size_t batch_size = step.concurrent ? client_.traffic().concurrency() : 1;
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
    if (!record.has_sent && record.skip_reason.empty() && step.send.follow == Send::Follow::next_page) {
      record.skip_reason =
          "the list has no second page; create two records on the target, or declare its `total` or link under "
          "`paging`";
    }
    return record;
  }

  /// Returns nothing if this request cannot be sent. The step's other requests are still sent.
  std::optional<PreparedRequest> request_for(const Step& step, const Expansion& expansion, StepRecord& record) {
    try {
      if (!expansion.skip_reason.empty()) throw Skipped(expansion.skip_reason);
      if (!planned_.scenario->applies_in(expansion.scope)) return std::nullopt;
      const auto call = make_call(step.send, expansion.scope, previous_ ? &*previous_ : nullptr);
      return call ? std::optional(ledger_.admit(*call)) : std::nullopt;
    } catch (const Skipped& skipped) {
      if (record.skip_reason.empty()) record.skip_reason = skipped.what();
      return std::nullopt;
    }
  }

  std::vector<Exchange> responses_to(std::vector<PreparedRequest> requests) {
    if (reads_ == nullptr) return send_all(info_, client_, std::move(requests));
    // There is at most one request, because a scenario that shares reads has no concurrent step.
    return collect(requests, [&](PreparedRequest& request) {
      shared_ = reads_->take(request.request);
      if (shared_ != nullptr) return Exchange{std::move(request), shared_->exchange.response, shared_->exchange.json};
      auto exchange = send_call(info_, client_, std::move(request));
      shared_ = reads_->keep(exchange);
      return exchange;
    });
  }

  void send_batch(const Step& step, Batch batch, StepRecord& record) {
    const auto earlier = prelude_.before_requests(client_);
    auto responses = responses_to(std::move(batch.requests));
    for (auto& exchange : responses) exchange.earlier_requests = earlier;
    // An assertion may end the case, so first register every new record for deletion.
    const auto creations = collect(responses, [&](const Exchange& exchange) { return ledger_.record(exchange); });
    for (std::size_t i = 0; i < responses.size(); ++i) {
      const auto& sample = responses[i].sample;
      if (may_show_deletion(responses[i])) attempt_.rejected_samples.emplace(sample->endpoint, *sample);
      const auto skip_reason = creations[i] != nullptr ? take_creation(*creations[i], responses[i]) : "";
      judge_response(step, batch.scopes[i], std::move(responses[i]), record);
      if (!skip_reason.empty() && !record.tally.has_failed()) throw Skipped(skip_reason);
    }
  }

  /// Sets `{created}`. Returns the reason why a built-in scenario cannot use the record, or an empty string.
  std::string take_creation(const Creation& creation, const Exchange& exchange) {
    using State = Creation::State;
    const auto state = creation.state();
    if (state != State::nothing) scope_.set("created", creation.id().empty() ? nullptr : share(creation.id()));
    if (!planned_.scenario->builtin || !exchange.written || !exchange.intent.version) return {};
    const auto& resource = creation.collection().resource().name;
    if (exchange.succeeded()) writes_.accepted_reach.emplace(resource, history_.reach);
    if (rejects_body(exchange.status()) && ledger_.has_marked_create() && !writes_.accepted_reach.contains(resource)) {
      throw MarkRejected();
    }
    if (creation.may_be_unsupported() && !writes_.accepted_reach.contains(resource)) {
      throw Skipped(creation.describe_unsupported());
    }
    if (exchange.status() == 409) {
      throw Skipped(
          fmt::format("{} answers 409, so the example conflicts with an existing record; give it other values",
                      exchange.request_line()));
    }
    if (state == State::existing) throw Skipped(creation.describe_uncertainty());
    return state == State::unknown && exchange.succeeded() ? creation.describe_uncertainty() : "";
  }

  /// A write is not repeated, so its gateway error counts only if the same step has failed in every attempt. The same
  /// applies to a 404 for the case's own record, which someone else may have deleted.
  void throw_if_error_is_unconfirmed(const Exchange& exchange, const std::vector<Verdict>& verdicts) const {
    const bool is_lost_write = !is_safe(exchange.request) && is_gateway_error(exchange.status());
    const bool is_lost_record = planned_.scenario->builtin && step_->send.id == "{created}" && !verdicts.empty() &&
                                exchange.status() == 404 && ledger_.has_written() && !info_.options.disposable;
    if (!is_lost_write && !is_lost_record) return;
    const bool is_expected =
        std::ranges::any_of(verdicts, &Verdict::has_passed) && std::ranges::none_of(verdicts, &Verdict::has_failed);
    if (is_expected || std::ranges::count(history_.lost_write_steps, step_) + 1 == most_lost_writes) return;
    throw NoResponse(exchange.request,
                     {.failure = fmt::format("it answered {}, and a write is not sent twice", exchange.status())});
  }

  void judge_response(const Step& step, const Scope& scope, Exchange exchange, StepRecord& record) {
    record.has_sent = true;
    std::vector<Verdict> verdicts;
    for (std::size_t i = 0; i < step.checks.size(); ++i) {
      const auto& verdict =
          verdicts.emplace_back(judge(step.checks[i], {info_.contract, info_, scope, exchange, earlier_}));
      if (verdict.has_passed()) record.has_passed[i] = true;
      if (verdict.kind == Verdict::Kind::inconclusive && record.inconclusive_reasons[i].empty()) {
        record.inconclusive_reasons[i] = verdict.got;
      }
    }
    throw_if_error_is_unconfirmed(exchange, verdicts);
    std::string skip_reason;
    for (const auto& capture : step.captures) {
      auto verdict = take_capture(capture, exchange);
      if (verdict.kind == Verdict::Kind::inconclusive) skip_reason = verdict.got;
      verdicts.push_back(std::move(verdict));
    }
    // A response that a step has reported is not reported again by a watcher.
    const bool is_wrong = record.tally.add(planned_, verdicts, exchange);
    // The contract promises nothing about the response to a request whose parameters a trial has altered, or about the
    // stand-in that some servers return for a record that does not exist.
    const bool is_stand_in = exchange.succeeded() && step.send.id == "{route.unknown_id}";
    if (!exchange.trial && !is_stand_in) {
      const bool is_reported = is_wrong && !step.control && planned_.reported;
      if (shared_ == nullptr || !std::exchange(shared_->is_watched, true)) watched_.observe(exchange, is_reported);
      watched_.rejected_versions.note(info_, exchange);
      if (planned_.reported) info_.coverage.note_response(info_, exchange, is_wrong && !step.control);
    }
    if (!is_wrong && !skip_reason.empty()) throw Skipped(skip_reason);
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
    return failed(fmt::format("a value at {} to capture as {{{}}}", capture.location.text(), capture.name),
                  fmt::format("{} with nothing there", exchange.status()));
  }

  /// False while the send still has a placeholder that no capture has filled.
  bool is_ready(const Send& send) const {
    const auto names = placeholders_in(send.path + send.id.value_or(""));
    return std::ranges::all_of(names, [&](const std::string& name) { return scope_.look_up(name).has_value(); });
  }

  std::vector<std::string> clean_up() {
    ledger_.forget_unsent();
    std::vector<std::string> notes;
    const auto try_to = [&](const auto& work) {
      try {
        work();
      } catch (const Skipped& skipped) {
        if (ledger_.has_written()) {
          notes.push_back(fmt::format("{} could not clean up: {}", planned_.id, skipped.what()));
        }
      } catch (const Stopped& stopped) {
        notes.push_back(fmt::format("{} could not clean up: {}", planned_.id, stopped.what()));
      }
    };
    for (const auto& send : planned_.scenario->finally) {
      try_to([&] {
        const auto call = previous_ && is_ready(send) ? make_call(send, scope_, &*previous_) : std::nullopt;
        if (call) ledger_.send_finally(*call);
      });
    }
    try_to([&] { std::ranges::move(ledger_.clean_up(), std::back_inserter(notes)); });
    return notes;
  }

  const Case& planned_;
  const TargetInfo& info_;
  Client& client_;
  WatcherResults& watched_;
  const AttemptHistory& history_;
  WriteHistory& writes_;
  /// Null if the case shares no reads.
  SharedReads* reads_;
  /// The stored copy of the response that is being judged. May be null.
  SharedReads::Read* shared_ = nullptr;
  Scope scope_;
  Ledger ledger_;
  EarlierSteps earlier_;
  Prelude prelude_;
  std::optional<Exchange> previous_;
  const Step* step_ = nullptr;
  Attempt attempt_;
};

}  // namespace

Attempt run_attempt(const Case& planned, Client& client, WatcherResults& watched, const AttemptHistory& history,
                    WriteHistory& writes, SharedReads& reads) {
  return StepRunner(planned, client, watched, history, writes, reads, Mark::random(history.reach)).run();
}

}  // namespace pinproof::harness
