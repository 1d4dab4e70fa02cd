#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "reports/result.hpp"

namespace pinproof::reports {

// The words that the formats for people share. All that comes from here is printable.

/// "pinproof check orders.yaml".
std::string title_of(const Report& report);
/// "Conforms", "Does not conform", "Could not judge", or a comparison's verdict.
std::string headline_of(const Report& report);
/// "12 passed, 2 failed, 1 skipped; 1 known".
std::string tally_of(const Summary& summary);
/// The gravest that is counted of "fail", "error", "warn", "known", "pass" and "skip".
std::string_view mark_of(const Summary& summary);
/// "143 requests in 0.2 s". Empty if none was sent.
std::string effort_of(const Report& report);
/// The report's notes, and one for each entry of the baseline that now passes.
std::vector<std::string> notes_of(const Report& report);

/// The status, or "known" for an excused finding.
std::string_view mark_of(const Result& result);
/// The same in capitals.
std::string label_of(const Result& result);
/// The result's scenario, or its id if it names none.
std::string scenario_of(const Result& result);
/// "deprecation/gone-after-sunset  GET /v1/drafts".
std::string title_of(const Result& result);
/// "expected 410; got 404", or else the reason or the requirement.
std::string message_of(const Result& result);
/// "12 of 40 responses". Empty unless it was found more than once.
std::string frequency_of(const Result& result);

/// A line of a result's account, such as "got" and "404". The requirement and the reason have no label.
struct Detail {
  std::string label;
  std::string text;
};
/// The requirement, the first evidence in full, and the rest in brief.
std::vector<Detail> details_of(const Result& result);
/// The label, padded so that texts line up.
std::string margin_of(const Detail& detail);
/// The curl line of the first evidence. Empty if no request was sent.
std::string curl_of(const Result& result);
/// "orders.yaml:14". Empty if the result has no location.
std::string place_of(const Result& result);
/// The details and the curl line, a line each.
std::string account_of(const Result& result);

}  // namespace pinproof::reports
