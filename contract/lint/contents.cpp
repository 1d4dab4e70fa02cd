#include <set>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "contract/lint.hpp"
#include "contract/lint/rules.hpp"
#include "contract/shape.hpp"
#include "formats/text.hpp"

namespace pinproof::linting {
namespace {

std::vector<CatalogueCode> all_codes(const Contract& contract) {
  auto codes = contract.errors.catalogue;
  for (const auto& [kind, promise] : contract.errors.kinds) {
    if (promise.code) codes.push_back({*promise.code, promise.place});
  }
  for (const auto& route : contract.routes) codes.push_back({route.action.refusal_code, route.place});
  for (const auto& deprecation : contract.deprecations) {
    if (!deprecation.code.empty()) codes.push_back({deprecation.successor, deprecation.place});
  }
  for (const auto& [kind, wording] : contract.mock.errors) {
    if (wording.code) codes.push_back({plain_text(*wording.code), contract.sections.at("mock")});
  }
  return codes;
}

/// Shapes knows a body by its owner's name, so this judges a resource that may have no route of its own.
Route stand_in_for(const Resource& resource) {
  return {.name = resource.name, .method = "POST", .operation = Route::Operation::create};
}

/// An example holds until the next one, so it must also fit each version in between that changes something.
std::vector<Version> versions_of_example(const Contract& contract, const Resource& resource, std::size_t index) {
  const auto& examples = resource.examples;
  std::vector versions{examples[index].since};
  for (const auto& version : contract.gated_versions()) {
    const bool superseded = index + 1 < examples.size() && version >= examples[index + 1].since;
    if (version > examples[index].since && !superseded) versions.push_back(version);
  }
  return versions;
}

/// "/a is missing (and 2 more)".
std::string first_of(const std::vector<Mismatch>& mismatches) {
  const auto& [at, problem] = mismatches.front();
  const auto first = fmt::format("{} {}", at.empty() ? "the body" : at.text(), problem);
  return mismatches.size() == 1 ? first : fmt::format("{} (and {} more)", first, mismatches.size() - 1);
}

}  // namespace

Flaws suffixed_codes(const Contract& contract) {
  Flaws flaws;
  if (!contract.promises.unsuffixed_codes) return flaws;
  std::set<std::string> seen;
  for (const auto& [code, place] : all_codes(contract)) {
    if (!ends_in_version(code) || !seen.insert(code).second) continue;
    flaws.push_back({place, fmt::format("the code '{}' ends in a version", code), "name what went wrong instead"});
  }
  return flaws;
}

Flaws unlocated_codes(const Contract& contract) {
  const auto& errors = contract.errors;
  if (errors.code || !errors.code_header.empty()) return {};
  for (const auto& [kind, promise] : errors.kinds) {
    if (promise.code) {
      return {{promise.place, "a code is promised, but not where a response has it",
               "add, for example, 'errors: {code: /code}'"}};
    }
  }
  return {};
}

Flaws unsourced_parameters(const Contract& contract) {
  Flaws flaws;
  std::set<std::string> settled;
  for (const auto& parameter : contract.parameters) settled.insert(parameter.name);
  for (const auto& route : contract.routes) {
    for (const auto& name : contract.open_parameters(route)) {
      if (!settled.insert(name).second) continue;
      flaws.push_back({route.place, fmt::format("nothing fills {{{}}}, so {} cannot be checked", name, route.name),
                       "give it a value or a source under 'parameters'"});
    }
  }
  return flaws;
}

Flaws misshapen_records(const Contract& contract) {
  Flaws flaws;
  const Shapes shapes(contract);
  const auto newest = contract.changes.empty() ? contract.versions.supported.floor() : contract.changes.back().version;
  for (const auto& resource : contract.resources) {
    for (std::size_t i = 0; i < resource.records.size(); ++i) {
      const auto verdict = shapes.judge(stand_in_for(resource), Direction::response, newest, *resource.records[i]);
      if (verdict.mismatches.empty()) continue;
      flaws.push_back({resource.record_places[i], fmt::format("this {} is not in the newest shape", resource.name),
                       first_of(verdict.mismatches)});
    }
  }
  return flaws;
}

Flaws misshapen_examples(const Contract& contract) {
  Flaws flaws;
  const Shapes shapes(contract);
  for (const auto& resource : contract.resources) {
    for (std::size_t i = 0; i < resource.examples.size(); ++i) {
      const auto& example = resource.examples[i];
      for (const auto& version : versions_of_example(contract, resource, i)) {
        const auto verdict = shapes.judge(stand_in_for(resource), Direction::request, version, *example.body);
        if (verdict.mismatches.empty()) continue;
        flaws.push_back({example.place, fmt::format("this example is not a good request at {}", version.text),
                         first_of(verdict.mismatches)});
        break;
      }
    }
  }
  return flaws;
}

}  // namespace pinproof::linting
