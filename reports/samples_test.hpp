#pragma once

#include <string>
#include <utility>
#include <vector>

#include "reports/result.hpp"

namespace pinproof::reports {

/// A result whose scenario is the first two segments of its id.
inline Result result_of(const std::string& id, Status status, std::string reason = {}) {
  return {.id = id,
          .scenario = id.substr(0, id.find('/', id.find('/') + 1)),
          .status = status,
          .reason = std::move(reason)};
}

inline Report report_of(std::vector<Result> results) {
  return {.command = "check",
          .contract = "orders.yaml",
          .target = "https://staging.example.com",
          .results = std::move(results)};
}

inline Result gone_after_sunset() {
  const HttpRequest request{.target = "https://staging.example.com/v1/drafts",
                            .headers = {{{"Authorization", "Bearer s3cret-value"}, {"Accept", "*/*"}}}};
  auto result = result_of("deprecation/gone-after-sunset/GET-v1-drafts", Status::fail);
  result.subject = "GET /v1/drafts";
  result.requirement = "A route that is past its sunset answers 410.";
  result.checked = result.count = 1;
  result.evidence = {{"410, sunset was 2026-08-01", "404", {}, Exchange{request, HttpResponse{.status = 404}}}};
  return result;
}

}  // namespace pinproof::reports
