#pragma once

#include "reports/redaction/masking/mask.hpp"
#include "reports/redaction/redact.hpp"

namespace pinproof::reports {

/// Finds the user's secrets in text: plain, in hex or in base64, whole or truncated, and escaped up to twice.
class Redactor {
 public:
  explicit Redactor(const std::vector<Secret>& secrets);

  /// The replacement in each mask is `$VARIABLE`.
  Masks find(std::string_view text) const;
  /// Replaces the secrets, and truncates the text at `limit`. A secret that crosses the limit is still found.
  std::string redact(std::string_view text, std::size_t limit = std::string_view::npos) const;

 private:
  enum class Extent { exact, whole_word, base64_run };
  /// One encoding of a secret.
  struct Pattern {
    std::string text;
    std::string replacement;
    Extent extent;
  };

  void add(std::string_view value, const std::string& variable);
  static Masks find(const Pattern& pattern, std::string_view text);

  std::vector<Pattern> patterns_;
  std::size_t max_encoded_length_ = 0;
};

}  // namespace pinproof::reports
