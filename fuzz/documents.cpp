// The input is loaded as a YAML file and as a JSON file.

#include <algorithm>
#include <string>

#include <nlohmann/json.hpp>

#include "formats/document/document.hpp"
#include "formats/text/text.hpp"
#include "fuzz/fuzz.hpp"

namespace pinproof::fuzz {
namespace {

struct Loaded {
  /// All the documents, concatenated.
  std::string json;
  std::string error;
};

void check_node(const Node& node, int depth) {
  require(depth <= max_json_depth, "nesting is limited");
  require(node.place().line > 0 && node.place().column > 0 && node.place().width > 0, "a node has a place");
  require(!find_invalid_utf8(node.text()), "text is UTF-8");
  for (const auto& item : node.items()) check_node(item, depth + 1);
  for (const auto& [key, value] : node.members()) {
    require(key.is_scalar() && node.find(key.text()) == &value, "a key is text, and is there once");
    check_node(value, depth + 1);
  }
}

Loaded load(const std::string& name, std::string_view bytes) try {
  Loaded loaded;
  for (const auto& document : parse_documents(name, std::string(bytes))) {
    check_node(document, 0);
    const auto json = dump_json(document.to_json());
    require(dump_json(parse_document("again.json", json).to_json()) == json, "a document survives as JSON");
    loaded.json += json;
  }
  return loaded;
} catch (const InputError& error) {
  const std::string message = error.what();
  require(message.starts_with(name + ":") && split(message, '\n').size() == 3, "an error shows its line");
  require(!find_invalid_utf8(message), "a message is UTF-8");
  require(std::ranges::none_of(message, [](unsigned char c) { return c < ' ' && c != '\n'; }),
          "a message has nothing that a terminal would act on");
  return {.error = message};
}

/// Compares both of our JSON parsers with the library's parser.
void check_json(std::string_view input) {
  const auto loaded = load("a.json", input);
  const auto parsed = parse_json(input);
  if (!parsed) return;
  require(*parsed == Json::parse(input), "parse_json agrees with the library");
  require(loaded.json == dump_json(*parsed) || loaded.error.find("duplicate key") != std::string::npos,
          "the loader agrees with the library");
}

void check_saved_forms(std::string_view ascii, const Loaded& plain) {
  std::string utf16 = "\xFF\xFE";
  for (const char c : ascii) utf16 += {c, '\0'};
  for (const auto& saved : {utf16, "\uFEFF" + std::string(ascii), replace_all(ascii, "\n", "\r\n")}) {
    const auto loaded = load("a.yaml", saved);
    require(loaded.json == plain.json && loaded.error.empty() == plain.error.empty(),
            "how a file is saved makes no difference");
  }
}

}  // namespace

void test_one(std::string_view input) {
  check_json(input);
  const auto plain = load("a.yaml", input);
  if (std::ranges::all_of(input, [](char c) { return c > 0 && c != '\r'; })) check_saved_forms(input, plain);
}

}  // namespace pinproof::fuzz
