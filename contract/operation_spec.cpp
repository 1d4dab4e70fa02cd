#include "contract/operation_spec.hpp"

#include <nlohmann/json.hpp>

namespace pinproof {

const openapi::Content* OperationSpec::json_body(Direction direction) const {
  const auto& body = direction == Direction::request ? request : response;
  return body && (MediaType::parse(body->media_type).is_json() || body->media_type == "*/*") ? &*body : nullptr;
}

Json OperationSpec::sample(Direction direction, const Json* draft) const {
  const auto* body = json_body(direction);
  if (body == nullptr) return Json::object();
  const bool is_request = direction == Direction::request;
  const Leniency leniency{.without_read_only = is_request, .without_write_only = !is_request};
  if (draft == nullptr) {
    for (const auto& written : body->examples) {
      auto example = written.to_json();
      if (!body->schema || schemas->validate(*body->schema, example, leniency).empty()) return example;
    }
  }
  if (!body->schema) return draft != nullptr ? *draft : Json::object();
  return schemas->sample(*body->schema, is_request ? SampleFor::request : SampleFor::response, draft);
}

}  // namespace pinproof
