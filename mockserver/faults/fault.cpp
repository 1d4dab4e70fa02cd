#include "mockserver/faults/fault.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace pinproof::mock {
namespace {

std::vector<Fault> gather_faults() {
  std::vector<Fault> faults;
  for (const auto topic : {deprecation_faults}) std::ranges::move(topic(), std::back_inserter(faults));
  std::ranges::sort(faults, {}, &Fault::name);
  return faults;
}

const Fault& fault_named(const std::string& name) {
  std::vector<std::string> names;
  for (const auto& fault : all_faults()) {
    if (fault.name == name) return fault;
    names.push_back(fault.name);
  }
  throw InputError(fmt::format("unknown fault '{}': {}", name, suggest(name, names)));
}

}  // namespace

const std::vector<Fault>& all_faults() {
  static const std::vector<Fault> faults = gather_faults();
  return faults;
}

Handler with_faults(Handler handler, const Contract& contract, const std::vector<std::string>& names) {
  for (const auto& name : names) {
    const Fault& fault = fault_named(name);
    if (!fault.applies(contract)) {
      throw InputError(fmt::format("the fault '{}' would change nothing in {}", name, contract.name));
    }
    handler = fault.wrap(std::move(handler), contract);
  }
  return handler;
}

}  // namespace pinproof::mock
