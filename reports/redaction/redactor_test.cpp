#include "reports/redaction/redactor.hpp"

#include <random>
#include <string>

#include <gtest/gtest.h>

#include "formats/http/url.hpp"
#include "formats/text/text.hpp"

namespace pinproof::reports {
namespace {

std::string redacted(const std::string& secret, std::string_view text) {
  return Redactor({{"K", secret}}).redact(text);
}

TEST(Redactor, FindsASecretUnderEscapes) {
  for (const std::string encoded : {
           R"(s3/cr+t "é"&?>>~)",
           "s3%2Fcr%2Bt%20%22%C3%A9%22%26%3F%3E%3E~",
           "s3%2fcr%2bt+%22%c3%a9%22%26%3f%3e%3e%7e",
           "s3/cr+t%20%22%C3%A9%22&?%3E%3E~",
           "s3%252Fcr%252Bt%2520%2522%25C3%25A9%2522%2526%253F%253E%253E~",
           R"(s3\/cr+t \"\u00e9\"\u0026?\u003E>~)",
           R"(s3/cr+t \\\"\\u00e9\\\"&?>>~)",
           R"(s3/cr+t "\xc3\xa9"&?>>~)",
           "s3&#x2F;cr&#43;t &quot;&#233;&quot;&amp;?&gt;&gt;~",
           R"(s3/cr+t \&quot;é\&quot;&amp;?&gt;&gt;~)",
           "73332f63722b742022c3a922263f3e3e7e",
           "73332F63722B742022C3A922263F3E3E7E",
       }) {
    EXPECT_EQ(redacted(R"(s3/cr+t "é"&?>>~)", "a%20b <" + encoded + ">\n"), "a%20b <$K>\n") << encoded;
  }
  EXPECT_EQ(redacted("smile🙂", R"("smile\ud83d\ude42")"), R"("$K")");
}

TEST(Redactor, FindsASecretInBase64) {
  EXPECT_EQ(redacted("open sesame", "Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ=="), "Basic $K");
  EXPECT_EQ(redacted("open sesame", "QWxhZGRpbjpvcGVu\r\nIHNlc2FtZQ==\n."), "$K\n.");
}

TEST(Redactor, FindsAnySecretInBase64AtAnyAlignment) {
  std::mt19937 random(1);
  const auto some_text = [&](std::size_t length) {
    std::string text(length, ' ');
    for (auto& c : text) c = static_cast<char>('!' + random() % 94);
    return text;
  };
  for (int round = 0; round < 200; ++round) {
    const auto secret = some_text(3 + random() % 40);
    const auto before = some_text(random() % 5);
    const auto whole = before + secret + some_text(random() % 5);
    for (const auto& encoded :
         {base64(whole), base64url(whole), percent_encode(base64(whole)), replace_all(base64(whole), "/", "\\/")}) {
      EXPECT_EQ(redacted(secret, "[" + encoded + "]"), "[$K]") << secret << " in " << encoded;
    }
  }
}

TEST(Redactor, FindsATruncatedSecret) {
  EXPECT_EQ(redacted("sk_live_4eC39HqLyjWD", "bad key sk_live_4eC3…"), "bad key $K…");
  EXPECT_EQ(redacted("sk_live_4eC39HqLyjWD", "bad key sk_live_4eC3..."), "bad key $K...");
  EXPECT_EQ(redacted("sk_live_4eC39HqLyjWD", "sk_live_another"), "sk_live_another");
}

TEST(Redactor, FindsThePrivatePartOfACredential) {
  EXPECT_EQ(redacted("ada:lovelace", "ada gave lovelace"), "ada gave $K");
  EXPECT_EQ(redacted("sk_test_1:", "user sk_test_1"), "user $K");
  EXPECT_EQ(redacted("Bearer abcdef", "Bearer? abcdef"), "Bearer? $K");
}

TEST(Redactor, MatchesAShortSecretOnlyAsAWholeWord) {
  EXPECT_EQ(redacted("admin", "admin administrator Bearer%20admin"), "$K administrator Bearer%20$K");
  EXPECT_EQ(redacted("k", "a key k"), "a key $K");
  EXPECT_EQ(redacted("", "anything"), "anything");
}

TEST(Redactor, NeverRedactsAReplacement) {
  const Redactor redactor({{"PINPROOF_KEY_A", "PINPROOF"}, {"PINPROOF_KEY_B", "KEY"}});
  EXPECT_EQ(redactor.redact("PINPROOF KEY"), "$PINPROOF_KEY_A $PINPROOF_KEY_B");
}

TEST(Redactor, LeavesNothingOfSecretsThatOverlap) {
  const Redactor redactor({{"A", "secret"}, {"B", "secret-two"}, {"C", "two-more"}});
  EXPECT_EQ(redactor.redact("secret secret-two secret-two-more"), "$A $B $B");
}

TEST(Redactor, FindsASecretThatCrossesTheLimit) {
  const Redactor redactor({Secret{"K", "abcdefgh"}});
  EXPECT_EQ(redactor.redact("12 abcdefgh 34", 5), "12 $K…");
  EXPECT_EQ(redactor.redact("12 abcdefgh 34", 3), "12 …");
}

}  // namespace
}  // namespace pinproof::reports
