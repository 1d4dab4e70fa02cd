#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "reports/result.hpp"

namespace pinproof::reports {

struct Secret {
  /// The environment variable that stands for it in reports and curl lines: "PINPROOF_KEY_DEFAULT".
  std::string variable;
  std::string value;
};

/// Whether a header of this name usually carries a credential, as Cookie and X-Auth-Token do.
bool is_sensitive_header(std::string_view name);

/// Which results keep their response bodies, and the values from them that messages and requests repeat.
enum class Bodies {
  all,
  /// Failures, warnings and errors.
  failures,
  none,
};

/// A report that is fit to be shown. Writers take nothing else, so none of them can forget to redact.
class RedactedReport {
 public:
  const Report& operator*() const { return report_; }
  const Report* operator->() const { return &report_; }

 private:
  friend RedactedReport redact(Report report, const std::vector<Secret>& secrets,
                               const std::vector<std::string>& curl_options, Bodies bodies);
  explicit RedactedReport(Report report) : report_(std::move(report)) {}
  Report report_;
};

/// Redacts the secrets, however they are encoded; masks credential-like values; shortens long bodies; makes all text
/// UTF-8; writes the curl lines.
/// `curl_options` are words that every curl line needs, such as `--cacert ca.pem`.
/// A response's sensitive headers are hidden. A request's are not, unless `secrets` has their values.
RedactedReport redact(Report report, const std::vector<Secret>& secrets = {},
                      const std::vector<std::string>& curl_options = {}, Bodies bodies = Bodies::all);

}  // namespace pinproof::reports
