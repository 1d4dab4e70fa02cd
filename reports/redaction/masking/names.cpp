#include "reports/redaction/masking/names.hpp"

#include <algorithm>
#include <initializer_list>

#include "formats/text/text.hpp"
#include "reports/redaction/masking/tokens.hpp"

namespace pinproof::reports {
namespace {

using WordList = std::initializer_list<std::string_view>;

/// These words also match at the end of a longer word, as in `accesstoken`.
const WordList credential_endings{"password",   "passwd",    "passphrase",    "passcode",         "secret",   "token",
                                  "credential", "signature", "authorization", "connectionstring", "sessionid"};
const WordList credential_words{"pwd",  "pw",   "jwt", "otp", "totp", "bearer", "cookie",   "creds",
                                "csrf", "xsrf", "cvv", "cvc", "hmac", "psk",    "mnemonic", "phpsessid"};

/// A word that means a credential only after certain other words: `totp_seed` is a credential, `random_seed` is not.
struct QualifiedWord {
  std::string_view word;
  WordList qualifiers;
};
const QualifiedWord qualified_words[] = {
    {"key",
     {"api",     "access", "secret", "private",  "priv",     "signing", "encryption", "license",      "licence",
      "master",  "client", "app",    "auth",     "session",  "account", "shared",     "subscription", "consumer",
      "webhook", "hmac",   "admin",  "service",  "recovery", "stream",  "write",      "application",  "ssh",
      "server",  "deploy", "token",  "security", "jwt",      "live",    "tls",        "developer",    "functions"}},
    {"code",
     {"auth", "authorization", "access", "recovery", "backup", "verification", "reset", "security", "otp", "mfa"}},
    {"pass", {"db", "user", "admin", "smtp", "mail", "ftp", "proxy", "root", "x"}},
    {"number", {"card"}},
    {"pin", {"card", "security", "user", "account"}},
    {"answer", {"secret", "security"}},
    {"phrase", {"secret", "seed", "recovery", "mnemonic"}},
    {"seed", {"otp", "mfa", "twofactor", "secret", "recovery", "wallet", "mnemonic"}},
};

/// Words that may follow a credential's name and say only which copy or encoding it is: `password_hash`.
const WordList trailing_words{"value",   "hash",     "hashed", "digest",    "plain",   "plaintext",    "text", "raw",
                              "b",       "base",     "hex",    "pem",       "encoded", "encrypted",    "data", "json",
                              "old",     "new",      "again",  "confirm",   "repeat",  "confirmation", "v",    "list",
                              "current", "previous", "live",   "test",      "prod",    "production",   "str",  "string",
                              "primary", "sha",      "header", "secondary", "salt"};
/// A name that starts with one of these words is a boolean or a limit.
const WordList leading_words{"has", "is", "max", "min", "num", "total", "requires"};
/// A pagination cursor is not a secret, and the curl command needs it.
const WordList cursor_endings{"pagetoken",         "nexttoken", "paginationtoken", "pagingtoken", "cursortoken",
                              "continuationtoken", "skiptoken", "synctoken",       "deltatoken"};

/// Names for which the answer depends on the value, in a body and in a URL.
const WordList ambiguous_fields{"key", "auth", "session", "sig"};
const WordList ambiguous_parameters{"key", "auth", "session", "sig", "sid", "code", "ticket"};

bool is_listed(std::string_view word, WordList list) { return std::ranges::count(list, word) > 0; }

bool has_ending(std::string_view text, WordList endings) {
  return std::ranges::any_of(endings, [&](std::string_view ending) { return text.ends_with(ending); });
}

/// `joined` is the whole name without separators, and `last` its last word.
bool ends_as_credential(std::string_view joined, std::string_view last) {
  if (has_ending(joined, cursor_endings)) return false;
  if (has_ending(joined, credential_endings) || is_listed(last, credential_words) || joined == "pass") return true;
  return std::ranges::any_of(qualified_words, [&](const QualifiedWord& it) {
    return joined.ends_with(it.word) && has_ending(joined.substr(0, joined.size() - it.word.size()), it.qualifiers);
  });
}

bool is_all_digits(std::string_view text) { return std::ranges::all_of(text, is_digit); }

/// 13 to 19 digits with a valid Luhn checksum.
bool is_card_number(std::string_view text) {
  if (text.size() < 13 || text.size() > 19 || !is_all_digits(text)) return false;
  int sum = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const int weighted = (text[text.size() - 1 - i] - '0') * (i % 2 == 0 ? 1 : 2);
    sum += weighted / 10 + weighted % 10;
  }
  return sum % 10 == 0;
}

bool mixes_letters_and_digits(std::string_view text) {
  return std::ranges::any_of(text, is_letter) && std::ranges::any_of(text, is_digit);
}

}  // namespace

bool is_credential_name(std::string_view name) {
  auto words = words_of_name(name);
  if (words.empty() || is_listed(words.front(), leading_words)) return false;
  for (; !words.empty(); words.pop_back()) {
    const auto joined = join(words, "");
    const auto& last = words.back();
    if (ends_as_credential(joined, last)) return true;
    if (last.ends_with('s') &&
        ends_as_credential(joined.substr(0, joined.size() - 1), last.substr(0, last.size() - 1))) {
      return true;
    }
    if (!is_listed(last, trailing_words)) break;
  }
  return false;
}

bool may_be_credential_name(std::string_view name) {
  const auto lower = to_lower(name);
  return lower == "pin" || lower == "number" || is_listed(lower, ambiguous_parameters) || is_credential_name(name);
}

bool is_credential_field(std::string_view name, std::string_view value) {
  if (value.empty() || is_bool_or_null(value)) return false;
  const auto lower = to_lower(name);
  // A `pin` can also be a pinned version.
  if (lower == "pin") return value.size() >= 4 && is_all_digits(value);
  if (lower == "number") return is_card_number(value);
  if (is_listed(lower, ambiguous_fields)) return looks_generated(value);
  if (!is_credential_name(name)) return false;
  const bool is_plural = lower.ends_with('s') && !lower.ends_with("ss");
  const bool is_count = is_plural && is_all_digits(value) && (lower.ends_with("tokens") || value.size() < 4);
  return !is_count;
}

bool is_credential_parameter(std::string_view name, std::string_view value) {
  constexpr std::size_t shortest_key = 8;
  const auto lower = to_lower(name);
  if (lower == "sig") return !value.empty();
  if (!is_listed(lower, ambiguous_parameters)) return is_credential_field(name, value);
  return value.size() >= shortest_key && mixes_letters_and_digits(value);
}

}  // namespace pinproof::reports
