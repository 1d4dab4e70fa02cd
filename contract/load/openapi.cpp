#include <algorithm>
#include <future>
#include <map>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "contract/load/address.hpp"
#include "contract/load/limits.hpp"
#include "contract/load/sections.hpp"
#include "contract/load/values.hpp"
#include "contract/load/versions.hpp"
#include "contract/operation_spec.hpp"
#include "formats/text/text.hpp"

namespace pinproof::reading {
namespace {

struct Described {
  openapi::Document description;
  std::shared_ptr<const SchemaLibrary> schemas;
};
using DescribedVersions = std::map<Version, std::shared_ptr<const Described>>;

std::shared_ptr<const Described> load_described(const Node& file) {
  const auto path = read_file_path(file).string();
  if (std::error_code error; !std::filesystem::is_regular_file(path, error)) {
    file.fail(fmt::format("there is no file '{}'", path), "a path is relative to this file");
  }
  const auto root = load_document(path);
  return std::make_shared<const Described>(
      Described{openapi::read_openapi(root), std::make_shared<const SchemaLibrary>(root)});
}

/// Descriptions run to megabytes, so a few are read side by side.
DescribedVersions load_all(const Node& section, const Contract& contract) {
  constexpr std::size_t most_at_once = 4;
  if (!section.is_mapping()) return {{contract.versions.supported.floor(), load_described(section)}};
  const auto files = read_by_version(section.members(), contract.versions);
  using Loading = std::shared_future<std::shared_ptr<const Described>>;
  std::map<std::filesystem::path, Loading> by_path;
  std::vector<Loading> in_order;
  for (const auto& [version, file] : files) {
    auto& loading = by_path[read_file_path(file.value)];
    if (loading.valid()) continue;
    if (in_order.size() >= most_at_once) in_order[in_order.size() - most_at_once].wait();
    loading = in_order.emplace_back(std::async(std::launch::async, load_described, file.value));
  }
  DescribedVersions all;
  for (const auto& [version, file] : files) all[version] = by_path.at(read_file_path(file.value)).get();
  return all;
}

/// One description may hold several prefixes, so under a path selector each version reads it for itself.
void spread_over_prefixes(DescribedVersions& described, const Contract& contract) {
  if (described.empty() || contract.path_selector() == nullptr) return;
  for (const auto& version : contract.versions.supported.listed) {
    const auto later = described.upper_bound(version);
    described.try_emplace(version, (later == described.begin() ? later : std::prev(later))->second);
  }
}

std::optional<openapi::Content> preferred_content(const std::vector<openapi::Content>& contents) {
  const auto json = std::ranges::find_if(
      contents, [](const openapi::Content& content) { return MediaType::parse(content.media_type).is_json(); });
  return contents.empty() ? std::nullopt : std::optional(json != contents.end() ? *json : contents.front());
}

/// Nothing for an operation that never succeeds, such as a redirect.
std::optional<OperationSpec> spec_of(const openapi::Operation& operation, const Version& since,
                                     const Described& described) {
  OperationSpec spec{.since = since, .has_endpoint = true, .notice = operation.notice, .schemas = described.schemas};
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

/// Values for the query parameters that the operation cannot do without.
std::vector<Field> required_query(const openapi::Operation& operation, const Described& described,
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
                 : content.schema          ? described.schemas->sample(*content.schema, SampleFor::request)
                                           : Json(name);
    query.push_back({name, plain_text(value.is_array() && !value.empty() ? value.front() : value)});
  }
  return query;
}

/// Adds what one description says at one version to the contract's routes.
class SpecReader {
 public:
  SpecReader(const Version& version, const Described& described, std::string_view discovery,
             EndpointRegistry& endpoints, const Contract& contract)
      : version_(version),
        described_(described),
        discovery_(discovery),
        endpoints_(endpoints),
        contract_(contract),
        selector_(contract.path_selector()) {
    has_prefixes_ = std::ranges::any_of(described.description.operations, [&](const openapi::Operation& operation) {
      return prefix_of(as_sent(described.description.whole_path(operation))).has_value();
    });
  }

  void read(const openapi::Operation& operation) {
    auto written = endpoint_for(operation);
    auto spec = written ? spec_of(operation, version_, described_) : std::nullopt;
    if (!spec) return;
    Endpoint* endpoint = endpoints_.same_as(*written);
    if (endpoint == nullptr) endpoint = &endpoints_.add_unchecked(std::move(*written));
    if (endpoint->is_documented() && endpoint->specs.back()->since == version_) return;
    const auto& ways = operation.security.alternatives;
    endpoint->needs_key =
        contract_.auth && !ways.empty() && std::ranges::none_of(ways, [](const auto& way) { return way.empty(); });
    endpoint->query = required_query(operation, described_, contract_);
    endpoint->specs.push_back(std::make_shared<const OperationSpec>(std::move(*spec)));
  }

 private:
  /// The prefix of some version that the path starts with. Both are as they are sent.
  std::optional<std::string> prefix_of(const std::string& path) const {
    if (selector_ == nullptr) return std::nullopt;
    const auto start = path.substr(0, path.find('/', selector_->format.before.size()));
    const auto value = selector_->format.within(start);
    return value && (contract_.versions.scheme.parse(*value) || parse_digits(*value)) ? std::optional(start)
                                                                                      : std::nullopt;
  }

  /// Nothing for another version's operation, for discovery, and for a path that no route can have.
  std::optional<Endpoint> endpoint_for(const openapi::Operation& operation) const {
    auto path = described_.description.whole_path(operation);
    const auto prefix = prefix_of(as_sent(path));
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
  const Described& described_;
  /// The outline of its route.
  std::string_view discovery_;
  EndpointRegistry& endpoints_;
  const Contract& contract_;
  const Selector* selector_;
  bool has_prefixes_ = false;
};

/// Gives each described route an edition for every description, so that those which lack it say so.
void mark_absences(const DescribedVersions& described, Contract& contract) {
  std::vector<std::shared_ptr<const OperationSpec>> absences;
  for (const auto& [version, file] : described)
    absences.push_back(std::make_shared<const OperationSpec>(OperationSpec{.since = version}));
  for (auto& endpoint : contract.endpoints) {
    if (!endpoint.is_documented() || !endpoint.versioned) continue;
    decltype(absences) specs;
    std::ranges::set_union(endpoint.specs, absences, std::back_inserter(specs), {}, &OperationSpec::since,
                           &OperationSpec::since);
    endpoint.specs = std::move(specs);
  }
}

/// Empty if there is no discovery. Its route is read after the descriptions, and must not be made by them.
std::string outline_of_discovery(const Node& root, const Contract& contract) {
  const Node* discovery = given(root, "discovery");
  const Node* name = discovery != nullptr ? given(*discovery, "route") : nullptr;
  return name != nullptr ? signature_of(read_endpoint_name(*name, contract, flag_at(*discovery, "versioned", false)))
                         : "";
}

}  // namespace

void read_descriptions(const Node& root, EndpointRegistry& endpoints, Contract& contract) {
  const Node* section = given(root, "openapi");
  if (section == nullptr) return;
  auto described = load_all(*section, contract);
  spread_over_prefixes(described, contract);
  std::size_t operations = 0;
  for (const auto& [version, file] : described) operations += file->description.operations.size();
  require_at_most(key_of(root, "openapi"), "this API", operations, "operations over all its versions",
                  contract_limits::described_operations);

  const auto discovery = outline_of_discovery(root, contract);
  for (const auto& [version, file] : described) {
    SpecReader reader(version, *file, discovery, endpoints, contract);
    for (const auto& operation : file->description.operations) reader.read(operation);
  }
  mark_absences(described, contract);
  find_described_collections(contract);
}

void add_described_deprecations(Contract& contract) {
  const auto* path = contract.path_selector();
  for (const auto& endpoint : contract.endpoints) {
    if (contract.deprecations.find(endpoint.name) != nullptr) continue;
    const bool is_by_prefix = path != nullptr && endpoint.versioned;
    // A prefix serves the newest of its versions.
    std::vector<std::pair<std::optional<std::string>, const OperationSpec*>> served;
    for (const auto& spec : endpoint.specs) {
      auto prefix = is_by_prefix ? std::optional(path->format.value_of(spec->since)) : std::nullopt;
      if (!served.empty() && served.back().first == prefix) served.pop_back();
      served.emplace_back(std::move(prefix), spec.get());
    }
    for (const auto& [prefix, spec] : served) {
      if (!spec->notice.deprecated && !spec->notice.sunset) continue;
      contract.deprecations.push_back(
          {.endpoint = endpoint.name, .only_under = prefix, .sunset = spec->notice.sunset, .place = endpoint.place});
    }
  }
}

}  // namespace pinproof::reading
