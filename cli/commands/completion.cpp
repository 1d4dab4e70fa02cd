#include <algorithm>
#include <map>
#include <memory>

#include <CLI/CLI.hpp>
#include <fmt/core.h>

#include "cli/commands/commands.hpp"
#include "cli/io.hpp"
#include "cli/output.hpp"
#include "compat/policy/policy.hpp"
#include "contract/builtin.hpp"
#include "formats/text/error.hpp"
#include "formats/text/text.hpp"
#include "mockserver/faults/fault.hpp"
#include "reports/writers/writers.hpp"

namespace pinproof::cli {
namespace {

using Words = std::vector<std::string>;

/// Each script only asks the program, so none can go stale. Where it has no answer, the shell offers files.
const std::map<std::string, std::string> completion_scripts{
    {"bash", R"(_pinproof() {
  mapfile -t COMPREPLY < <("${COMP_WORDS[0]}" completion -- "${COMP_WORDS[@]:1:COMP_CWORD}")
  [[ ${COMPREPLY[0]} != *= ]] || compopt -o nospace 2>/dev/null
  return 0
}
complete -o default -F _pinproof pinproof
)"},
    {"fish",
     R"(complete -c pinproof \
  -a '(pinproof completion -- (commandline -opc)[2..] (commandline -ct | string collect -a))'
)"},
    {"zsh", R"zsh(_pinproof() {
  local -a found=(${(f)"$("$words[1]" completion -- "${(@)words[2,CURRENT]}")"})
  compadd -S '' -- ${(M)found:#*=}
  compadd -- ${found:#*=}
  _files
}
compdef _pinproof pinproof
)zsh"},
};

Words shell_names() {
  Words names;
  for (const auto& [name, script] : completion_scripts) names.push_back(name);
  return names;
}

Words values_of(const CLI::Option& option) {
  const auto name = option.get_name();
  Words values;
  if (name == "CONTRACT" || option.get_type_name() == "SUITE") return suite_names();
  if (name == "--policy") return compat::policy_names();
  if (name == "--bodies") return bodies_choices();
  if (name == "TOPIC") return list_topic_names();
  if (name == "SHELL") return shell_names();
  if (name == "--fault") {
    for (const auto& fault : mock::all_faults()) values.push_back(fault.name);
  } else if (name == "--report") {
    for (const auto& writer : reports::writers()) values.push_back(std::string(writer.format) + "=");
  }
  return values;
}

/// What may stand after the words of a subcommand.
Words candidates_after(const CLI::App& command, std::span<const std::string> words, std::string_view begun) {
  const CLI::Option* awaiting = nullptr;
  std::size_t positionals = 0;
  for (const auto& word : words) {
    const auto* flag = word.starts_with('-') ? command.get_option_no_throw(word) : nullptr;
    if (awaiting == nullptr && !word.starts_with('-')) ++positionals;
    awaiting = flag != nullptr && flag->get_items_expected_max() > 0 ? flag : nullptr;
  }
  if (awaiting != nullptr) return values_of(*awaiting);

  Words flags;
  for (const auto* option : command.get_options()) {
    if (!begun.starts_with('-') && option->get_positional() && positionals-- == 0) return values_of(*option);
    for (const auto& name : option->get_lnames()) flags.push_back("--" + name);
  }
  return begun.starts_with('-') ? flags : Words{};
}

/// The last word is the one that is being typed.
int print_candidates(const CLI::App& program, Words words) {
  if (words.empty()) words.emplace_back();
  const auto begun = words.back();
  Words candidates;
  for (const auto* command : program.get_subcommands({})) {
    if (words.size() == 1) {
      candidates.push_back(command->get_name());
    } else if (command->get_name() == words.front() && std::count(words.begin(), words.end() - 1, "--") == 0) {
      candidates = candidates_after(*command, std::span(words).subspan(1, words.size() - 2), begun);
    }
  }
  for (const auto& candidate : candidates) {
    if (candidate.starts_with(begun)) print_to(stdout, fmt::format("{}\n", candidate));
  }
  return 0;
}

}  // namespace

Run declare_completion(CLI::App& command, const TrailingCommand& trailing) {
  const auto shell = std::make_shared<std::string>();
  command.add_option("SHELL", *shell, "One of " + one_of(shell_names()))->required(!trailing);
  command.footer(
      "Examples:\n"
      "  source <(pinproof completion bash)\n"
      "  pinproof completion fish > ~/.config/fish/completions/pinproof.fish");
  return [shell, trailing, &program = *command.get_parent()] {
    if (trailing) return print_candidates(program, *trailing);
    const auto script = completion_scripts.find(*shell);
    if (script == completion_scripts.end()) {
      throw InputError(fmt::format("unknown shell '{}': {}", *shell, suggest(*shell, shell_names())));
    }
    print_to(stdout, script->second);
    return 0;
  };
}

}  // namespace pinproof::cli
