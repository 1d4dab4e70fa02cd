#include "reports/redaction/masking/mask.hpp"

#include <initializer_list>
#include <random>
#include <string>
#include <utility>

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "formats/json/json.hpp"
#include "formats/text/text.hpp"
#include "reports/redaction/masking/names.hpp"

namespace pinproof::reports {
namespace {

/// Each pair is a text and its masked form, in which `#` stands for "(hidden)".
void expect_masked(std::initializer_list<std::pair<std::string, std::string>> cases) {
  for (const auto& [text, brief] : cases) {
    const auto wanted = replace_all(brief, "#", "(hidden)");
    EXPECT_EQ(mask_credentials(text), wanted);
    EXPECT_EQ(mask_credentials(wanted), wanted);
  }
}

TEST(CredentialNames, AreFoundInAnyNamingStyle) {
  for (const auto* name : {"password",       "apiKey",         "APIKey",          "X-API-KEY",
                           "apikey",         "client_secret",  "X-Amz-Signature", "accesstoken",
                           "user[password]", "password2",      "password_hash",   "aws_secret_access_key",
                           "refresh_tokens", "privateKeyPem",  "recovery_codes",  "SessionID",
                           "db.pass",        "wsse:Password",  "totp_seed",       "otpSeed",
                           "mnemonic",       "mnemonic_phrase"}) {
    EXPECT_TRUE(is_credential_name(name)) << name;
  }
}

TEST(CredentialNames, ExcludeMetadataAndSimilarWords) {
  for (const auto* name :
       {"token_type", "max_tokens", "author", "password_changed_at", "has_password", "api_key_id", "secretary",
        "public_key", "sort_key", "next_page_token", "compass", "code", "", "s", "seed", "random_seed"}) {
    EXPECT_FALSE(is_credential_name(name)) << name;
  }
}

TEST(Mask, Json) {
  expect_masked({
      {R"({"a": [{"b": {"apiKey" : "x\"y"}}], "id": "x"})", R"({"a": [{"b": {"apiKey" : "#"}}], "id": "x"})"},
      {R"({"card":{"number":"4242424242424242"},"order":{"number":"4242424242424241"}})",
       R"({"card":{"number":"#"},"order":{"number":"4242424242424241"}})"},
      {R"({"otp":123456,"pin":"0042","n":123456})", R"({"otp":"#","pin":"#","n":123456})"},
      {R"({"tokens":["a",1,null],"credentials":{"user":"u","on":true},"n":1})",
       R"({"tokens":["#","#",null],"credentials":{"user":"#","on":true},"n":1})"},
      {R"({"p\u0061ssword":"x\\","id":"y"})", R"({"p\u0061ssword":"#","id":"y"})"},
      {R"([{"value":"x","name":"DB_PASSWORD"},{"name":"HOME","value":"y"}])",
       R"([{"value":"#","name":"DB_PASSWORD"},{"name":"HOME","value":"y"}])"},
      {R"({"totp_seed":"JBSWY3DP","otp_seed":"a","mnemonic":"zoo zoo wrong","random_seed":42})",
       R"({"totp_seed":"#","otp_seed":"#","mnemonic":"#","random_seed":42})"},
      {R"({"key":"k_4f9a8b7c6d5e4f3a2b"})", R"({"key":"#"})"},
      {R"({"secrets":{"4f9a8b7c6d5e4f3a2b":true}})", R"({"secrets":{"#":true}})"},
      {"{\"token\":\"a\"}\n{\"token\":\"b\"}", "{\"token\":\"#\"}\n{\"token\":\"#\"}"},
  });
}

TEST(Mask, TruncatedOrEmbeddedJson) {
  expect_masked({
      {R"({"id":1,"password":"abc)", R"({"id":1,"password":"#)"},
      {R"({"secrets":["a",{"b":"c)", R"({"secrets":["#",{"b":"#)"},
      {R"({"config":"{\"secret\":7,\"in\":\"{\\\"token\\\":\\\"x\\\"}\"}"})",
       R"({"config":"{\"secret\":\"#\",\"in\":\"{\\\"token\\\":\\\"#\\\"}\"}"})"},
      {R"(<script>go({"token": "a b", n: 1, apiKey: 'c'})</script>)",
       R"(<script>go({"token": "#", n: 1, apiKey: '#'})</script>)"},
      {"<p>{&quot;password&quot;:&quot;x&quot;}</p>", "<p>{&quot;password&quot;:&quot;#&quot;}</p>"},
      {R"(data: {"otp":12,"secrets":["a","b"],"n":3})", R"(data: {"otp":#,"secrets":["#","#"],"n":3})"},
  });
}

TEST(Mask, FormsAndLines) {
  expect_masked({
      {"user=ada&password=a%26b+c&user%5Btoken%5D=x&n=1", "user=ada&password=#&user%5Btoken%5D=#&n=1"},
      {"Server=db;Password=a,b;Port=1", "Server=db;Password=#;Port=1"},
      {"user: ada\npassword: two words\nport: 1", "user: ada\npassword: #\nport: 1"},
      {"got Authorization: Bearer abc1 here", "got Authorization: Bearer # here"},
      {"--b\r\nContent-Disposition: form-data; name=\"password\"\r\n\r\nx y\r\n--b--",
       "--b\r\nContent-Disposition: form-data; name=\"password\"\r\n\r\n#\r\n--b--"},
  });
}

TEST(Mask, Markup) {
  expect_masked({
      {R"(<u><a:Password t="x"> y </a:Password><id>y</id></u>)",
       R"(<u><a:Password t="x"> # </a:Password><id>y</id></u>)"},
      {"<Credentials><u>a</u><p><![CDATA[<b>]]></p></Credentials>c",
       "<Credentials><u>#</u><p><![CDATA[#]]></p></Credentials>c"},
      {R"(<user apiKey='x' id='y'/><token>abc)", R"(<user apiKey='#' id='y'/><token>#)"},
      {R"(<input value="x" type="password"><meta name="csrf-token" content="y"><input name="q" value="z">)",
       R"(<input value="#" type="password"><meta name="csrf-token" content="#"><input name="q" value="z">)"},
  });
}

TEST(Mask, Urls) {
  expect_masked({
      {R"({"db":"postgres://ada:p@ss@db:5432/x"})", R"({"db":"postgres://ada:#@db:5432/x"})"},
      {R"({"u":"https:\/\/h\/?a=1\u0026X-Amz-Signature=ab\u0026b=2"})",
       R"({"u":"https:\/\/h\/?a=1\u0026X-Amz-Signature=#\u0026b=2"})"},
      {R"(</a?page=2&access_token=x>; rel="next")", R"(</a?page=2&access_token=#>; rel="next")"},
      {"/in?next=%2Fa%3Ftoken%3Dx%26b%3D1&c=2", "/in?next=%2Fa%3Ftoken%3D#%26b%3D1&c=2"},
      {R"(<a href="/a?b=1&amp;sig=x">go</a>)", R"(<a href="/a?b=1&amp;sig=#">go</a>)"},
      {"/cb?code=4f9a8b7c6d&state=1", "/cb?code=#&state=1"},
  });
}

TEST(Mask, CredentialsThatNeedNoName) {
  expect_masked({
      {R"({"a":"eyJhbGciOiJub25lIn0.eyJhIjoxfQ.c2ln"})", R"({"a":"#"})"},
      {R"({"a":"-----BEGIN PRIVATE KEY-----\nMIIB\n-----END PRIVATE KEY-----"})",
       R"({"a":"-----BEGIN PRIVATE KEY-----#-----END PRIVATE KEY-----"})"},
  });
}

TEST(Mask, DoesNotChangeOtherValues) {
  for (const std::string text : {
           R"({"token_type":"bearer","max_tokens":50,"input_tokens":12345,"author":"a","secret":false,"token":null})",
           R"({"password":"","key":"PROJ-12","pin":"2026-01-01","api_key":"$PINPROOF_KEY_DEFAULT"})",
           R"({"error":"Invalid token: expired. Send Bearer <token> with each request.","scope":"token:read_all"})",
           R"(Bearer realm="api", error="invalid_token")",
           R"(<a href="/a?token=">go</a><secret>false</secret>)",
           "https://ada@example.com:8443/tokens/7?page_token=abc123&code=not_found&token={token}",
           "urn:ietf:params:oauth:token:v2",
       }) {
    EXPECT_EQ(mask_credentials(text), text);
  }
}

TEST(Mask, AllValues) {
  EXPECT_EQ(mask_all_values(R"({"a":["x",1,true],"b":null})"),
            R"json({"a":["(hidden)","(hidden)",true],"b":null})json");
  EXPECT_EQ(mask_all_values("a=1"), "(hidden)");
  EXPECT_EQ(mask_all_values(""), "");
}

TEST(Mask, KeepsJsonValidForAnyStringContent) {
  const auto pieces =
      split("token|key|name|=|:|\"|'|\\| |\n|{|}|[|]|<|>|</|://|@|&|%3D|&quot;|,|1|é|Bearer |<token>", '|');
  std::mt19937 random(1);
  for (int round = 0; round < 5000; ++round) {
    std::string text;
    for (auto count = random() % 14; count > 0; --count) text += pieces[random() % pieces.size()];
    const auto body = dump_json({{"a", text}, {"b", dump_json({{"c", text}, {"secret", "Zq7"}})}, {"id", 7}});
    const auto masked = parse_json(mask_credentials(body));
    ASSERT_TRUE(masked) << body;
    ASSERT_EQ(masked->at("id"), 7) << body;
    ASSERT_EQ(parse_json(masked->at("b").get<std::string>())->at("secret"), "(hidden)") << body;
  }
}

}  // namespace
}  // namespace pinproof::reports
