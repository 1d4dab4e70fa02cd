#include "harness/run/run_case.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "formats/text.hpp"
#include "harness/assertions/values.hpp"
#include "harness/run/ledger.hpp"

namespace pinproof::harness {
namespace {

/// How one step went, over all the requests that it made.
struct StepRecord {
  Tally tally;
  /// For each check: whether it held at least once, and else why it could not be judged.
  std::vector<bool> has_held;
  std::vector<std::string> doubts;
  /// Why a request was not made.
  std::string obstacle;
  bool has_sent = false;

  /// Why the step proves less than it asks; empty if it does not.
  std::string doubt() const {
    if (!has_sent) return obstacle;
    for (std::size_t i = 0; i < doubts.size(); ++i) {
      if (!has_held[i] && !doubts[i].empty()) return doubts[i];
    }
    return {};
  }
};

/// Requests that go out together, each with the scope in which its response is judged.
struct Batch {
  std::vector<Outgoing> requests;
  std::vector<Scope> scopes;
};

class CaseRun {
 public:
  CaseRun(const Case& planned, Client& client, Watch& watch)
      : planned_(planned),
        facts_(planned.expansion.scope.facts()),
        client_(client),
        watch_(watch),
        scope_(planned.expansion.scope),
        ledger_(facts_) {}

  CaseOutcome run() {
    CaseOutcome outcome{.result = blank_result(planned_)};
    auto& result = *outcome.result;
    try {
      if (!run_steps(outcome)) outcome.result.reset();
    } catch (const Skipped& skipped) {
      result.status = reports::Status::skip;
      result.reason = skipped.what();
    } catch (const Unanswered& unanswered) {
      result.status = reports::Status::error;
      result.reason = unanswered.what();
      result.evidence.push_back({.exchange = reports::Exchange{.request = unanswered.request()}});
    } catch (const Stopped& stopped) {
      client_.traffic().stop(stopped);
      outcome.result.reset();
    }
    outcome.notes = tidy_up();
    return outcome;
  }

 private:
  /// False if the scenario turns out not to apply. Throws Skipped if it proves nothing.
  bool run_steps(CaseOutcome& outcome) {
    if (!planned_.expansion.obstacle.empty()) throw Skipped(planned_.expansion.obstacle);
    Tally tally;
    std::string doubt;
    for (const auto& step : planned_.scenario->steps) {
      auto record = run_step(step);
      if (step.control && record.tally.is_broken()) {
        const auto& wrong = record.tally.first_wrong();
        throw Skipped(fmt::format("the control request failed: expected {}, got {}", wrong.expected, wrong.got));
      }
      if (!record.tally.is_broken() && doubt.empty()) doubt = record.doubt();
      // Later steps count on this one.
      if (!doubt.empty() && (step.control || !record.has_sent)) break;
      if (step.control && record.has_sent && !step.checks.empty() && record.tally.is_empty()) return false;
      if (!step.control) tally.merge(std::move(record.tally));
      if (tally.is_broken()) break;
    }
    if (!tally.is_broken() && !doubt.empty()) throw Skipped(doubt);
    if (tally.is_empty() && !planned_.scenario->builtin) {
      throw Skipped("nothing that it expects applies to this contract");
    }
    const bool applies = !tally.is_empty();
    std::move(tally).write_to(outcome);
    return applies;
  }

  StepRecord run_step(const Step& step) {
    StepRecord record{.has_held = std::vector<bool>(step.checks.size()),
                      .doubts = std::vector<std::string>(step.checks.size())};
    // What the step captures is for later steps.
    const Expansion start{scope_};
    const std::size_t batch_size = step.at_once ? client_.traffic().concurrency() : 1;
    Batch batch;
    for (int round = 0; round < step.repeat; ++round) {
      expand(step.for_each, start, [&](Expansion expansion) {
        auto outgoing = request_for(step, expansion, record);
        if (!outgoing) return;
        batch.requests.push_back(std::move(*outgoing));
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
  std::optional<Outgoing> request_for(const Step& step, const Expansion& expansion, StepRecord& record) const {
    try {
      if (!expansion.obstacle.empty()) throw Skipped(expansion.obstacle);
      const auto call = make_call(step.send, expansion.scope, previous_ ? &*previous_ : nullptr);
      return call ? std::optional(ledger_.permit(*call)) : std::nullopt;
    } catch (const Skipped& skipped) {
      if (record.obstacle.empty()) record.obstacle = skipped.what();
      return std::nullopt;
    }
  }

  void send_batch(const Step& step, Batch batch, StepRecord& record) {
    auto responses = exchange_all(facts_, client_, std::move(batch.requests));
    // Judging may end the case, and each record must be deleted all the same.
    for (const auto& seen : responses) {
      if (const auto id = ledger_.record(seen)) scope_.set("created", share(*id));
    }
    for (std::size_t i = 0; i < responses.size(); ++i) {
      judge_response(step, batch.scopes[i], std::move(responses[i]), record);
    }
  }

  void judge_response(const Step& step, const Scope& scope, Seen seen, StepRecord& record) {
    record.has_sent = true;
    std::vector<Verdict> verdicts;
    for (std::size_t i = 0; i < step.checks.size(); ++i) {
      const auto& verdict =
          verdicts.emplace_back(judge(step.checks[i], {facts_.contract, facts_, scope, seen, earlier_}));
      if (verdict.kind == Verdict::Kind::held) record.has_held[i] = true;
      if (verdict.kind == Verdict::Kind::unproven && record.doubts[i].empty()) record.doubts[i] = verdict.got;
    }
    std::string lacking;
    for (const auto& capture : step.captures) {
      auto verdict = take_capture(capture, seen);
      if (verdict.kind == Verdict::Kind::unproven) lacking = verdict.got;
      verdicts.push_back(std::move(verdict));
    }
    // What a step has reported is not reported again as a breach of a general promise.
    const bool is_wrong = record.tally.add(verdicts, seen);
    if (!is_wrong || step.control || !planned_.reported) watch_.observe(seen);
    watch_.outages.note(facts_, seen);
    if (!is_wrong && !lacking.empty()) throw Skipped(lacking);
    if (!step.name.empty() && !is_wrong) earlier_.add(step.name, seen);
    previous_ = std::move(seen);
  }

  Verdict take_capture(const Capture& capture, const Seen& seen) {
    const auto& [header, pointer] = capture.spot;
    if (const auto text = header.empty() ? std::nullopt : seen.header(header)) {
      scope_.set(capture.name, share(*text));
      return moot();
    }
    if (header.empty() && seen.json) {
      if (const auto* value = find_at(*seen.json, pointer)) {
        scope_.set(capture.name, share(*value));
        return moot();
      }
      if (const auto reason = empty_list_before(*seen.json, pointer)) return unproven(*reason);
    }
    return broken(fmt::format("something at {} to capture as {{{}}}", capture.spot.text(), capture.name),
                  fmt::format("{} with nothing there", seen.status()));
  }

  /// False while the send still has a placeholder that no capture has filled.
  bool is_ready(const Send& send) const {
    const auto names = placeholders_in(send.path + send.id.value_or(""));
    return std::ranges::all_of(names, [&](const std::string& name) { return scope_.look_up(name).has_value(); });
  }

  std::vector<std::string> tidy_up() {
    std::vector<std::string> notes;
    const auto attempt = [&](const auto& work) {
      try {
        work();
      } catch (const Skipped&) {
        return;  // It was not allowed, so neither was what it would undo.
      } catch (const Stopped& stopped) {
        notes.push_back(fmt::format("{} could not clean up: {}", planned_.id, stopped.what()));
      }
    };
    for (const auto& send : planned_.scenario->finally) {
      attempt([&] {
        const auto call = previous_ && is_ready(send) ? make_call(send, scope_, &*previous_) : std::nullopt;
        if (call) client_.send_regardless(ledger_.permit(*call).request);
      });
    }
    attempt([&] { std::ranges::move(ledger_.clean_up(client_), std::back_inserter(notes)); });
    return notes;
  }

  const Case& planned_;
  const Facts& facts_;
  Client& client_;
  Watch& watch_;
  Scope scope_;
  Ledger ledger_;
  Earlier earlier_;
  std::optional<Seen> previous_;
};

}  // namespace

CaseOutcome run_case(const Case& planned, Client& client, Watch& watch) {
  return CaseRun(planned, client, watch).run();
}

}  // namespace pinproof::harness
