#include "formats/http/url.hpp"

#include <gmock/gmock.h>

namespace pinproof {
namespace {

TEST(Url, EncodesAndDecodes) {
  EXPECT_EQ(percent_encode("a b/é~", "/"), "a%20b/%C3%A9~");
  EXPECT_EQ(percent_decode("%c3%A9+%2%zz%"), "é+%2%zz%");
  EXPECT_EQ(encode_target("/a b/%2F/100%?q[x]=é&y\r\n"), "/a%20b/%2F/100%25?q[x]=%C3%A9&y%0D%0A");
}

TEST(Url, ReadsAndWritesQueries) {
  EXPECT_EQ(path_of("/a#b?c"), "/a");
  EXPECT_EQ(query_of("/a#b?c"), "");
  EXPECT_EQ(query_of("/a?b?c#d"), "b?c");
  EXPECT_THAT(parse_query("a=1+2%2B&&b&a=x=y"),
              testing::ElementsAre(Field{"a", "1 2+"}, Field{"b", ""}, Field{"a", "x=y"}));
  EXPECT_EQ(format_query({{"a b", "1&2"}, {"c", ""}}), "a%20b=1%262&c=");
  EXPECT_EQ(with_query("/a", "v", "1+"), "/a?v=1%2B");
  EXPECT_EQ(with_query("/a?x=1#top", "v", "1"), "/a?x=1&v=1");
}

TEST(Url, NormalisesTheOrigin) {
  const auto url = Url::parse("HTTPS://me:p@ss@API.Example.com:443?Q#f").value();
  EXPECT_EQ(url.text(), "https://api.example.com/?Q");
  EXPECT_EQ(url.userinfo, "me:p@ss");
  EXPECT_EQ(Url::parse("http://[::1]:8080/a")->origin, "http://[::1]:8080");
  EXPECT_EQ(Url::parse("http://[::1]")->origin, "http://[::1]");
  for (const char* text : {"", "http", "example.com", "ftp://a", "http://", "http://a:x", "http://a:65536",
                           "http://a b", "http://[::1", "http://::1"}) {
    EXPECT_FALSE(Url::parse(text)) << text;
  }
}

TEST(Url, ResolvesReferences) {
  const auto base = Url::parse("http://a/b/c/d;p?q").value();
  const std::vector<Field> cases{{"g", "http://a/b/c/g"},
                                 {"./g/", "http://a/b/c/g/"},
                                 {"/g", "http://a/g"},
                                 {"//g", "http://g/"},
                                 {"?y", "http://a/b/c/d;p?y"},
                                 {"#s", "http://a/b/c/d;p?q"},
                                 {"..", "http://a/b/"},
                                 {"../../../g", "http://a/g"},
                                 {"g?y/../x", "http://a/b/c/g?y/../x"},
                                 {"g/a:b", "http://a/b/c/g/a:b"},
                                 {"https://z/./y", "https://z/y"}};
  for (const auto& [reference, expected] : cases) EXPECT_EQ(base.resolve(reference).value().text(), expected);
  EXPECT_FALSE(base.resolve("mailto:x"));
}

TEST(Url, WritesBase64) {
  EXPECT_EQ(base64(""), "");
  EXPECT_EQ(base64("foob"), "Zm9vYg==");
  EXPECT_EQ(base64("foobar"), "Zm9vYmFy");
  EXPECT_EQ(base64("\xFB\xFF"), "+/8=");
  EXPECT_EQ(base64url("\xFB\xFF"), "-_8");
}

}  // namespace
}  // namespace pinproof
