#include "formats/http/http.hpp"

#include <algorithm>
#include <map>
#include <span>

#include "formats/text/byte_set.hpp"
#include "formats/text/collect.hpp"
#include "formats/text/text.hpp"

namespace pinproof {
namespace {

auto field_named(std::string_view name) {
  return [name](const Field& field) { return equal_ignoring_case(field.name, name); };
}

std::string without_quotes(std::string_view text) {
  if (text.size() < 2 || text.front() != '"' || text.back() != '"') return std::string(text);
  std::string result;
  for (std::size_t at = 1; at + 1 < text.size(); ++at) {
    if (text[at] == '\\' && at + 2 < text.size()) ++at;
    result += text[at];
  }
  return result;
}

/// One quoted string, or one word. A word need not be a token, since RFC 5988 allowed type=text/html.
bool has_one_value(std::string_view parameter) {
  const auto value = trim(parameter.substr(std::min(parameter.find('='), parameter.size() - 1) + 1));
  if (!value.starts_with('"')) return value.find_first_of(" \t\"<>") == std::string_view::npos;
  std::size_t at = 1;
  while (at < value.size() && value[at] != '"') at += value[at] == '\\' ? 2 : 1;
  return at == value.size() - 1;
}

std::optional<Link> parse_one_link(std::string_view member) {
  const auto pieces = split_members(member, ';');
  if (!member.starts_with('<') || pieces[0].find('>') != pieces[0].size() - 1) return std::nullopt;
  Link link{.target = std::string(pieces[0].substr(1, pieces[0].size() - 2))};
  for (const auto piece : std::span(pieces).subspan(1)) {
    link.parameters.push_back(parse_header_parameter(piece));
    if (!is_token(link.parameters.back().name) || !has_one_value(piece)) return std::nullopt;
  }
  const auto relations = find_value(link.parameters, "rel").value_or("");
  for (const auto relation : split_members(relations, ' ')) link.relations.push_back(to_lower(relation));
  return link;
}

}  // namespace

std::optional<std::string> find_value(const std::vector<Field>& fields, std::string_view name) {
  const auto* field = find_by(fields, name, &Field::name);
  return field != nullptr ? std::optional(field->value) : std::nullopt;
}

bool Headers::has(std::string_view name) const { return std::ranges::any_of(lines, field_named(name)); }

std::optional<std::string> Headers::get(std::string_view name) const {
  std::optional<std::string> joined;
  for (const auto& line : lines) {
    if (equal_ignoring_case(line.name, name)) joined = joined ? *std::move(joined) + ", " + line.value : line.value;
  }
  return joined;
}

std::vector<std::string> Headers::all(std::string_view name) const {
  std::vector<std::string> values;
  for (const auto& line : lines) {
    if (equal_ignoring_case(line.name, name)) values.push_back(line.value);
  }
  return values;
}

void Headers::add(std::string name, std::string value) { lines.push_back({std::move(name), std::move(value)}); }

void Headers::set(std::string name, std::string value) {
  const auto position = std::ranges::find_if(lines, field_named(name)) - lines.begin();
  remove(name);
  lines.insert(lines.begin() + position, {std::move(name), std::move(value)});
}

void Headers::remove(std::string_view name) {
  // `name` may be a view of a line that is about to move.
  const std::string kept(name);
  std::erase_if(lines, field_named(kept));
}

bool Headers::lists(std::string_view name, std::string_view member) const {
  const auto value = get(name).value_or("");
  return std::ranges::any_of(split_members(value), [&](auto listed) { return equal_ignoring_case(listed, member); });
}

bool is_safe_method(std::string_view method) {
  return method == "GET" || method == "HEAD" || method == "OPTIONS" || method == "TRACE" || method == "QUERY";
}

bool takes_body(std::string_view method) {
  return method == "POST" || method == "PUT" || method == "PATCH" || method == "QUERY";
}

bool is_token(std::string_view text) {
  static constexpr ByteSet allowed("abcdefghijklmnopqrstuvwxyz-ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789!#$%&'*+.^_`|~");
  return !text.empty() && allowed.has_all_of(text);
}

std::string_view reason_phrase(int status) {
  // clang-format off
  static const std::map<int, std::string_view> phrases{
      {100, "Continue"}, {101, "Switching Protocols"}, {102, "Processing"}, {103, "Early Hints"},
      {200, "OK"}, {201, "Created"}, {202, "Accepted"}, {203, "Non-Authoritative Information"}, {204, "No Content"},
      {205, "Reset Content"}, {206, "Partial Content"}, {207, "Multi-Status"}, {208, "Already Reported"},
      {226, "IM Used"},
      {300, "Multiple Choices"}, {301, "Moved Permanently"}, {302, "Found"}, {303, "See Other"}, {304, "Not Modified"},
      {305, "Use Proxy"}, {307, "Temporary Redirect"}, {308, "Permanent Redirect"},
      {400, "Bad Request"}, {401, "Unauthorized"}, {402, "Payment Required"}, {403, "Forbidden"}, {404, "Not Found"},
      {405, "Method Not Allowed"}, {406, "Not Acceptable"}, {407, "Proxy Authentication Required"},
      {408, "Request Timeout"}, {409, "Conflict"}, {410, "Gone"}, {411, "Length Required"},
      {412, "Precondition Failed"}, {413, "Content Too Large"}, {414, "URI Too Long"}, {415, "Unsupported Media Type"},
      {416, "Range Not Satisfiable"}, {417, "Expectation Failed"}, {421, "Misdirected Request"},
      {422, "Unprocessable Content"}, {423, "Locked"}, {424, "Failed Dependency"}, {425, "Too Early"},
      {426, "Upgrade Required"}, {428, "Precondition Required"}, {429, "Too Many Requests"},
      {431, "Request Header Fields Too Large"}, {451, "Unavailable For Legal Reasons"},
      {500, "Internal Server Error"}, {501, "Not Implemented"}, {502, "Bad Gateway"}, {503, "Service Unavailable"},
      {504, "Gateway Timeout"}, {505, "HTTP Version Not Supported"}, {506, "Variant Also Negotiates"},
      {507, "Insufficient Storage"}, {508, "Loop Detected"}, {511, "Network Authentication Required"}};
  // clang-format on
  const auto found = phrases.find(status);
  return found == phrases.end() ? std::string_view() : found->second;
}

std::vector<std::string_view> split_members(std::string_view value, char separator) {
  std::vector<std::string_view> members;
  std::size_t start = 0;
  const auto end_member = [&](std::size_t end) {
    if (const auto member = trim(value.substr(start, end - start)); !member.empty()) members.push_back(member);
    start = end + 1;
  };
  std::optional<char> closer;
  for (std::size_t at = 0; at < value.size(); ++at) {
    const char c = value[at];
    if (closer == '"' && c == '\\') {
      ++at;
    } else if (closer) {
      if (c == closer) closer.reset();
    } else if (c == '"' || c == '<') {
      closer = c == '<' ? '>' : '"';
    } else if (c == separator) {
      end_member(at);
    }
  }
  end_member(value.size());
  return members;
}

Field parse_header_parameter(std::string_view text) {
  const auto equals = text.find('=');
  return {to_lower(trim(text.substr(0, equals))),
          equals == std::string_view::npos ? "" : without_quotes(trim(text.substr(equals + 1)))};
}

MediaType MediaType::parse(std::string_view text) {
  const auto end = std::min(text.find(';'), text.size());
  MediaType type{.essence = to_lower(trim(text.substr(0, end)))};
  for (const auto piece : split_members(text.substr(end), ';')) {
    if (piece.find('=') != std::string_view::npos) type.parameters.push_back(parse_header_parameter(piece));
  }
  return type;
}

std::optional<std::string> MediaType::parameter(std::string_view name) const {
  return find_value(parameters, to_lower(name));
}

bool MediaType::is_json() const { return essence == "application/json" || essence.ends_with("+json"); }

std::vector<std::string_view> acceptable_types(std::string_view accept) {
  const auto thousandths = [](std::string_view member) {
    const auto weight = MediaType::parse(member).parameter("q").value_or("1");
    if (weight != "0" && !weight.starts_with("0.")) return std::int64_t{1000};
    return parse_digits((weight + "0000").substr(2, 3)).value_or(1000);
  };
  auto members = split_members(accept);
  std::erase_if(members, [&](std::string_view member) { return thousandths(member) == 0; });
  std::ranges::stable_sort(members, std::greater(), thousandths);
  return members;
}

LinkHeader parse_links(std::string_view value) {
  LinkHeader header;
  for (const auto member : split_members(value)) {
    if (auto link = parse_one_link(member)) {
      header.links.push_back(std::move(*link));
    } else {
      header.malformed.emplace_back(member);
    }
  }
  return header;
}

std::optional<std::string> find_link(const Headers& headers, std::string_view relation) {
  const auto wanted = to_lower(relation);
  for (const auto& line : headers.all("Link")) {
    for (const auto& link : parse_links(line).links) {
      if (find_value(link.parameters, "anchor")) continue;
      if (std::ranges::find(link.relations, wanted) != link.relations.end()) return link.target;
    }
  }
  return std::nullopt;
}

}  // namespace pinproof
