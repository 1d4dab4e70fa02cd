#include "harness/requests/parameters.hpp"

#include <algorithm>
#include <ranges>

#include "contract/operation_spec.hpp"
#include "contract/parameters.hpp"
#include "formats/http/url.hpp"
#include "formats/text/text.hpp"
#include "harness/requests/intent.hpp"
#include "harness/survey/target_info.hpp"

namespace pinproof::harness {
namespace {

/// A parameter on its way into a request.
struct CarriedParameter : ParameterValue {
  /// `name=value` as it was in the query, so that an OpenAPI style survives. Empty once the value has changed.
  std::string written;
  /// The call spells it out itself, so no change applies to it.
  bool is_literal = false;
  /// It belongs to the endpoint's query, but the call has its own URL. So it is sent only if it becomes a header.
  bool only_as_header = false;
};
using CarriedParameters = std::vector<CarriedParameter>;

/// Takes a parameter to the other side of a change. False if it does not exist there.
bool cross_parameter_edit(ParameterValue& parameter, const edit::Parameter& edit, bool forward) {
  if (parameter.name != (forward ? edit.from : edit.to)) return true;
  const auto& other = forward ? edit.to : edit.from;
  if (!other) return false;
  parameter.name = *other;
  for (const auto& [was, is] : edit.values) {
    if (parameter.value != (forward ? was : is)) continue;
    parameter.value = forward ? is : was;
    break;
  }
  return true;
}

void undo_parameter_edit(CarriedParameters& parameters, const edit::Parameter& edit, bool has_own_url) {
  // A value that the user gave under the old name wins.
  const bool is_taken = edit.from && edit.from != edit.to && std::ranges::any_of(parameters, [&](const auto& it) {
                          return !it.is_literal && it.name == edit.from;
                        });
  CarriedParameters older;
  for (auto& parameter : parameters) {
    if (!parameter.is_literal && parameter.name == edit.to) {
      const auto value = parameter.value;
      if (is_taken || !cross_parameter_edit(parameter, edit, false)) continue;
      if (parameter.value != value) parameter.written.clear();
    }
    older.push_back(std::move(parameter));
  }
  if (edit.was && !is_taken) {
    older.push_back({{*edit.from, *edit.was}, {}, false, has_own_url && !edit.from->is_header()});
  }
  parameters = std::move(older);
}

void undo_parameter_changes(CarriedParameters& parameters, const std::vector<const Change*>& changes,
                            const Version& version, bool has_own_url) {
  for (const Change* change : std::views::reverse(changes)) {
    if (change->version > version) undo_parameter_edit(parameters, *change->parameter(), has_own_url);
  }
}

/// The query in the endpoint's name, or else in its OpenAPI document.
std::vector<Field> own_query_of(const Endpoint& endpoint, const Version& version) {
  return endpoint.query.empty() ? parse_query(request_parts(endpoint, version).query) : endpoint.query;
}

CarriedParameters parameters_in(const HttpRequest& request, const Call& call) {
  CarriedParameters parameters;
  for (const auto piece : split(query_of(request.target), '&')) {
    for (const auto& field : parse_query(piece)) {
      const bool is_literal = !call.path.empty() || std::ranges::count(call.query, field) > 0;
      parameters.push_back({{query_parameter(field.name), field.value}, std::string(piece), is_literal});
    }
  }
  for (const auto& line : request.headers.lines) {
    parameters.push_back({{header_parameter(line.name), line.value}, {}, std::ranges::count(call.headers, line) > 0});
  }
  return parameters;
}

/// A link cannot carry a parameter that an old version takes as a header.
void add_query_of_linked_endpoint(CarriedParameters& parameters, const TargetInfo& info, const Endpoint& endpoint,
                                  const Version& version) {
  const auto arguments = info.arguments(endpoint, version);
  const auto value_of = [&](std::string_view name) {
    return arguments != nullptr ? find_value(arguments->values, name) : std::nullopt;
  };
  for (const auto& [name, value] : own_query_of(endpoint, version)) {
    parameters.push_back({{query_parameter(name), fill_placeholders(value, value_of)}, {}, false, true});
  }
}

std::string query_piece(const CarriedParameter& parameter) {
  const auto& written = parameter.written;
  if (written.empty()) return format_query({{parameter.name.name, parameter.value}});
  if (parse_query(written).front().name == parameter.name.name) return written;
  return percent_encode(parameter.name.name) + written.substr(std::min(written.find('='), written.size()));
}

void write_parameters(HttpRequest& request, const CarriedParameters& parameters, const Call& call) {
  std::vector<std::string> query;
  request.headers = {};
  for (const auto& parameter : parameters) {
    const auto overrides = [&](const CarriedParameter& it) { return it.is_literal && it.name == parameter.name; };
    if (!parameter.is_literal && std::ranges::any_of(parameters, overrides)) continue;
    if (parameter.name.is_header()) {
      request.headers.add(parameter.name.name, parameter.value);
    } else if (!parameter.only_as_header) {
      query.push_back(query_piece(parameter));
    }
  }
  for (const auto& name : call.omitted_headers) request.headers.remove(name);
  request.target = std::string(path_of(request.target)) + (query.empty() ? "" : "?" + join(query, "&"));
}

void apply_parameter_trial(CarriedParameters& parameters, const ParameterTrial& trial) {
  if (!trial.name || (trial.is_sent && !trial.value)) return;
  std::erase_if(parameters, [&](const CarriedParameter& it) { return it.name == trial.name; });
  if (trial.is_sent) parameters.push_back({{*trial.name, *trial.value}});
}

}  // namespace

std::optional<std::string> query_name_at(const Contract& contract, const Endpoint& endpoint, const std::string& newest,
                                         const Version& version) {
  CarriedParameter parameter{{query_parameter(newest)}};
  const auto changes = parameter_changes(contract, endpoint);
  for (const Change* change : std::views::reverse(changes)) {
    if (change->version > version && !cross_parameter_edit(parameter, *change->parameter(), false)) return std::nullopt;
  }
  return parameter.name.name;
}

std::optional<ParameterValue> changed_parameter_at(const Contract& contract, const Endpoint& endpoint,
                                                   const Change& change, const edit::Parameter::Pair& values,
                                                   const std::optional<Version>& version) {
  const auto is_made = [&](const Change& it) { return !version || it.version <= *version; };
  const bool forward = is_made(change);
  const auto& name = forward ? change.parameter()->to : change.parameter()->from;
  if (!name) return std::nullopt;
  ParameterValue parameter{*name, forward ? values.is : values.was};
  auto changes = parameter_changes(contract, endpoint);
  if (!forward) std::ranges::reverse(changes);
  for (const Change* other : changes) {
    const bool is_on_the_way = (forward ? other > &change : other < &change) && is_made(*other) == forward;
    if (is_on_the_way && !cross_parameter_edit(parameter, *other->parameter(), forward)) return std::nullopt;
  }
  return parameter;
}

bool is_always_sent(const TargetInfo& info, const Endpoint& endpoint, const ParameterName& name,
                    const Version& version) {
  CarriedParameters parameters;
  for (const auto& field : own_query_of(endpoint, version)) parameters.push_back({{query_parameter(field.name)}});
  for (const auto& headers : {request_parts(endpoint, version).headers,
                              declared_headers(info.contract, &endpoint).lines, info.options.target.headers}) {
    for (const auto& header : headers) parameters.push_back({{header_parameter(header.name)}});
  }
  undo_parameter_changes(parameters, parameter_changes(info.contract, endpoint), version, false);
  return std::ranges::count(parameters, name, &ParameterValue::name) > 0;
}

void respell_parameters(HttpRequest& request, const TargetInfo& info, const Call& call, std::string_view key) {
  if (info.contract.changes.empty()) return;
  const bool has_own_url = !call.path.empty();
  const Endpoint* reached = has_own_url ? intent_of(info, request, key).endpoint : call.endpoint;
  // A server may demand a top-level header before it looks at the path, so an unknown path spells it as the probe does.
  const Endpoint* endpoint = reached != nullptr ? reached : info.first_probe();
  if (endpoint == nullptr) return;
  auto changes = parameter_changes(info.contract, *endpoint);
  if (reached == nullptr) std::erase_if(changes, [](const Change* change) { return !change->parameter()->to; });
  if (changes.empty()) return;

  const auto version = version_to_write_for(info, *endpoint, intent_of(info, request, key), key);
  auto parameters = parameters_in(request, call);
  if (has_own_url && reached != nullptr) add_query_of_linked_endpoint(parameters, info, *endpoint, version);
  undo_parameter_changes(parameters, changes, version, has_own_url);
  if (call.trial) apply_parameter_trial(parameters, *call.trial);
  write_parameters(request, parameters, call);
}

}  // namespace pinproof::harness
