#include "mockserver/faults/middleware.hpp"

#include <algorithm>

#include <nlohmann/json.hpp>

#include "mockserver/faults/rewrite.hpp"
#include "mockserver/pipeline/pipeline.hpp"
#include "mockserver/pipeline/response/cors.hpp"
#include "mockserver/reshaping/values.hpp"

namespace pinproof::mock::faults {
namespace {

/// Caches a mutated copy of each Api that arrives, so that one mutating fault can wrap another.
class MutatedApis {
 public:
  explicit MutatedApis(void (*mutate)(Contract&)) : mutate_(mutate) {}

  const Api* get(const Api* api) {
    const auto cache = cache_.write();
    auto& mutated = (*cache)[api];
    if (!mutated) {
      Contract contract = api->contract;
      mutate_(contract);
      contract.changes.update([](auto& changes) { std::ranges::stable_sort(changes, {}, &Change::version); });
      mutated = std::make_unique<const Api>(std::move(contract));
    }
    return mutated.get();
  }

 private:
  void (*mutate_)(Contract&);
  Guarded<std::map<const Api*, std::unique_ptr<const Api>>> cache_;
};

bool is_not_discovery(const Call& call, const Trace& trace) {
  return !is_operation<Endpoint::Operation::discovery>(call, trace);
}

std::optional<Version> version_in(const Scheme& scheme, const VersionFormat& format, std::string_view text) {
  if (!format.major_only || scheme.parts() == 0) return scheme.parse(text);
  const auto major = Scheme{}.parse(text);
  return major ? std::optional(scheme.numbered(major->rank[0])) : std::nullopt;
}

}  // namespace

Middleware handling(std::function<Outcome(const Call&, const Handler&)> handle) {
  return [handle = std::move(handle)](Handler next) -> Handler {
    return [handle, next = std::move(next)](const Call& call) { return handle(call, next); };
  };
}

Middleware only(Condition condition, Middleware middleware) {
  return [condition, middleware = std::move(middleware)](const Handler& next) -> Handler {
    return [condition, next, faulty = middleware(next)](const Call& call) {
      return !is_preflight(*call.request) && condition(call, inspect(call)) ? faulty(call) : next(call);
    };
  };
}

Middleware rejecting(Condition condition, ErrorKind kind) {
  return only(condition, handling([kind](const Call& call, const Handler& next) {
                Trace trace = inspect(call);
                return is_unauthenticated(call, trace) ? next(call)
                                                       : reject(call, std::move(trace), {kind, default_message(kind)});
              }));
}

Middleware modifying(Condition condition, std::function<void(const Call&, Outcome&)> modify) {
  return handling([condition, modify = std::move(modify)](const Call& call, const Handler& next) {
    Outcome outcome = next(call);
    if (!is_preflight(*call.request) && condition(call, outcome.trace)) modify(call, outcome);
    return outcome;
  });
}

Middleware dropping_header(Condition condition, std::string name) {
  return modifying(condition,
                   [name = std::move(name)](const Call&, Outcome& outcome) { outcome.response.headers.remove(name); });
}

Middleware setting_status(Condition condition, int status) {
  return modifying(condition, [status](const Call&, Outcome& outcome) { outcome.response.status = status; });
}

Middleware editing_records(Condition condition, void (*edit)(Json&)) {
  return modifying(condition, [edit](const Call& call, Outcome& outcome) {
    auto body = parse_json(outcome.response.body);
    if (!body || !is_served(call, outcome.trace) || !is_not_discovery(call, outcome.trace)) return;
    const auto edit_object = [edit](Json& record) {
      if (record.is_object()) edit(record);
    };
    const auto& nested = outcome.trace.endpoint->response.nested;
    if (nested.empty()) edit_object(*body);
    for (const auto& resource : nested) for_each_at(*body, resource.at, edit_object);
    outcome.response.body = dump_json(*body);
  });
}

Middleware with_mutated_contract(void (*mutate)(Contract&)) {
  return [mutate](Handler next) -> Handler {
    return [cache = std::make_shared<MutatedApis>(mutate), next = std::move(next)](Call call) {
      call.api = cache->get(call.api);
      return next(call);
    };
  };
}

Middleware with_hidden_mutation(void (*mutate)(Contract&)) {
  const Middleware correct_echo =
      modifying(always, [](const Call& call, Outcome& it) { restore_echo(call, it.trace, it.response); });
  return only(is_not_discovery,
              [=](Handler next) { return correct_echo(with_mutated_contract(mutate)(std::move(next))); });
}

Middleware misreading(Condition condition, std::string (*misread)(const Sent&)) {
  return only(condition, handling([misread](const Call& call, const Handler& next) {
                const Trace trace = inspect(call);
                if (!sends_version(call, trace)) return next(call);
                const Contract& contract = call.contract();
                const Selector& selector = *trace.resolution.sent_by;
                const auto& text = trace.resolution.sent;
                const auto read = misread({contract, selector, supported_for(contract, trace.routing), call.today(),
                                           text, version_in(contract.versions.scheme, selector.format, text)});
                return read == text ? next(call) : handle_instead(call, next, with_version(call, selector, read));
              }));
}

std::optional<std::string> Memory::get(const std::string& key) const {
  const auto values = values_.read();
  const auto found = values->find(key);
  return found == values->end() ? std::nullopt : std::optional(found->second);
}

std::optional<std::string> Memory::put(const std::string& key, std::string value) {
  constexpr std::size_t capacity = 10'000;
  const auto values = values_.write();
  if (values->size() >= capacity) values->clear();
  const auto [entry, is_new] = values->try_emplace(key);
  std::swap(entry->second, value);
  return is_new ? std::nullopt : std::optional(std::move(value));
}

Middleware stateful(Outcome (*handle)(Memory&, const Call&, const Handler&)) {
  return [handle](Handler next) -> Handler {
    return [handle, memory = std::make_shared<Memory>(), next = std::move(next)](const Call& call) {
      return handle(*memory, call, next);
    };
  };
}

}  // namespace pinproof::mock::faults
