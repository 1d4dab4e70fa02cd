#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "reports/redaction/redact.hpp"

namespace pinproof::reports {

/// A stretch of text that holds no secret, or the variable of the secret that stood there.
struct Piece {
  std::string text;
  bool is_variable = false;
};

/// Finds secrets in text: plain, in hex or in base64, whole or cut short, under up to two layers of escaping.
class Redactor {
 public:
  explicit Redactor(const std::vector<Secret>& secrets);

  /// Cuts the text at its secrets. An ellipsis stands for what begins past `limit`; a secret across it is still found.
  std::vector<Piece> pieces(std::string_view text, std::size_t limit = std::string_view::npos) const;
  /// The same as one text, with `$VARIABLE` for each secret.
  std::string redact(std::string_view text, std::size_t limit = std::string_view::npos) const;

  struct Range {
    std::size_t begin;
    std::size_t end;
  };
  /// Where the secrets are. Ranges may overlap.
  std::vector<Range> ranges(std::string_view text) const;

 private:
  enum class Extent { exact, whole_word, base64_run };
  /// One way to write a secret.
  struct Spelling {
    std::string text;
    std::string variable;
    Extent extent;
  };
  struct Sighting {
    std::size_t begin;
    std::size_t end;
    const Spelling* spelling;
  };

  void learn(std::string_view value, const std::string& variable);
  static std::vector<Sighting> find(const Spelling& spelling, std::string_view text);
  std::vector<Sighting> find_all(std::string_view text) const;

  std::vector<Spelling> spellings_;
  /// The most bytes that a secret can take up, however it is written.
  std::size_t reach_ = 0;
};

}  // namespace pinproof::reports
