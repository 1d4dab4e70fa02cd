#include <algorithm>
#include <future>
#include <map>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "contract/load/endpoints/names.hpp"
#include "contract/load/limits.hpp"
#include "contract/load/sections.hpp"
#include "contract/load/values.hpp"
#include "contract/load/versions/versions.hpp"
#include "contract/operation_spec.hpp"
#include "formats/text/text.hpp"

namespace pinproof::loader {
namespace {

struct LoadedDocument {
  openapi::Document document;
  std::shared_ptr<const SchemaLibrary> schemas;
};
using DocumentsByVersion = std::map<Version, std::shared_ptr<const LoadedDocument>>;

std::shared_ptr<const LoadedDocument> load_openapi_file(const Node& file) {
  const auto path = read_file_path(file).string();
  if (std::error_code error; !std::filesystem::is_regular_file(path, error)) {
    file.fail(fmt::format("there is no file '{}'", path), "check the path, which is relative to this file");
  }
  const auto root = load_document(path);
  return std::make_shared<const LoadedDocument>(
      LoadedDocument{openapi::read_openapi(root), std::make_shared<const SchemaLibrary>(root)});
}

/// OpenAPI documents can be megabytes long, so a few are loaded in parallel.
DocumentsByVersion load_all(const Node& section, const Contract& contract) {
  constexpr std::size_t max_parallel = 4;
  if (!section.is_mapping()) return {{contract.versions.supported.floor(), load_openapi_file(section)}};
  const auto files = read_by_version(section.members(), contract.versions);
  using Loading = std::shared_future<std::shared_ptr<const LoadedDocument>>;
  std::map<std::filesystem::path, Loading> by_path;
  std::vector<Loading> in_order;
  for (const auto& [version, file] : files) {
    auto& loading = by_path[read_file_path(file.value)];
    if (loading.valid()) continue;
    if (in_order.size() >= max_parallel) in_order[in_order.size() - max_parallel].wait();
    loading = in_order.emplace_back(std::async(std::launch::async, load_openapi_file, file.value));
  }
  DocumentsByVersion all;
  for (const auto& [version, file] : files) all[version] = by_path.at(read_file_path(file.value)).get();
  return all;
}

/// One document may cover several path prefixes. So with a path selector, the document is read once for each version.
void spread_over_prefixes(DocumentsByVersion& documents, const Contract& contract) {
  if (documents.empty() || contract.path_selector() == nullptr) return;
  for (const auto& version : contract.versions.supported.listed) {
    const auto later = documents.upper_bound(version);
    documents.try_emplace(version, (later == documents.begin() ? later : std::prev(later))->second);
  }
}

std::optional<openapi::Content> preferred_content(const std::vector<openapi::Content>& contents) {
  const auto json = std::ranges::find_if(
      contents, [](const openapi::Content& content) { return MediaType::parse(content.media_type).is_json(); });
  return contents.empty() ? std::nullopt : std::optional(json != contents.end() ? *json : contents.front());
}

/// Skips an operation that never succeeds, such as a redirect.
std::optional<OperationSpec> spec_of(const openapi::Operation& operation, const Version& since,
                                     const LoadedDocument& loaded) {
  OperationSpec spec{.since = since, .has_endpoint = true, .notice = operation.notice, .schemas = loaded.schemas};
  auto successes = operation.responses;
  std::erase_if(successes, [](const openapi::Response& response) { return !response.status.starts_with('2'); });
  if (successes.empty() &&
      std::ranges::any_of(operation.responses, [](const auto& response) { return response.status.starts_with('3'); })) {
    return std::nullopt;
  }
  if (successes.empty() && operation.responses.size() == 1 && operation.responses.front().status == "default") {
    successes = operation.responses;
  }
  std::ranges::stable_sort(successes, {}, &openapi::Response::status);
  const auto status = successes.empty() ? std::nullopt : parse_digits(successes.front().status);
  spec.status = static_cast<int>(status.value_or(200));
  spec.has_other_successes = !status || successes.size() > 1;
  if (!successes.empty() && spec.status != 204) spec.response = preferred_content(successes.front().contents);
  spec.has_json_response = spec.json_body(Direction::response) != nullptr;
  if (operation.body) {
    spec.request = preferred_content(operation.body->contents);
    spec.requires_body = operation.body->required;
  }
  return spec;
}

/// Values for the operation's required query parameters.
std::vector<Field> required_query(const openapi::Operation& operation, const LoadedDocument& loaded,
                                  const Contract& contract) {
  std::vector<Field> query;
  for (const auto& parameter : operation.parameters) {
    const auto& name = parameter.name;
    const auto& content = parameter.content;
    const auto selects = [&](const Selector& selector) { return selector.is_in_query() && selector.name == name; };
    if (parameter.in != "query" || !parameter.required || std::ranges::any_of(contract.selectors, selects) ||
        (contract.auth && contract.auth->name == name)) {
      continue;
    }
    auto value = !content.examples.empty() ? content.examples.front().to_json()
                 : content.schema          ? loaded.schemas->sample(*content.schema, SampleFor::request)
                                           : Json(name);
    query.push_back({name, plain_text(value.is_array() && !value.empty() ? value.front() : value)});
  }
  return query;
}

/// Adds the operations of one document, at one version, to the contract's endpoints.
class SpecReader {
 public:
  SpecReader(const Version& version, const LoadedDocument& loaded, std::string_view discovery,
             EndpointRegistry& endpoints, const Contract& contract)
      : version_(version),
        loaded_(loaded),
        discovery_(discovery),
        endpoints_(endpoints),
        contract_(contract),
        selector_(contract.path_selector()) {
    has_prefixes_ = std::ranges::any_of(loaded.document.operations, [&](const openapi::Operation& operation) {
      return prefix_of(encode_keeping_placeholders(operation.full_path())).has_value();
    });
  }

  void read(const openapi::Operation& operation) {
    auto written = endpoint_for(operation);
    auto spec = written ? spec_of(operation, version_, loaded_) : std::nullopt;
    if (!spec) return;
    Endpoint* endpoint = endpoints_.find_equivalent(*written);
    if (endpoint == nullptr) endpoint = &endpoints_.add_unchecked(std::move(*written));
    if (endpoint->is_documented() && endpoint->specs.back()->since == version_) return;
    const auto& alternatives = operation.security.alternatives;
    endpoint->requires_api_key =
        contract_.auth && !alternatives.empty() &&
        std::ranges::none_of(alternatives, [](const auto& alternative) { return alternative.empty(); });
    endpoint->query = required_query(operation, loaded_, contract_);
    endpoint->specs.push_back(std::make_shared<const OperationSpec>(std::move(*spec)));
  }

 private:
  /// The version prefix at the start of the path, if there is one. Both are percent-encoded.
  std::optional<std::string> prefix_of(const std::string& path) const {
    if (selector_ == nullptr) return std::nullopt;
    const auto start = path.substr(0, path.find('/', selector_->format.before.size()));
    const auto value = selector_->format.within(start);
    return value && (contract_.versions.scheme.parse(*value) || parse_digits(*value)) ? std::optional(start)
                                                                                      : std::nullopt;
  }

  /// Skips an operation of another version, the discovery endpoint, and a path that a contract does not allow.
  std::optional<Endpoint> endpoint_for(const openapi::Operation& operation) const {
    auto path = operation.full_path();
    const auto prefix = prefix_of(encode_keeping_placeholders(path));
    if (prefix && *prefix != selector_->format.serialize(version_)) return std::nullopt;
    if (prefix) path.erase(0, leading_segments(path, *prefix).size());
    if (path.empty()) path = "/";
    const auto name = Node::scalar(operation.method + " " + path, true, operation.place);
    try {
      auto endpoint = read_endpoint_name(name, contract_, prefix || !has_prefixes_);
      return signature_of(endpoint) == discovery_ ? std::nullopt : std::optional(std::move(endpoint));
    } catch (const InputError&) {
      return std::nullopt;
    }
  }

  const Version& version_;
  const LoadedDocument& loaded_;
  /// The signature of the discovery endpoint.
  std::string_view discovery_;
  EndpointRegistry& endpoints_;
  const Contract& contract_;
  const Selector* selector_;
  bool has_prefixes_ = false;
};

/// Gives each documented endpoint an OperationSpec for every document, including the documents that omit the endpoint.
void add_specs_for_absent_endpoints(const DocumentsByVersion& documents, Contract& contract) {
  std::vector<std::shared_ptr<const OperationSpec>> absences;
  for (const auto& [version, file] : documents)
    absences.push_back(std::make_shared<const OperationSpec>(OperationSpec{.since = version}));
  for (auto& endpoint : contract.endpoints) {
    if (!endpoint.is_documented() || !endpoint.versioned) continue;
    decltype(absences) specs;
    std::ranges::set_union(endpoint.specs, absences, std::back_inserter(specs), {}, &OperationSpec::since,
                           &OperationSpec::since);
    endpoint.specs = std::move(specs);
  }
}

/// Empty if there is no discovery endpoint. That endpoint is added later, so the documents must not add it first.
std::string discovery_signature(const Node& root, const Contract& contract) {
  const Node* discovery = value_at(root, "discovery");
  const Node* name = discovery != nullptr ? value_at(*discovery, "route") : nullptr;
  return name != nullptr ? signature_of(read_endpoint_name(*name, contract, flag_at(*discovery, "versioned", false)))
                         : "";
}

}  // namespace

void read_openapi_documents(const Node& root, EndpointRegistry& endpoints, Contract& contract) {
  const Node* section = value_at(root, "openapi");
  if (section == nullptr) return;
  auto documents = load_all(*section, contract);
  spread_over_prefixes(documents, contract);
  std::size_t operations = 0;
  for (const auto& [version, file] : documents) operations += file->document.operations.size();
  require_at_most(key_of(root, "openapi"), "this API", operations, "operations over all its versions",
                  contract_limits::openapi_operations);

  const auto discovery = discovery_signature(root, contract);
  for (const auto& [version, file] : documents) {
    SpecReader reader(version, *file, discovery, endpoints, contract);
    for (const auto& operation : file->document.operations) reader.read(operation);
  }
  add_specs_for_absent_endpoints(documents, contract);
  infer_openapi_resources(contract);
}

void add_openapi_deprecations(Contract& contract) {
  const auto* path = contract.path_selector();
  for (const auto& endpoint : contract.endpoints) {
    if (contract.deprecations.find(endpoint.name) != nullptr) continue;
    const bool is_by_prefix = path != nullptr && endpoint.versioned;
    // A path prefix serves the newest of its versions.
    std::vector<std::pair<std::optional<std::string>, const OperationSpec*>> served;
    for (const auto& spec : endpoint.specs) {
      auto prefix = is_by_prefix ? std::optional(path->format.value_of(spec->since)) : std::nullopt;
      if (!served.empty() && served.back().first == prefix) served.pop_back();
      served.emplace_back(std::move(prefix), spec.get());
    }
    for (const auto& [prefix, spec] : served) {
      if (!spec->notice.deprecated && !spec->notice.sunset) continue;
      contract.deprecations.push_back({.endpoint = endpoint.name,
                                       .only_in_path_version = prefix,
                                       .sunset = spec->notice.sunset,
                                       .place = endpoint.place});
    }
  }
}

}  // namespace pinproof::loader
