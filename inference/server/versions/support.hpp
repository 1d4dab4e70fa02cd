#pragma once

#include <map>
#include <string>
#include <vector>

#include "inference/server/state.hpp"

namespace pinproof::inference {

/// A well-formed version that is too new for any API.
std::string far_version(const InferenceState& state);
/// A date that is too old for any.
constexpr auto ancient_date = "1990-01-01";

/// Whether the route gives one answer whatever the version, or none.
bool ignores_versions(const InferenceState& state, const std::string& endpoint);

/// Tells what the target makes of well-formed versions.
class Standings {
 public:
  explicit Standings(const InferenceState& state);

  bool is_served(const std::string& text);
  /// Those asked about that are answered with 410, or served as a newer one.
  std::vector<std::string> retired() const;
  /// Whether it serves any version without saying as what, so that only a shape can tell one from the rest.
  bool is_blind() const { return is_blind_; }

 private:
  enum class SupportStatus { served, retired, unknown };

  SupportStatus judge(const std::string& text) const;
  std::optional<SupportStatus> judge_success(const std::string& text, const Reply& reply, const Reply& far) const;
  bool is_newer(const std::string& a, const std::string& b) const;

  const InferenceState& state_;
  std::string far_;
  bool has_honest_echo_;
  bool is_blind_;
  std::map<std::string, SupportStatus> judged_;
};

}  // namespace pinproof::inference
