// Whether the query parameters of a list take effect. Each assertion compares two responses of the same list.
#include <algorithm>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "formats/http/url.hpp"
#include "formats/text/text.hpp"
#include "harness/assertions/assertion.hpp"
#include "harness/scenario/links.hpp"
#include "harness/survey/arguments.hpp"

namespace pinproof::harness {
namespace {

using ListedRecords = std::vector<std::pair<std::string, const Json*>>;

/// Empty unless the response is a success of a resource's list.
ListedRecords listed_records(const AssertionContext& context, const Exchange& exchange) {
  const auto* endpoint = exchange.intent.endpoint;
  const auto* resource = endpoint != nullptr ? context.contract.resource(endpoint->resource) : nullptr;
  if (resource == nullptr || !exchange.succeeded()) return {};
  return records_in(context.info, *endpoint, *resource, exchange);
}

bool have_same_ids(const ListedRecords& some, const ListedRecords& others) {
  return std::ranges::equal(some, others, {}, &ListedRecords::value_type::first, &ListedRecords::value_type::first);
}

/// A server may have a least page size, so fewer records are enough.
Verdict judge_smaller_page(const AssertionContext& context, const Exchange& earlier) {
  const auto& exchange = context.exchange;
  if (!exchange.succeeded()) {
    return inconclusive(fmt::format("{} answers {} to a page size of 1; check `size_parameter` in the contract",
                                    exchange.request_line(), exchange.status()));
  }
  const auto before = listed_records(context, earlier).size();
  const auto now = listed_records(context, exchange).size();
  if (before < 2) return inconclusive("the list returns fewer than two records; create two records on the target");
  return pass_if(now < before, "fewer records with a page size of 1",
                 counted(now, "record") + ", as with a larger page size");
}

Verdict judge_other_page(const AssertionContext& context, const Exchange& earlier) {
  const auto records = listed_records(context, earlier);
  if (records.empty() || !context.exchange.succeeded()) return not_applicable();
  return pass_if(!have_same_ids(records, listed_records(context, context.exchange)),
                 "other records on the second page than on the first", "the same records on both");
}

/// The value that a filter of this name would compare: `status_id` is /status_id, /statusId or /status/id.
std::optional<std::string> value_filtered_by(const std::string& parameter, const Json& record) {
  auto wanted = words_of_name(parameter);
  if (wanted.size() > 1 && wanted.front() == "filter") wanted.erase(wanted.begin());
  const auto leaves = record.flatten();
  for (const auto& leaf : leaves.items()) {
    if (words_of_name(leaf.key()) == wanted) return to_lower(plain_text(leaf.value()));
  }
  return std::nullopt;
}

/// A parameter is judged only if it has the name of a field, and some record has its value. That leaves out `sort`,
/// `expand` and `status=all`.
Verdict judge_filter_effect(const AssertionContext& context, const Exchange& earlier) {
  const auto records = listed_records(context, context.exchange);
  const auto earlier_query = parse_query(query_of(earlier.request.target));
  if (!earlier.succeeded() || !context.exchange.succeeded()) return not_applicable();
  for (const auto& [name, value] : parse_query(query_of(context.exchange.request.target))) {
    if (find_value(earlier_query, name)) continue;
    const auto expected = fmt::format("{}={} to filter the list", name, value);
    if (!have_same_ids(records, listed_records(context, earlier))) return passed(expected);
    bool has_match = false;
    std::size_t others = 0;
    for (const auto& [id, record] : records) {
      const auto own = value_filtered_by(name, *record);
      has_match = has_match || own == to_lower(value);
      // A search may match a part of a text, but not a part of a number.
      const bool matches =
          own == to_lower(value) || (own && !parse_digits(value) && contains_any(*own, {to_lower(value)}));
      if (own && !matches) ++others;
    }
    if (has_match && others > 0) {
      return failed(expected, fmt::format("the same records as without it, {} of them with another value", others));
    }
    if (has_match) {
      return inconclusive(fmt::format("every listed record has {}={}; create one with another value", name, value));
    }
  }
  return not_applicable();
}

Verdict judge_link_to_second_page(const AssertionContext& context) {
  const auto& exchange = context.exchange;
  if (exchange.intent.endpoint == nullptr) return not_applicable();
  if (!exchange.succeeded()) return inconclusive("the first page could not be read: got " + shown_status(context));
  const auto is_linked = links_second_page(context.info, exchange, listed_records(context, exchange).size());
  return is_linked ? pass_if(*is_linked, "a link to the next page", "none, although the total shows more records")
                   : not_applicable();
}

/// A server may keep a deleted record readable, and then a read shows nothing.
Verdict judge_record_gone(const AssertionContext& context) {
  return context.exchange.is_client_error() ? passed("no record") : not_applicable();
}

}  // namespace

Vocabulary list_vocabulary() {
  return {.assertions = {with_earlier("smaller_page_than", judge_smaller_page),
                         with_earlier("other_page_than", judge_other_page),
                         with_earlier("filters_list_of", judge_filter_effect)},
          .invariants = {{"next-page-is-linked", judge_link_to_second_page}, {"record-is-gone", judge_record_gone}}};
}

}  // namespace pinproof::harness
