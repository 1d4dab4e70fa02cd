#include "inference/writer/write.hpp"

#include <map>

#include <fmt/core.h>

#include "formats/text/text.hpp"
#include "inference/writer/serialize.hpp"
#include "inference/writer/yaml.hpp"

namespace pinproof::inference {
namespace {

/// Nothing for an empty value.
std::string entry(std::string_view key, std::string_view value, int depth = 0) {
  return value.empty() ? "" : fmt::format("{}{}: {}\n", std::string(std::size_t{2} * depth, ' '), key, value);
}

std::string block(std::string_view key, std::string_view lines) {
  return lines.empty() ? "" : fmt::format("{}:\n{}", key, lines);
}

std::string item(std::string_view value) { return fmt::format("  - {}\n", value); }

class ContractWriter {
 public:
  explicit ContractWriter(const InferenceState& state)
      : state_(state), seen_(state.observed), inherited_(state.suite != nullptr ? *state.suite : nothing_) {}

  std::string run() const {
    return comment(
               "Written by pinproof init from what a deployment answered. What it does is not always what it "
               "promises, so read this once. A fault is noted and left out, for pinproof check to report.") +
           "pinproof: 1\n" + section(Topic::suite, entry("extends", inherited_.name)) +
           section(Topic::versions, versions() + majors()) + section(Topic::select, selectors()) +
           section(Topic::echo, seen_.echo && !inherited_.echo ? entry("echo", serialize(*seen_.echo)) : "") +
           section(Topic::refuse, refusals()) + section(Topic::errors, errors()) +
           section(Topic::discovery, discovery()) + section(Topic::auth, auth()) +
           section(Topic::endpoints, endpoints()) + section(Topic::changes, changes()) +
           section(Topic::deprecations, deprecations());
  }

 private:
  std::string section(Topic topic, const std::string& lines) const {
    std::string comments;
    for (const auto& note : state_.notes) {
      if (note.topic == topic) comments += comment(note.line());
    }
    return comments.empty() && lines.empty() ? "" : "\n" + comments + lines;
  }

  std::string versions() const {
    const auto& versions = seen_.versions;
    const auto& scheme = versions.scheme;
    std::vector<std::string> spellings;
    if (scheme.v_prefix) spellings.emplace_back("v-prefix");
    if (scheme.ignore_patch) spellings.emplace_back("ignore-patch");
    if (scheme.wildcards) spellings.emplace_back("wildcards");
    const bool is_list = inherited_.versions.scheme.is_listed();
    return block("versions", entry("scheme", is_list ? "list" : std::string(scheme.kind->name), 1) +
                                 entry("supported", flow_versions(versions.supported), 1) +
                                 entry("retired", versions.retired.empty() ? "" : flow_list(versions.retired), 1) +
                                 entry("accept", spellings.empty() ? "" : "[" + join(spellings, ", ") + "]", 1) +
                                 entry("aliases", versions.aliases.empty() ? "" : "{latest: current}", 1));
  }

  std::string majors() const {
    if (inherited_.majors.empty()) return "";
    std::vector<Field> served;
    served.reserve(seen_.majors.size());
    for (const auto& major : seen_.majors) served.push_back({major.number, "{}"});
    return entry("majors", served.empty() ? "null" : flow_mapping({{"served", flow_mapping(served)}}));
  }

  std::string selectors() const {
    std::string lines;
    for (const auto& selector : seen_.selectors) lines += item(serialize(selector));
    return block("select", lines);
  }

  std::string refusals() const {
    std::string lines;
    for (const auto& [kind, promise] : seen_.errors.kinds) lines += entry(name_of(kind), serialize(promise), 1);
    return block("refuse", lines);
  }

  std::string errors() const {
    const auto& theirs = inherited_.errors;
    return block("errors", entry("code", theirs.code ? "" : serialize(seen_.errors.code), 1) +
                               entry("message", theirs.message ? "" : serialize(seen_.errors.message), 1));
  }

  std::string discovery() const {
    if (inherited_.discovery) return entry("discovery", seen_.discovery ? "" : "null");
    if (!seen_.discovery) return "";
    const auto& found = *seen_.discovery;
    const auto& endpoint = *seen_.endpoint(found.endpoint);
    return block("discovery", entry("route", scalar(found.endpoint), 1) + entry("floor", serialize(found.floor), 1) +
                                  entry("current", serialize(found.current), 1) +
                                  entry("supported", serialize(found.supported), 1) +
                                  entry("auth", seen_.auth && !endpoint.needs_key ? "false" : "", 1) +
                                  entry("versioned", endpoint.versioned ? "true" : "", 1));
  }

  std::string auth() const {
    if (!seen_.auth) {
      const bool has_pins = inherited_.pin_selector() != nullptr;
      return entry("auth", inherited_.auth ? "null" : "") + entry("keys", has_pins ? "null" : "");
    }
    const auto pin =
        seen_.keys.empty() ? "" : fmt::format("{{default: {{pin: {}}}}}", serialize(*seen_.keys.front().pin));
    return entry("auth", serialize(*seen_.auth)) + entry("keys", pin);
  }

  std::string endpoints() const {
    std::string lines;
    for (const auto& trail : state_.trails) {
      const auto details = entry("versioned", trail.versioned ? "" : "false", 2) +
                           entry("auth", seen_.auth && !trail.needs_key ? "false" : "", 2) +
                           entry("schema", trail.schema ? flow_value(*trail.schema) : "", 2);
      const auto name = scalar("GET " + trail.target);
      lines += details.empty() ? entry(name, "{}", 1) : block("  " + name, details);
    }
    return block("routes", lines);
  }

  std::string changes() const {
    std::map<Version, std::string> by_version;
    for (const auto& trail : state_.trails) {
      for (const auto& change : trail.changes) by_version[change.version] += "  " + item(serialize(change));
    }
    std::string lines;
    for (const auto& [version, items] : by_version) lines += block("  " + scalar(version.text), items);
    const bool overstates = inherited_.promises.complete_changes && !state_.has_all_changes;
    return block("changes", lines) + entry("promises", overstates ? "{complete_changes: false}" : "");
  }

  std::string deprecations() const {
    std::string lines;
    for (const auto& deprecation : seen_.deprecations) lines += item(serialize(deprecation));
    const auto lifecycle = serialize(seen_.lifecycle);
    const bool is_news = lifecycle != serialize(inherited_.lifecycle) || (state_.suite == nullptr && !lines.empty());
    return entry("lifecycle", is_news ? lifecycle : "") + block("deprecations", lines);
  }

  const Contract nothing_{};
  const InferenceState& state_;
  const Contract& seen_;
  const Contract& inherited_;
};

}  // namespace

std::string write_contract(const InferenceState& state) { return ContractWriter(state).run(); }

}  // namespace pinproof::inference
