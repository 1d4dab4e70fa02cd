#pragma once

#include <gtest/gtest.h>

#include "contract/load/load.hpp"
#include "formats/text/text.hpp"
#include "harness/assertions/assertion.hpp"

namespace pinproof::harness {

/// Judges hand-written exchanges against a small contract, on 2026-07-01.
class AssertionTest : public testing::Test {
 protected:
  /// A GET with the header `Api-Version`, unless `version` is empty.
  Exchange get(const std::string& path, const std::string& version, HttpResponse response) const {
    PreparedRequest sent{.request = {.method = "GET", .target = options.target.origin + path}, .key = "none"};
    if (!version.empty()) sent.request.headers.add("Api-Version", version);
    sent.intent = intent_of(info, sent.request, sent.key);
    return exchange_from(std::move(sent), std::move(response));
  }
  static HttpResponse reply(int status, std::string body, std::vector<Field> headers = {}) {
    return {status, {std::move(headers)}, std::move(body)};
  }

  /// `expect` is one assertion, as a scenario writes it. A failure gives "expected | got | differences".
  std::string verdict(const std::string& expect, const Exchange& exchange) const {
    const auto document = parse_document("a.yaml", expect);
    const auto& member = document.members().front();
    std::vector<Check> checks;
    choose_by_name(member.key, "assertion", vocabulary().assertions).compile(member.value, checks);
    const auto result = judge(checks.at(0), {contract, info, Scope(info), exchange, earlier});
    if (result.has_passed()) return "passed";
    if (result.kind == Verdict::Kind::not_applicable) return "not applicable";
    if (result.kind == Verdict::Kind::inconclusive) return "inconclusive: " + result.got;
    auto parts = result.differences;
    parts.insert(parts.begin(), {result.expected, result.got});
    return join(parts, " | ");
  }

  const Contract contract = parse_contract("api.yaml", R"(
pinproof: 1
versions: {scheme: major.minor, supported: [1.0, 1.1]}
select: [{header: Api-Version}, {default: floor}]
echo: {header: Api-Version, source: Version-From}
refuse: {malformed: {status: 400, code: bad}, unsupported: {status: 406, current: /max}}
errors: {code: /code, not_found: {status: 404}}
discovery: {route: GET /versions, floor: /min, current: /max, gated: /gated, effective: /used}
resources:
  widget: {path: /widgets, records: [{id: w1, title: Bolt}], examples: {1.0: {name: Nut}, 1.1: {title: Nut}}}
routes: [GET /old, GET /gone]
changes: {1.1: [{resource: widget, rename: /name, to: title}]}
lifecycle: {deprecation: rfc9745, link: successor-version}
deprecations:
  - {route: GET /old, announced: 2026-06-01, sunset: 2026-08-01, successor: /widgets}
  - {route: GET /gone, announced: 2026-01-01, sunset: 2026-06-01, successor: /widgets}
promises: {notice_days: 60}
)");
  const Options options{.target = {.origin = "http://127.0.0.1"}};
  const TargetInfo info{contract, options, *parse_instant("2026-07-01")};
  EarlierSteps earlier;
};

}  // namespace pinproof::harness
