#include "mockserver/faults/wraps.hpp"

#include <algorithm>

#include <nlohmann/json.hpp>

#include "mockserver/faults/rewrite.hpp"
#include "mockserver/pipeline/cors.hpp"
#include "mockserver/pipeline/pipeline.hpp"
#include "mockserver/reshaping/values.hpp"

namespace pinproof::mock::faults {
namespace {

using Around = std::function<Answer(const Call& call, const Handler& next)>;

Wrap around(Around answer) {
  return [answer = std::move(answer)](Handler next) -> Handler {
    return [answer, next = std::move(next)](const Call& call) { return answer(call, next); };
  };
}

Wrap after(Scope scope, std::function<void(const Call&, Answer&)> alter) {
  return around([scope, alter = std::move(alter)](const Call& call, const Handler& next) {
    Answer answer = next(call);
    if (!is_preflight(*call.request) && scope(call, answer.trace)) alter(call, answer);
    return answer;
  });
}

/// Caches a mutated copy of each Api that arrives, so that one mutating fault can wrap another.
class Doctor {
 public:
  explicit Doctor(void (*doctor)(Contract&)) : doctor_(doctor) {}

  const Api* version_of(const Api* api) {
    const auto made = made_.write();
    auto& doctored = (*made)[api];
    if (!doctored) {
      Contract contract = api->contract;
      doctor_(contract);
      std::ranges::stable_sort(contract.changes, {}, &Change::version);
      doctored = std::make_unique<const Api>(std::move(contract));
    }
    return doctored.get();
  }

 private:
  void (*doctor_)(Contract&);
  Guarded<std::map<const Api*, std::unique_ptr<const Api>>> made_;
};

bool is_not_discovery(const Call& call, const Trace& trace) {
  return !does<Endpoint::Operation::discovery>(call, trace);
}

std::optional<Version> version_in(const Scheme& scheme, const VersionFormat& format, std::string_view text) {
  if (!format.major_only || scheme.parts() == 0) return scheme.parse(text);
  const auto major = Scheme{}.parse(text);
  return major ? std::optional(scheme.numbered(major->rank[0])) : std::nullopt;
}

}  // namespace

Wrap answering(Answer (*answer)(const Call&, const Handler&)) { return around(answer); }

Wrap only(Scope scope, Wrap wrap) {
  return [scope, wrap = std::move(wrap)](const Handler& next) -> Handler {
    return [scope, next, faulty = wrap(next)](const Call& call) {
      return !is_preflight(*call.request) && scope(call, examine(call)) ? faulty(call) : next(call);
    };
  };
}

Wrap refusing(Scope scope, ErrorKind kind) {
  return only(scope, around([kind](const Call& call, const Handler& next) {
                Trace trace = examine(call);
                return lacks_key(call, trace) ? next(call)
                                              : refuse(call, std::move(trace), {kind, usual_message(kind)});
              }));
}

Wrap altering(Scope scope, void (*alter)(const Call&, Answer&)) { return after(scope, alter); }

Wrap dropping_header(Scope scope, std::string name) {
  return after(scope, [name = std::move(name)](const Call&, Answer& answer) { answer.response.headers.remove(name); });
}

Wrap setting_status(Scope scope, int status) {
  return after(scope, [status](const Call&, Answer& answer) { answer.response.status = status; });
}

Wrap editing_records(Scope scope, void (*edit)(Json&)) {
  return after(scope, [edit](const Call& call, Answer& answer) {
    auto body = parse_json(answer.response.body);
    if (!body || !is_served(call, answer.trace) || !is_not_discovery(call, answer.trace)) return;
    const auto edit_object = [edit](Json& record) {
      if (record.is_object()) edit(record);
    };
    const auto& nested = answer.trace.endpoint->response.nested;
    if (nested.empty()) edit_object(*body);
    for (const auto& resource : nested) for_each_at(*body, resource.at, edit_object);
    answer.response.body = dump_json(*body);
  });
}

Wrap believing(void (*doctor)(Contract&)) {
  return [doctor](Handler next) -> Handler {
    return [doctored = std::make_shared<Doctor>(doctor), next = std::move(next)](Call call) {
      call.api = doctored->version_of(call.api);
      return next(call);
    };
  };
}

Wrap secretly_believing(void (*doctor)(Contract&)) {
  const Wrap honest_echo =
      after(always, [](const Call& call, Answer& it) { restore_echo(call, it.trace, it.response); });
  return only(is_not_discovery, [=](Handler next) { return honest_echo(believing(doctor)(std::move(next))); });
}

Wrap misreading(Scope scope, std::string (*misread)(const Sent&)) {
  return only(scope, around([misread](const Call& call, const Handler& next) {
                const Trace trace = examine(call);
                if (!names_version(call, trace)) return next(call);
                const Contract& contract = call.contract();
                const Selector& selector = *trace.resolution.sent_by;
                const auto& text = trace.resolution.sent;
                const auto read = misread({contract, selector, supported_for(contract, trace.routing), call.today(),
                                           text, version_in(contract.versions.scheme, selector.format, text)});
                return read == text ? next(call) : answer_instead(call, next, with_version(call, selector, read));
              }));
}

std::optional<std::string> Memory::recall(const std::string& key) const {
  const auto values = values_.read();
  const auto found = values->find(key);
  return found == values->end() ? std::nullopt : std::optional(found->second);
}

std::optional<std::string> Memory::keep(const std::string& key, std::string value) {
  constexpr std::size_t capacity = 10'000;
  const auto values = values_.write();
  if (values->size() >= capacity) values->clear();
  const auto [entry, is_new] = values->try_emplace(key);
  std::swap(entry->second, value);
  return is_new ? std::nullopt : std::optional(std::move(value));
}

Wrap remembering(Answer (*answer)(Memory&, const Call&, const Handler&)) {
  return [answer](Handler next) -> Handler {
    return [answer, memory = std::make_shared<Memory>(), next = std::move(next)](const Call& call) {
      return answer(*memory, call, next);
    };
  };
}

}  // namespace pinproof::mock::faults
