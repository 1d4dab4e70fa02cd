#include <algorithm>

#include "mockserver/faults/fault.hpp"
#include "mockserver/pipeline.hpp"

namespace pinproof::mock {
namespace {

bool has_sunset(const Contract& contract) {
  return std::ranges::any_of(contract.deprecations, [](const Deprecation& it) { return it.sunset && it.code.empty(); });
}

Handler not_found_after_sunset(Handler next, const Contract& /*contract*/) {
  return [next = std::move(next)](const Call& call) {
    Answer answer = next(call);
    if (!answer.trace.problem || answer.trace.problem->kind != ErrorKind::gone) return answer;
    answer.trace.deprecation = nullptr;
    return refuse(call, std::move(answer.trace), {ErrorKind::not_found, "There is nothing at this path."});
  };
}

}  // namespace

std::vector<Fault> deprecation_faults() {
  return {
      {"not-found-after-sunset", "After its sunset a route answers 404, not 410.", has_sunset, not_found_after_sunset},
  };
}

}  // namespace pinproof::mock
