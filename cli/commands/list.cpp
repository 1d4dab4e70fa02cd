#include <algorithm>
#include <memory>
#include <string>
#include <vector>

#include <CLI/CLI.hpp>
#include <fmt/core.h>

#include "cli/commands/commands.hpp"
#include "cli/io.hpp"
#include "compat/policy/policy.hpp"
#include "compat/policy/rules.hpp"
#include "contract/builtin.hpp"
#include "contract/load/load.hpp"
#include "formats/text/text.hpp"
#include "harness/harness.hpp"
#include "mockserver/faults/fault.hpp"

namespace pinproof::cli {
namespace {

struct ListRow {
  std::string name;
  std::string summary;
};

std::vector<ListRow> list_suites() {
  std::vector<ListRow> rows;
  for (const auto& name : suite_names()) rows.push_back({name, load_contract(name).title});
  return rows;
}

std::vector<ListRow> list_scenarios() {
  std::vector<ListRow> rows;
  for (const auto& scenario : harness::builtin_scenarios()) rows.push_back({scenario.id, scenario.requirement});
  return rows;
}

std::vector<ListRow> list_faults() {
  std::vector<ListRow> rows;
  for (const auto& fault : mock::all_faults()) rows.push_back({fault.name, fault.summary});
  return rows;
}

std::vector<ListRow> list_faults_of(const Contract& contract) {
  std::vector<ListRow> rows;
  for (const auto& fault : mock::all_faults()) {
    if (fault.applies(contract)) rows.push_back({fault.name, fault.summary});
  }
  return rows;
}

/// Each with its class under the default policy.
std::vector<ListRow> list_rules() {
  const auto policy = compat::load_policy(std::string(compat::default_policy));
  std::vector<ListRow> rows;
  for (const auto& rule : compat::rules()) {
    const auto compatibility = policy.clause_for(rule.id, {}).compatibility;
    rows.push_back({rule.id, fmt::format("{:10}  {}", name_of(compatibility), rule.summary)});
  }
  return rows;
}

struct ListTopic {
  std::string name;
  std::vector<ListRow> (*rows)();
  /// Null if the topic is the same for every contract.
  std::vector<ListRow> (*rows_of)(const Contract&) = nullptr;
};

const std::vector<ListTopic> list_topics{
    {"suites", list_suites},
    {"scenarios", list_scenarios},
    {"faults", list_faults, list_faults_of},
    {"rules", list_rules},
};

int run_list(const std::string& name, const std::string& contract) {
  const auto topic = std::ranges::find(list_topics, name, &ListTopic::name);
  if (topic == list_topics.end()) {
    throw InputError(fmt::format("unknown topic '{}': {}", name, suggest(name, list_topic_names())));
  }
  if (!contract.empty() && topic->rows_of == nullptr) throw InputError(fmt::format("list {} takes no contract", name));
  const auto rows = contract.empty() ? topic->rows() : topic->rows_of(load_contract(contract));
  std::size_t width = 0;
  for (const auto& row : rows) width = std::max(width, row.name.size());
  for (const auto& row : rows) print_to(stdout, fmt::format("{:{}}  {}\n", row.name, width, row.summary));
  return 0;
}

}  // namespace

std::vector<std::string> list_topic_names() {
  std::vector<std::string> names;
  names.reserve(list_topics.size());
  for (const auto& topic : list_topics) names.push_back(topic.name);
  return names;
}

Run declare_list(CLI::App& command) {
  const auto topic = std::make_shared<std::string>();
  command.add_option("TOPIC", *topic, "What to list: " + one_of(list_topic_names()))->required();
  const auto contract = std::make_shared<std::string>();
  command.add_option("CONTRACT", *contract, "With faults: just those that apply to this suite or file");
  command.footer("Examples:\n  pinproof list suites\n  pinproof list faults layers");
  return [topic, contract] { return run_list(*topic, *contract); };
}

}  // namespace pinproof::cli
