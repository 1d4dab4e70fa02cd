#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>

#include "reports/redaction/masking/known_credentials.hpp"
#include "reports/redaction/masking/quoted_values.hpp"
#include "reports/redaction/redactor.hpp"
#include "reports/result.hpp"

namespace pinproof::reports {

/// Masks the target's credentials in the texts of one report. It leaves the user's own secrets to the Redactor, which
/// puts a variable in their place.
class ReportMasker {
 public:
  /// Learns the credentials in the report's requests and responses.
  ReportMasker(const Report& report, const Redactor& redactor);

  /// For a body or a URL.
  std::string mask(std::string_view text) const;
  /// The same for as much of a response's body as a report can show.
  std::string mask_body(std::string_view body) const;
  std::string mask_header(std::string_view name, std::string_view value) const;
  std::string mask_message(std::string_view message, QuotedValues which) const;
  /// For text that the contract gives, such as an endpoint, where a credential's value could be there by chance.
  std::string mask_by_name(std::string_view text) const;

 private:
  void learn(const Exchange& exchange, bool is_quoted, std::unordered_set<std::string_view>& searched);
  std::string apply(std::string_view text, Masks masks) const;

  const Redactor& redactor_;
  KnownCredentials known_;
  /// Most bodies of a run are the evidence of many results.
  mutable std::unordered_map<std::string, std::string> masked_bodies_;
};

}  // namespace pinproof::reports
