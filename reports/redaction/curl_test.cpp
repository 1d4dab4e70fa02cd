#include "reports/redaction/curl.hpp"

#include <string>
#include <vector>

#include <gtest/gtest.h>

namespace pinproof::reports {
namespace {

/// Accepts anything, as curl does, unless the request says otherwise.
std::string line_for(HttpRequest request, const std::string& secret = "s3cret") {
  if (!request.headers.has("Accept")) request.headers.add("Accept", "*/*");
  return curl_line(request, Redactor({{"KEY", secret}}), {});
}

std::string line_with(std::vector<Field> headers, const std::string& secret = "s3cret") {
  return line_for({.target = "http://h/", .headers = {std::move(headers)}}, secret);
}

TEST(Curl, NamesTheVariableOfASecret) {
  EXPECT_EQ(line_with({{"Authorization", "Bearer s3cret"}}), R"(curl -i -H "Authorization: Bearer $KEY" http://h/)");
  EXPECT_EQ(line_for({.target = "http://h/?key=s3cret&v=1"}), R"(curl -i "http://h/?key=${KEY}&v=1")");
}

TEST(Curl, LetsCurlEncodeASecret) {
  EXPECT_EQ(line_with({{"Authorization", "Basic YWRhOnMzY3JldA=="}}), R"(curl -i -u "ada:$KEY" http://h/)");
  EXPECT_EQ(line_with({{"Authorization", "Basic YWRhOnMzY3JldA=="}}, "ada:s3cret"), R"(curl -i -u "$KEY" http://h/)");
  EXPECT_EQ(line_for({.target = "http://h/?a=1&key=a%2Fb&z=2"}, "a/b"),
            R"(curl -i -G --data-urlencode "key=$KEY" --data-urlencode z=2 "http://h/?a=1")");
}

TEST(Curl, KeepsHeadersAsTheyWere) {
  EXPECT_EQ(line_with({{"V", "1"}, {"V", ""}}), R"(curl -i -H "V: 1" -H "V;" http://h/)");
  EXPECT_EQ(curl_line({.target = "http://h/"}, Redactor({}), {"--cacert", "my ca.pem"}),
            R"(curl -i --cacert "my ca.pem" -H Accept: http://h/)");
}

TEST(Curl, SendsMethodsAndBodies) {
  const Headers json{{{"Content-Type", "application/json"}}};
  EXPECT_EQ(line_for({"HEAD", "http://h/"}), "curl -I http://h/");
  EXPECT_EQ(line_for({"POST", "http://h/"}), R"(curl -i -X POST -H "Content-Length: 0" http://h/)");
  EXPECT_EQ(line_for({"POST", "http://h/", json, R"({"a":1})"}),
            R"(curl -i -H "Content-Type: application/json" --data-raw '{"a":1}' http://h/)");
  EXPECT_EQ(line_for({"PUT", "http://h/", {}, "5%\ns3cret"}),
            R"(printf '5%%\n%s' "$KEY" | curl -i -X PUT -H Content-Type: --data-binary @- http://h/)");
}

TEST(Curl, StopsCurlFromRewritingTheUrl) {
  EXPECT_EQ(line_for({.target = "http://h/?a[0]=1"}), R"(curl -i -g "http://h/?a[0]=1")");
  EXPECT_EQ(line_for({.target = "http://h/a/../b"}), "curl -i --path-as-is http://h/a/../b");
  EXPECT_EQ(line_for({.target = "http://h/a..b/.c"}), "curl -i http://h/a..b/.c");
}

TEST(Curl, QuotesShellMetacharacters) {
  EXPECT_EQ(line_with({{"A", "$KEY `x` it's!"}}), R"(curl -i -H 'A: $KEY `x` it'\''s!' http://h/)");
  EXPECT_EQ(line_with({{"A", "\x1b[0m"}}), R"(curl -i -H "A: $(printf '\033')[0m" http://h/)");
  EXPECT_EQ(line_with({{"@file", ""}}), "curl -i http://h/");
}

}  // namespace
}  // namespace pinproof::reports
