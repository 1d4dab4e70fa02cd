#include "inference/openapi/draft.hpp"

#include <algorithm>
#include <filesystem>
#include <set>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "contract/builtin.hpp"
#include "contract/load/load.hpp"
#include "contract/versions/schemes.hpp"
#include "formats/openapi/openapi.hpp"
#include "formats/text/pattern.hpp"
#include "formats/text/text.hpp"

namespace pinproof {
namespace {

using Descriptions = std::vector<openapi::Document>;

/// Bare where YAML reads it back as written, else as a JSON string.
std::string yaml_scalar(const std::string& text) {
  static const Pattern plain(R"(^[A-Za-z0-9_./][A-Za-z0-9_./-]*$)");
  return plain.search(text) == true && text != "null" && !text.ends_with('\n') ? text : dump_json(text);
}

/// A version in a path, and what stands before it: "/api/v" and "2".
using PathVersion = std::pair<std::string, std::string>;

/// Only those that have the same text before them.
std::set<PathVersion> versions_in_paths(const openapi::Document& description) {
  static const Pattern version_segment(R"(^(v[1-9][0-9]*(\.[0-9]+)?|[0-9]+\.[0-9]+|[0-9]{4}-[0-9]{2}(-[0-9]{2})?)$)");
  std::set<PathVersion> found;
  for (const auto& operation : description.operations) {
    const auto path = description.whole_path(operation);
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
const openapi::Parameter* version_parameter(const openapi::Document& description) {
  std::map<std::string, std::size_t> uses;
  for (const auto& operation : description.operations) {
    for (const auto& parameter : operation.parameters) {
      const bool may_select =
          (parameter.in == "header" || parameter.in == "query") && to_lower(parameter.name).ends_with("version");
      if (may_select && ++uses[parameter.name] * 2 > description.operations.size()) return &parameter;
    }
  }
  return nullptr;
}

/// The header of a built-in suite whose name the title has.
std::string likely_header(const openapi::Document& description) {
  for (const auto& suite : suite_names()) {
    if (to_lower(description.title).find(suite) == std::string::npos) continue;
    const auto contract = load_contract(suite);
    if (const auto* header = contract.selector(Selector::Kind::header)) return header->name;
  }
  return "Api-Version";
}

class Drafter {
 public:
  Drafter(Descriptions descriptions, std::string folder)
      : descriptions_(std::move(descriptions)), folder_(std::move(folder)) {}

  Draft draft(const std::optional<Selector>& told) {
    const auto selectors = choose_selectors(told);
    const auto scheme = choose_scheme();
    std::vector<std::string> supported;
    std::string files;
    for (const auto& [version, description] : versions_) {
      supported.push_back(yaml_scalar(version));
      const auto path = std::filesystem::proximate(std::filesystem::absolute(description->name),
                                                   std::filesystem::absolute(folder_.empty() ? "." : folder_));
      files += fmt::format("  {}: {}\n", supported.back(), yaml_scalar(path.generic_string()));
    }
    const auto auth = auth_line();
    std::string text =
        "# Routes, schemas, examples and deprecations are read from the files under `openapi` each time this is "
        "loaded.\n";
    for (const auto& guess : guesses_) text += fmt::format("# Guessed: {}\n", guess);
    text += fmt::format("pinproof: 1\ntitle: {}\n\nversions: {{scheme: {}, supported: [{}]}}\nselect: [{}]\n{}",
                        dump_json(descriptions_.back().title), scheme, join(supported, ", "), selectors, auth);
    text +=
        "\n# A description promises no Deprecation or Sunset header. If the API sends them, name their dialect here.\n";
    text += "lifecycle: {deprecation: none}\n\nopenapi:\n" + files;
    return {std::move(text), std::move(guesses_)};
  }

 private:
  std::string choose_selectors(const std::optional<Selector>& told) {
    const auto* parameter = version_parameter(descriptions_.back());
    const bool is_told_path = told && told->is_in_path();
    if (is_told_path || (!told && parameter == nullptr)) {
      if (const auto prefix = take_versions_from_paths()) {
        return fmt::format("{{path: {}}}", dump_json(*prefix + "{version}"));
      }
      if (is_told_path) {
        throw InputError("--select path: the descriptions' paths have no version of their own, such as /v1 and /v2");
      }
    }
    take_versions_from_info(parameter);
    std::string selector;
    if (told && told->is_negotiated()) {
      selector = fmt::format("{{media-type: application/json, parameter: {}}}", yaml_scalar(told->name));
    } else if (told || parameter != nullptr) {
      selector = fmt::format("{{{}: {}}}", told ? name_of(told->kind) : parameter->in,
                             yaml_scalar(told ? told->name : parameter->name));
    } else if (versions_.size() > 1) {
      selector = fmt::format("{{header: {}}}", likely_header(descriptions_.back()));
      guesses_.emplace_back(
          "the selector, which the descriptions do not name. --select header:NAME or query:NAME settles it.");
    } else {
      return "{default: current}";
    }
    if (parameter != nullptr && parameter->required) return selector;
    guesses_.emplace_back("that a request with no version gets the newest. If not, change `default` under `select`.");
    return selector + ", {default: current}";
  }

  /// What stands before the version, if each description has versions of its own in its paths.
  std::optional<std::string> take_versions_from_paths() {
    std::optional<std::string> before;
    for (const auto& description : descriptions_) {
      const auto found = versions_in_paths(description);
      const auto is_new = [&](const PathVersion& each) {
        return (!before || each.first == before) && !has_version(each.second);
      };
      if (found.empty() || !std::ranges::all_of(found, is_new)) {
        versions_.clear();
        return std::nullopt;
      }
      before = found.begin()->first;
      for (const auto& each : found) versions_.emplace_back(each.second, &description);
    }
    return before;
  }

  void take_versions_from_info(const openapi::Parameter* parameter) {
    const auto* listed = descriptions_.size() == 1 && parameter != nullptr && parameter->content.schema
                             ? parameter->content.schema->find("enum")
                             : nullptr;
    if (listed != nullptr && !listed->items().empty()) {
      for (const auto& value : listed->items()) versions_.emplace_back(value.text(), &descriptions_.front());
      return;
    }
    for (const auto& description : descriptions_) {
      if (has_version(description.version)) {
        throw InputError(description.version_place,
                         fmt::format("two descriptions are of version '{}'", description.version),
                         "give one file for each version");
      }
      versions_.emplace_back(description.version.empty() ? "1" : description.version, &description);
    }
  }

  bool has_version(const std::string& text) const {
    return std::ranges::any_of(versions_, [&](const auto& version) { return version.first == text; });
  }

  /// Also puts the versions in order.
  std::string choose_scheme() {
    for (const auto* kind : all_schemes()) {
      const auto read = [scheme = Scheme{.kind = kind}](const auto& version) { return scheme.parse(version.first); };
      if (!std::ranges::all_of(versions_, [&](const auto& version) { return read(version).has_value(); })) continue;
      std::ranges::sort(versions_, {}, read);
      return std::string(kind->name);
    }
    if (versions_.size() > 1) {
      guesses_.emplace_back("that the versions were given oldest first, since they are neither numbers nor dates.");
    }
    return "list";
  }

  /// The first kind of credential that an operation takes, a token rather than a password.
  std::string auth_line() const {
    std::string basic;
    for (const auto& operation : descriptions_.back().operations) {
      for (const auto& way : operation.security.alternatives) {
        if (way.empty()) continue;
        const auto& scheme = way.front().scheme;
        if (scheme.type == "apiKey" && scheme.in != "cookie") {
          return fmt::format("auth: {{{}: {}}}\n", scheme.in == "query" ? "query" : "header",
                             yaml_scalar(scheme.parameter));
        }
        if (scheme.http_scheme == "bearer" || scheme.type == "oauth2" || scheme.type == "openIdConnect") {
          return "auth: bearer\n";
        }
        if (scheme.http_scheme == "basic") basic = "auth: basic\n";
      }
    }
    return basic;
  }

  Descriptions descriptions_;
  std::string folder_;
  std::vector<std::pair<std::string, const openapi::Document*>> versions_;
  std::vector<std::string> guesses_;
};

}  // namespace

Draft draft_from_openapi(const std::vector<std::string>& files, const std::string& folder,
                         const std::optional<Selector>& told) {
  Descriptions descriptions;
  descriptions.reserve(files.size());
  for (const auto& file : files) descriptions.push_back(openapi::load_openapi(file));
  return Drafter(std::move(descriptions), folder).draft(told);
}

}  // namespace pinproof
