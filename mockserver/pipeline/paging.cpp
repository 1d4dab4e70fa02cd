#include "mockserver/pipeline/paging.hpp"

#include <algorithm>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "formats/http/url.hpp"
#include "formats/text/text.hpp"
#include "mockserver/pipeline/links.hpp"

namespace pinproof::mock {
namespace {

constexpr std::string_view cursor_prefix = "c_";

/// Parses `prefix` and a number of at least `least`. Nothing if that fails; `otherwise` if the value is absent or empty.
std::optional<std::size_t> number_in_query(const std::vector<Field>& query, const std::string& name,
                                           std::size_t otherwise, std::int64_t least, std::string_view prefix = {}) {
  constexpr std::int64_t most = 1'000'000'000'000;
  const auto found = std::ranges::find(query, name, &Field::name);
  if (found == query.end() || found->value.empty()) return otherwise;
  const auto number =
      found->value.starts_with(prefix) ? parse_digits(found->value.substr(prefix.size())) : std::nullopt;
  if (!number || *number < least) return std::nullopt;
  return std::min(*number, most);
}

std::optional<std::size_t> page_start(const Paging& paging, const std::vector<Field>& query, std::size_t size,
                                      std::span<const Stored> list) {
  if (paging.style == Paging::Style::offset) return number_in_query(query, paging.parameter, 0, 0);
  if (paging.style == Paging::Style::page) {
    const auto number = number_in_query(query, paging.parameter, 1, 1);
    return number ? std::optional((*number - 1) * size) : std::nullopt;
  }
  const auto serial = number_in_query(query, paging.parameter, 0, 0, cursor_prefix);
  if (!serial) return std::nullopt;
  return std::ranges::lower_bound(list, *serial, {}, &Stored::serial) - list.begin();
}

/// The value of the paging parameter for the page that starts at this index.
std::string page_mark(const Paging& paging, std::size_t start, std::size_t size, std::span<const Stored> list) {
  if (paging.style == Paging::Style::cursor) return fmt::format("{}{}", cursor_prefix, list[start].serial);
  return std::to_string(paging.style == Paging::Style::page ? start / size + 1 : start);
}

std::vector<SharedJson> records_in(std::span<const Stored> list) {
  std::vector<SharedJson> records;
  records.reserve(list.size());
  for (const auto& stored : list) records.push_back(stored.record);
  return records;
}

}  // namespace

std::variant<Page, Problem> cut_page(const std::optional<Paging>& paging, const std::vector<Field>& query,
                                     std::span<const Stored> list) {
  if (!paging) return Page{records_in(list), list.size(), list.size()};
  const auto usual_size = static_cast<std::size_t>(paging->size);
  const auto asked = number_in_query(query, paging->size_parameter, usual_size, 1);
  if (!asked) return Problem{ErrorKind::invalid_request, paging->size_parameter + " must be a number above zero."};
  const auto size = std::min(*asked, std::max(max_page_size, usual_size));
  const auto start = page_start(*paging, query, size, list);
  if (!start) return Problem{ErrorKind::invalid_request, paging->parameter + " does not name a page."};

  const auto rest = list.subspan(std::min(*start, list.size()));
  Page page{records_in(rest.first(std::min(size, rest.size()))), list.size(), size, *start / size + 1};
  if (rest.size() > size) page.next = page_mark(*paging, *start + size, size, list);
  if (*start > 0) page.previous = page_mark(*paging, *start - std::min(*start, size), size, list);
  return page;
}

void describe_page(const Call& call, const Trace& trace, const Page& page, Headers& headers, Json& body) {
  if (!trace.endpoint->paging) return;
  const Paging& paging = *trace.endpoint->paging;
  const auto put = [&](const std::optional<Pointer>& at, Json value) {
    if (at) set_at(body, *at, std::move(value));
  };
  const auto link = [&](const std::string& mark) {
    return link_to(call, trace.routing, path_of(call.request->target), {{paging.parameter, mark}});
  };
  put(paging.total, page.total);
  put(paging.page_count, (page.total + page.size - 1) / page.size);
  put(paging.page_size, page.size);
  put(paging.page, page.number);
  put(paging.next_cursor, page.next ? Json(*page.next) : Json());
  if (page.previous) put(paging.previous_url, link(*page.previous));
  if (page.next) put(paging.next_url, link(*page.next));
  if (page.next && paging.link_header) add_link(headers, link(*page.next), "next");
}

}  // namespace pinproof::mock
