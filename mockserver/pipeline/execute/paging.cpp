#include "mockserver/pipeline/execute/paging.hpp"

#include <algorithm>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "formats/http/url.hpp"
#include "formats/text/collect.hpp"
#include "formats/text/text.hpp"
#include "mockserver/pipeline/response/fields.hpp"

namespace pinproof::mock {
namespace {

constexpr std::string_view cursor_prefix = "c_";

/// Parses `prefix` and a number of at least `minimum`. An absent or empty value gives `otherwise`.
std::optional<std::size_t> number_in_query(const std::vector<Field>& query, const std::string& name,
                                           std::size_t otherwise, std::int64_t minimum, std::string_view prefix = {}) {
  constexpr std::int64_t limit = 1'000'000'000'000;
  const auto text = find_value(query, name);
  if (!text || text->empty()) return otherwise;
  const auto number = text->starts_with(prefix) ? parse_digits(text->substr(prefix.size())) : std::nullopt;
  if (!number || *number < minimum) return std::nullopt;
  return std::min(*number, limit);
}

std::optional<std::size_t> page_start(const Paging& paging, const std::vector<Field>& query, std::size_t size,
                                      std::span<const StoredRecord> list) {
  if (paging.style == Paging::Style::offset) return number_in_query(query, paging.parameter, 0, 0);
  if (paging.style == Paging::Style::page) {
    const auto number = number_in_query(query, paging.parameter, 1, 1);
    return number ? std::optional((*number - 1) * size) : std::nullopt;
  }
  const auto serial = number_in_query(query, paging.parameter, 0, 0, cursor_prefix);
  if (!serial) return std::nullopt;
  return std::ranges::lower_bound(list, *serial, {}, &StoredRecord::serial) - list.begin();
}

/// The value of the paging parameter for the page that starts at this index.
std::string page_parameter(const Paging& paging, std::size_t start, std::size_t size,
                           std::span<const StoredRecord> list) {
  if (paging.style == Paging::Style::cursor) return fmt::format("{}{}", cursor_prefix, list[start].serial);
  return std::to_string(paging.style == Paging::Style::page ? start / size + 1 : start);
}

std::vector<SharedJson> records_in(std::span<const StoredRecord> list) { return collect(list, &StoredRecord::record); }

}  // namespace

std::variant<Page, Problem> select_page(const std::optional<Paging>& paging, const std::vector<Field>& query,
                                        std::span<const StoredRecord> list) {
  if (!paging) return Page{records_in(list), list.size(), list.size()};
  const auto default_size = static_cast<std::size_t>(paging->size);
  const auto asked = number_in_query(query, paging->size_parameter, default_size, 1);
  if (!asked) return Problem{ErrorKind::invalid_request, paging->size_parameter + " must be a number above zero."};
  const auto size = std::min(*asked, std::max(max_page_size, default_size));
  const auto start = page_start(*paging, query, size, list);
  if (!start) return Problem{ErrorKind::invalid_request, paging->parameter + " does not name a page."};

  const auto rest = list.subspan(std::min(*start, list.size()));
  Page page{records_in(rest.first(std::min(size, rest.size()))), list.size(), size, *start / size + 1};
  if (rest.size() > size) page.next = page_parameter(*paging, *start + size, size, list);
  if (*start > 0) page.previous = page_parameter(*paging, *start - std::min(*start, size), size, list);
  return page;
}

void write_page_fields(const Call& call, const Trace& trace, const Page& page, Headers& headers, Json& body) {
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
