#include <map>

#include <fmt/core.h>

#include "contract/load/sections.hpp"
#include "contract/load/values.hpp"
#include "contract/load/versions.hpp"
#include "formats/text/text.hpp"

namespace pinproof::reading {
namespace {

Auth read_auth(const Node& node) {
  if (node.is_mapping()) {
    const bool in_header = kind_of(node, "credential", {"header", "query"}, {}) == 0;
    node.allow_keys({in_header ? "header" : "query"});
    const Node& name = node.members().front().value;
    return in_header ? Auth{Auth::Kind::header, read_header_name(name)} : Auth{Auth::Kind::query, read_line(name)};
  }
  if (node.text() == "bearer") return {Auth::Kind::bearer};
  if (node.text() == "basic") return {Auth::Kind::basic};
  node.fail("this is not a way to send a key",
            "expected bearer, basic, {header: NAME} or {query: NAME}, or null for none");
}

const std::string& read_key_name(const Node& name) {
  if (to_upper(read_line(name)).find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-") != std::string::npos) {
    name.fail(fmt::format("'{}' cannot name a key", name.text()), "use letters, digits, '-' and '_'");
  }
  return name.text();
}

ApiKey read_key(const Member& member, const Contract& contract) {
  const auto& [name, details] = member;
  details.allow_keys({"pin", "secret"});
  ApiKey key{name.text()};
  const bool keys_select = contract.pin_selector() != nullptr;
  if (const Node* pin = given(details, "pin")) {
    if (!keys_select) pin->fail("nothing reads this pin", "add {key: pin} to 'select'");
    key.pin = read_version_ref(*pin, contract.versions);
  } else if (keys_select) {
    key.pin = VersionRef{VersionRef::Kind::floor};
  }
  if (const Node* secret = given(details, "secret")) {
    // A block scalar ends in a line break.
    key.secret = read_line(Node::scalar(std::string(trim(secret->as_text())), true, secret->place()));
    for (const auto& other : contract.keys) {
      if (other.secret == key.secret) {
        secret->fail(fmt::format("the key '{}' has this secret too", other.name), "give each its own");
      }
    }
  }
  return key;
}

}  // namespace

void read_keys(const Node& root, Contract& contract) {
  const Node* auth = given(root, "auth");
  const Node* keys = given(root, "keys");
  if (auth == nullptr && keys == nullptr) return;
  contract.auth = auth != nullptr ? read_auth(*auth) : Auth{};

  std::map<std::string, Place> variables;
  for (const auto& member : members_at(root, "keys")) {
    const auto [first, is_new] = variables.emplace(key_variable(read_key_name(member.key)), member.key.place());
    if (!is_new) fail_repeated(member.key, "the key of " + first->first, first->second);
    contract.keys.push_back(read_key(member, contract));
  }
  if (contract.keys.empty()) {
    contract.keys.push_back(read_key({Node::scalar("default", true, {}), Node::mapping({}, {})}, contract));
  }
  if (contract.key("default") == nullptr) {
    key_of(root, "keys").fail("no key is named 'default'", "most requests are sent with it, so give one that name");
  }
}

}  // namespace pinproof::reading
