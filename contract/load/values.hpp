#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "contract/contract.hpp"
#include "formats/json/document.hpp"
#include "formats/schema/schema.hpp"

/// Readers of the small values that several sections share. Each throws an InputError that points at the node.
namespace pinproof::reading {

/// The value of a key, or null if the key is absent or null.
const Node* given(const Node& mapping, std::string_view key);
/// The value of a key that must be there. `hint` says what to write.
const Node& required(const Node& mapping, std::string_view key, std::string_view hint);
/// The key of a member, which is where its place is.
Node key_of(const Node& mapping, std::string_view key);
/// The members of the mapping at a key; none if it is not given.
std::span<const Member> members_at(const Node& mapping, std::string_view key);
std::span<const Node> items_at(const Node& mapping, std::string_view key);
/// The index of the one of `kinds` that the mapping has as a key. `others` are the keys that may stand beside one.
std::size_t kind_of(const Node& mapping, std::string_view what, const std::vector<std::string>& kinds,
                    std::vector<std::string> others);
/// Refuses `node` as a repetition of what stands at `first`.
[[noreturn]] void fail_repeated(const Node& node, std::string_view what, const Place& first);
/// Refuses `node` if `whole` has more `things` than the limit allows.
void require_at_most(const Node& node, std::string_view whole, std::size_t count, std::string_view things,
                     std::size_t limit);

bool flag_at(const Node& mapping, std::string_view key, bool otherwise);
/// Any text, or "" if it is not given.
std::string text_at(const Node& mapping, std::string_view key);
/// Text that is not empty and may go into a header: it has no control character.
const std::string& read_line(const Node& node);
const std::string& read_header_name(const Node& node);
VersionFormat read_spelling(const Node& node, const Scheme& scheme);
/// A path or a URL as it is sent, with its spaces and accents percent-encoded. Placeholders stay.
std::string as_sent(std::string_view target);
/// The spelling of a path's start, such as "/api/v{major}", as it is sent.
VersionFormat read_prefix(const Node& node, const Scheme& scheme);
Date read_date(const Node& node);
Pointer read_pointer(const Node& node);
/// A pointer to one place, so without `*`.
Pointer read_plain_pointer(const Node& node);
std::optional<FieldLocation> location_at(const Node& mapping, std::string_view key);
int read_success_status(const Node& node);

/// Each is null if the key is not given.
SharedJson json_at(const Node& mapping, std::string_view key);
SharedJson object_at(const Node& mapping, std::string_view key);
SharedJson schema_at(const Node& mapping, std::string_view key, SchemaFiles& files);

/// A path that is relative to the file in which it is written.
std::filesystem::path read_file_path(const Node& node);

}  // namespace pinproof::reading
