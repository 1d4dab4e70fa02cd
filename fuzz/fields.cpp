// The input is read as a Link header, a list, a media type, a query, a URL and a reference to one.

#include <algorithm>
#include <string>

#include "formats/http/http.hpp"
#include "formats/http/url.hpp"
#include "formats/text/text.hpp"
#include "fuzz/fuzz.hpp"

namespace pinproof::fuzz {
namespace {

std::string written_in_quotes(const std::vector<Field>& parameters) {
  std::string text;
  for (const auto& [name, value] : parameters) {
    text += "; " + name + "=\"" + replace_all(replace_all(value, "\\", "\\\\"), "\"", "\\\"") + "\"";
  }
  return text;
}

void check_links(std::string_view input) {
  const auto header = parse_links(input);
  require(header.links.size() + header.malformed.size() == split_members(input).size(), "no member is lost");
  for (const auto& link : header.links) {
    const auto written = "<" + link.target + ">" + written_in_quotes(link.parameters);
    const auto again = parse_links(join(std::vector(2, written), ", ")).links;
    require(again.size() == 2 && again[1].target == link.target && again[1].parameters == link.parameters &&
                again[1].relations == link.relations,
            "a link survives being written out in a list");
  }
}

void check_members(std::string_view input) {
  for (const auto member : split_members(input)) {
    require(split_members(member) == std::vector{member}, "a member does not split again");
  }
  const auto type = MediaType::parse(input);
  if (!std::ranges::all_of(type.parameters, is_token, &Field::name)) return;
  const auto again = MediaType::parse(type.essence + written_in_quotes(type.parameters));
  require(again.essence == type.essence && again.parameters == type.parameters, "a media type survives");
}

void check_escapes(std::string_view input) {
  require(percent_decode(percent_encode(input)) == input, "decoding undoes encoding");
  const auto target = encode_target(input);
  require(std::ranges::all_of(target, [](char c) { return c > ' ' && c <= '~'; }), "a target fits a request line");
  require(encode_target(target) == target, "a target is not escaped twice");
  require(percent_decode(target) == percent_decode(input), "escaping keeps a target's meaning");
  require(parse_query(format_query(parse_query(input))) == parse_query(input), "a query survives");
  require(parse_query(query_of(with_query(input, "v", input))).back() == Field{"v", std::string(input)},
          "an appended parameter arrives");
}

void check_url(const Url& url) {
  const auto again = Url::parse(url.text());
  require(again && again->origin == url.origin && again->target == url.target && again->userinfo.empty(),
          "a URL's text leads to the same origin and target");
}

void check_urls(std::string_view input) {
  if (const auto url = Url::parse(input)) check_url(*url);
  const auto base = Url::parse("https://example.com/a/b?c").value();
  const auto resolved = base.resolve(input);
  if (input.find(':') == std::string_view::npos && !input.starts_with("//")) {
    require(resolved && resolved->origin == base.origin, "a relative reference stays at its origin");
  }
  if (!resolved) return;
  check_url(*resolved);
  for (const auto segment : split(path_of(resolved->target), '/')) {
    require(segment != "." && segment != "..", "no dot segment is left");
  }
}

}  // namespace

void test_one(std::string_view input) {
  check_links(input);
  check_members(input);
  check_escapes(input);
  check_urls(input);
}

}  // namespace pinproof::fuzz
