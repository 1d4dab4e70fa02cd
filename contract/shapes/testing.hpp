#pragma once

#include <string>
#include <vector>

#include <nlohmann/json.hpp>

#include "contract/load/load.hpp"
#include "contract/shapes/shapes.hpp"
#include "formats/document/document.hpp"
#include "formats/text/text.hpp"

namespace pinproof {

/// For tests: one endpoint of a contract, with versions as text and bodies as YAML.
class TestEndpoint {
 public:
  TestEndpoint(Contract loaded, const std::string& name)
      : contract(std::move(loaded)), endpoint(*contract.endpoint(name)) {}

  /// Versions 1 to 4 of the resource `w`, at /w.
  static TestEndpoint widget(const std::string& details, const std::string& changes,
                             const std::string& name = "GET /w/{id}", const std::string& more = "") {
    const auto text =
        "pinproof: 1\nversions: {scheme: major, supported: [1, 2, 3, 4]}\nselect: [{header: V}]\n"
        "changes: {" +
        changes + "}\nresources:\n  w: {path: /w, " + details + "}\n" + more;
    return {parse_contract("api.yaml", text), name};
  }

  static Json body(const std::string& yaml) { return parse_document("body.yaml", yaml).to_json(); }
  Version version(const std::string& text) const { return *contract.versions.scheme.parse(text); }

  ShapeCheckResult verdict(const std::string& at, const std::string& yaml,
                           Direction direction = Direction::response) const {
    return shapes.judge(endpoint, direction, version(at), body(yaml));
  }

  /// The mismatches, joined with " | ".
  std::string response(const std::string& at, const std::string& yaml) const { return summary(verdict(at, yaml)); }
  std::string request(const std::string& at, const std::string& yaml) const {
    return summary(verdict(at, yaml, Direction::request));
  }

  const Contract contract;
  const Endpoint& endpoint;
  const Shapes shapes{contract};

 private:
  static std::string summary(const ShapeCheckResult& verdict) {
    std::vector<std::string> clauses;
    clauses.reserve(verdict.mismatches.size());
    for (const auto& [at, problem] : verdict.mismatches) clauses.emplace_back(trim(at.text() + " " + problem));
    return join(clauses, " | ");
  }
};

}  // namespace pinproof
