#include "inference/openapi/draft.hpp"

#include <algorithm>
#include <filesystem>
#include <set>

#include <fmt/core.h>

#include "contract/builtin.hpp"
#include "contract/load/load.hpp"
#include "contract/versions/schemes.hpp"
#include "formats/openapi/openapi.hpp"
#include "formats/text/pattern.hpp"
#include "formats/text/text.hpp"
#include "harness/survey/target_info.hpp"
#include "inference/writer/serialize.hpp"
#include "inference/writer/yaml.hpp"
#include "reports/printable.hpp"

namespace pinproof::inference {
namespace {

/// The text before a version in a path, and the version: "/api/v" and "2".
using PathVersion = std::pair<std::string, std::string>;

/// If the paths have different prefixes, only the versions with the first prefix are returned.
std::set<PathVersion> versions_in_paths(const openapi::Document& document) {
  static const Pattern version_segment(R"(^(v[1-9][0-9]*(\.[0-9]+)?|[0-9]+\.[0-9]+|[0-9]{4}-[0-9]{2}(-[0-9]{2})?)$)");
  std::set<PathVersion> found;
  for (const auto& operation : document.operations) {
    const auto path = operation.full_path();
    for (const auto segment : split(std::string_view(path).substr(0, path.find('{')), '/')) {
      if (version_segment.search(segment) != true) continue;
      const auto version = segment.substr(segment.starts_with('v') ? 1 : 0);
      found.emplace(path.substr(0, version.data() - path.data()), version);
      break;
    }
  }
  if (found.empty()) return found;
  const auto before = found.begin()->first;
  std::erase_if(found, [&](const PathVersion& each) { return each.first != before; });
  return found;
}

/// A header or query parameter with "version" in its name that most operations take.
const openapi::Parameter* version_parameter(const openapi::Document& document) {
  std::map<std::string, std::size_t> uses;
  for (const auto& operation : document.operations) {
    for (const auto& parameter : operation.parameters) {
      const bool may_select =
          (parameter.in == "header" || parameter.in == "query") && to_lower(parameter.name).ends_with("version");
      if (may_select && ++uses[parameter.name] * 2 > document.operations.size()) return &parameter;
    }
  }
  return nullptr;
}

/// If the title mentions a built-in suite, the version header of that suite.
std::string likely_header(const openapi::Document& document) {
  for (const auto& suite : suite_names()) {
    if (to_lower(document.title).find(suite) == std::string::npos) continue;
    const auto contract = load_contract(suite);
    if (const auto* header = contract.selector(Selector::Kind::header)) return header->name;
  }
  return "Api-Version";
}

/// The first authentication method that an operation accepts. Basic authentication is the last choice.
std::optional<Auth> find_auth(const openapi::Document& document) {
  std::optional<Auth> basic;
  for (const auto& operation : document.operations) {
    for (const auto& alternative : operation.security.alternatives) {
      if (alternative.empty()) continue;
      const auto& scheme = alternative.front().scheme;
      if (scheme.type == "apiKey" && scheme.in != "cookie") {
        return Auth{scheme.in == "query" ? Auth::Kind::query : Auth::Kind::header, scheme.parameter};
      }
      if (scheme.http_scheme == "bearer" || scheme.type == "oauth2" || scheme.type == "openIdConnect") return Auth{};
      if (scheme.http_scheme == "basic") basic = Auth{Auth::Kind::basic};
    }
  }
  return basic;
}

class Drafter {
 public:
  explicit Drafter(const std::vector<std::string>& files) {
    for (const auto& file : files) documents_.push_back(openapi::load_openapi(file));
  }

  Draft draft(const std::string& folder, const std::optional<Selector>& given) {
    std::vector<std::string> selectors;
    for (const auto& selector : choose_selectors(given)) selectors.push_back(serialize(selector));
    const auto scheme = choose_scheme();
    std::vector<std::string> supported;
    std::string files;
    for (const auto& [version, document] : versions_) {
      supported.push_back(scalar(version));
      const auto path = std::filesystem::proximate(std::filesystem::absolute(document->name),
                                                   std::filesystem::absolute(folder.empty() ? "." : folder));
      files += entry(supported.back(), scalar(path.generic_string()), 1);
    }
    const auto auth = find_auth(documents_.back());
    auto text =
        comment("Endpoints, schemas, examples and deprecations are read from the files under `openapi` on every run.");
    for (const auto& guess : guesses_) text += comment("Guessed: " + guess);
    text +=
        entry("pinproof", "1") + entry("title", reports::yaml_string(documents_.back().title)) + "\n" +
        entry("versions", flow_mapping({{"scheme", scheme}, {"supported", flow_list(supported)}})) +
        entry("select", flow_list(selectors)) + entry("auth", auth ? serialize(*auth) : "") + "\n" +
        comment(
            "OpenAPI does not promise Deprecation or Sunset headers. If the API sends them, set their dialect here.") +
        entry("lifecycle", serialize(Lifecycle{.dialect = Lifecycle::Dialect::none})) + "\n" + block("openapi", files);
    return {std::move(text), std::move(guesses_)};
  }

 private:
  /// Also finds the versions.
  std::vector<Selector> choose_selectors(std::optional<Selector> selector) {
    using Kind = Selector::Kind;
    const auto* parameter = version_parameter(documents_.back());
    if (selector ? selector->is_in_path() : parameter == nullptr) {
      if (const auto prefix = take_versions_from_paths()) return {{.kind = Kind::path, .format = {*prefix}}};
      if (selector) {
        throw InputError(
            "--select path needs different versions in the paths of each OpenAPI document, such as /v1 and /v2");
      }
    }
    take_versions_from_info(parameter);
    if (!selector && parameter != nullptr) {
      selector = Selector{parameter->in == "query" ? Kind::query : Kind::header, parameter->name};
    } else if (!selector && versions_.size() > 1) {
      selector = Selector{Kind::header, likely_header(documents_.back())};
      guesses_.emplace_back(
          "the selector, because the OpenAPI documents have none. Set it with --select header:NAME or query:NAME.");
    }
    const Selector newest_by_default{.kind = Kind::fallback, .version = {VersionRef::Kind::current}};
    if (!selector) return {newest_by_default};
    if (parameter != nullptr && parameter->required) return {*selector};
    guesses_.emplace_back(
        "a request with no version gets the newest version. If not, change `default` under `select`.");
    return {*selector, newest_by_default};
  }

  /// Returns the text before the version, if the paths of every document have versions that no other document has.
  std::optional<std::string> take_versions_from_paths() {
    std::optional<std::string> before;
    for (const auto& document : documents_) {
      const auto found = versions_in_paths(document);
      const auto is_new = [&](const PathVersion& each) {
        return (!before || each.first == before) && !has_version(each.second);
      };
      if (found.empty() || !std::ranges::all_of(found, is_new)) {
        versions_.clear();
        return std::nullopt;
      }
      before = found.begin()->first;
      for (const auto& each : found) versions_.emplace_back(each.second, &document);
    }
    return before;
  }

  void take_versions_from_info(const openapi::Parameter* parameter) {
    const auto* listed = documents_.size() == 1 && parameter != nullptr && parameter->content.schema
                             ? parameter->content.schema->find("enum")
                             : nullptr;
    if (listed != nullptr && !listed->items().empty()) {
      for (const auto& value : listed->items()) versions_.emplace_back(value.text(), &documents_.front());
      return;
    }
    for (const auto& document : documents_) {
      if (has_version(document.version)) {
        throw InputError(document.version_place,
                         fmt::format("two OpenAPI documents have the version '{}'", document.version),
                         "give one file for each version");
      }
      versions_.emplace_back(document.version.empty() ? "1" : document.version, &document);
    }
  }

  bool has_version(const std::string& text) const {
    return std::ranges::any_of(versions_, [&](const auto& version) { return version.first == text; });
  }

  /// Also sorts the versions.
  std::string choose_scheme() {
    for (const auto* kind : all_schemes()) {
      const auto read = [scheme = Scheme{.kind = kind}](const auto& version) { return scheme.parse(version.first); };
      if (!std::ranges::all_of(versions_, [&](const auto& version) { return read(version).has_value(); })) continue;
      std::ranges::sort(versions_, {}, read);
      return std::string(kind->name);
    }
    if (versions_.size() > 1) {
      guesses_.emplace_back(
          "the versions were given oldest first. They are not numbers or dates, so they cannot be sorted.");
    }
    return "list";
  }

  std::vector<openapi::Document> documents_;
  std::vector<std::pair<std::string, const openapi::Document*>> versions_;
  std::vector<std::string> guesses_;
};

}  // namespace

Draft draft_from_openapi(const std::vector<std::string>& files, const std::string& folder,
                         const std::optional<Selector>& given) {
  return Drafter(files).draft(folder, given);
}

std::string excluded_endpoints_section(const Contract& contract, const std::vector<std::string>& globs) {
  std::set<std::string> names;
  for (const auto& glob : globs) {
    const harness::Options options{.target = {.excluded = {glob}}};
    const harness::TargetInfo info(contract, options, {});
    if (info.skip_reasons.empty()) throw InputError(fmt::format("--exclude '{}' matches no endpoint", glob));
    for (const auto& [endpoint, reason] : info.skip_reasons) names.insert(endpoint->name);
  }
  std::string lines;
  for (const auto& name : names) lines += entry(scalar(name), "null", 1);
  return lines.empty() ? "" : "\n" + comment("No request is sent to these endpoints.") + block("routes", lines);
}

}  // namespace pinproof::inference
