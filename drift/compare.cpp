#include "drift/compare.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "compat/finder/finder.hpp"

namespace pinproof::drift {
namespace {

struct SchemaPair {
  Json before = Json::object();
  Json after = Json::object();
};

/// Two schemas that differ only where the outlines prove a difference.
class Aligner {
 public:
  Aligner(const ObservedShape& before, const ObservedShape& after)
      : before_(with_maps_of(before, after)), after_(with_maps_of(after, before)) {}

  SchemaPair align(const Pointer& at) const {
    SchemaPair pair;
    if (!before_.contains(at) || !after_.contains(at)) return pair;
    const auto& was = before_.at(at);
    const auto& is = after_.at(at);
    if (types_differ(was, is)) return {{{"type", was.types}}, {{"type", is.types}}};
    const auto both_have = [&](const std::string& type) { return was.types.contains(type) && is.types.contains(type); };
    if (!both_have("object") && !both_have("array")) return pair;

    pair.before["type"] = pair.after["type"] = both_have("object") ? "object" : "array";
    auto each = align(at / "*");
    const auto* keyword = both_have("object") ? "additionalProperties" : "items";
    if (!each.before.empty()) {
      pair.before[keyword] = std::move(each.before);
      pair.after[keyword] = std::move(each.after);
    }
    if (both_have("object")) align_fields(at, pair);
    return pair;
  }

 private:
  static std::vector<std::string> fields_at(const ObservedShape& shape, const Pointer& at) {
    std::vector<std::string> names;
    for (auto field = shape.upper_bound(at); field != shape.end() && field->first.starts_with(at); ++field) {
      if (field->first.tokens.size() == at.tokens.size() + 1 && field->first.tokens.back() != "*") {
        names.push_back(field->first.tokens.back());
      }
    }
    return names;
  }

  void align_fields(const Pointer& at, SchemaPair& pair) const {
    for (const auto& name : fields_at(before_, at)) {
      if (after_.contains(at / name)) {
        auto field = align(at / name);
        pair.before["properties"][name] = std::move(field.before);
        pair.after["properties"][name] = std::move(field.after);
      } else if (!before_.at(at / name).optional) {
        pair.before["properties"][name] = Json::object();
        pair.before["required"].push_back(name);
      }
    }
    for (const auto& name : fields_at(after_, at)) {
      if (!before_.contains(at / name) && !after_.at(at / name).optional) {
        pair.after["properties"][name] = Json::object();
      }
    }
  }

  ObservedShape before_;
  ObservedShape after_;
};

openapi::DeprecationNotice notice_in(const ResponseSummary& summary) {
  return {.deprecated = summary.deprecated, .sunset = summary.sunset};
}

openapi::Document description_of(const std::string& question, const ResponseSummary& summary, const Json& schema) {
  openapi::Response response{.status = std::to_string(summary.status)};
  if (!summary.content_type.empty()) {
    response.contents.push_back(
        {.media_type = summary.content_type, .schema = parse_document("snapshot.json", dump_json(schema))});
  }
  openapi::Document description;
  description.operations.push_back(
      {.path = question.substr(question.find(' ') + 1), .responses = {response}, .notice = notice_in(summary)});
  return description;
}

bool says_gone(const ResponseSummary& summary) {
  return summary.status == 404 || summary.status == 405 || summary.status == 410;
}

}  // namespace

std::vector<compat::Difference> compare_impressions(const std::string& question, const ResponseSummary& before,
                                                    const ResponseSummary& after) {
  // What was broken when it was recorded promised nothing.
  if (before == after || before.status >= 500 || (!before.succeeded() && question.starts_with("GET "))) return {};
  const auto difference = [&](std::string rule, std::string subject, std::string detail) {
    const auto use = std::make_shared<const compat::Use>(
        compat::Use{.operation = question, .status = std::to_string(before.status), .part = "body"});
    return compat::Difference{
        .rule = std::move(rule), .subject = std::move(subject), .detail = std::move(detail), .uses = {use}};
  };
  if (before.status != after.status) {
    const auto* rule = !before.succeeded() ? "response/error-status-changed"
                       : says_gone(after)  ? "operation/removed"
                                           : "response/success-status-removed";
    auto changed = difference(rule, "status", fmt::format("was {}, is now {}", before.status, after.status));
    if (after.status >= 400) changed.notice = notice_in(before);
    return {changed};
  }

  const auto schemas = Aligner(before.fields, after.fields).align({});
  auto differences = compat::find_differences(description_of(question, before, schemas.before),
                                              description_of(question, after, schemas.after));
  if (!before.fields.empty() && after.fields.empty() && before.content_type == after.content_type) {
    differences.push_back(difference("response/body-removed", "body", "is no longer JSON"));
  }
  if (!before.code.empty() && before.code != after.code) {
    differences.push_back(
        difference("response/error-code-removed", "code",
                   fmt::format("was {}, is now {}", before.code, after.code.empty() ? "missing" : after.code)));
  }
  return differences;
}

}  // namespace pinproof::drift
