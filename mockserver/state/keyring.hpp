#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "contract/contract.hpp"

namespace pinproof::mock {

/// Stands in for a secret wherever a request is shown.
constexpr std::string_view redacted_mark = "REDACTED";

/// The keys that the mock accepts. Each has a secret of its own. Not safe to share between threads.
class Keyring {
 public:
  static constexpr std::size_t capacity = 1000;

  /// Makes up a secret for each key that has none. Throws InputError if two have the same.
  explicit Keyring(const Contract& contract);

  /// In the order in which they were made.
  const std::vector<std::shared_ptr<const ApiKey>>& all() const { return keys_; }
  /// Each is null if there is none. A token is a secret as it stands in a request.
  std::shared_ptr<const ApiKey> named(std::string_view name) const;
  std::shared_ptr<const ApiKey> holding(std::string_view token) const;

  /// Adds the key, or replaces the one of its name. One with no secret gets a new one.
  std::shared_ptr<const ApiKey> put(ApiKey key);
  /// Replaces each secret in the text, and each that a key had at the start.
  std::string redact(std::string text) const;
  /// Whether `redact` would replace anything.
  bool shows_in(std::string_view text) const;

 private:
  std::string new_secret(const std::string& name);
  std::vector<std::string> tokens_of(const std::string& secret) const;
  std::set<std::string> spellings_of(const std::string& secret) const;

  bool basic_;
  std::string secret_template_;
  SharedJson claims_;
  /// By name, so that a key's secret does not depend on which other keys there are.
  std::map<std::string, std::uint64_t> secrets_made_;
  std::vector<std::shared_ptr<const ApiKey>> keys_;
  std::map<std::string, std::shared_ptr<const ApiKey>, std::less<>> by_token_;
  /// Each way in which a request or a link may spell a secret, and how many reasons there are to hide it.
  std::map<std::string, int> spellings_;
};

}  // namespace pinproof::mock
