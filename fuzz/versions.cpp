// The input is a few spellings with a space between them, and is read under every scheme.

#include <algorithm>
#include <vector>

#include "contract/versions/schemes.hpp"
#include "formats/text/text.hpp"
#include "fuzz/fuzz.hpp"

namespace pinproof::fuzz {
namespace {

/// The order that the digits alone give: the longer number is the greater.
bool is_spelled_lower(const Scheme& scheme, const Version& a, const Version& b) {
  if (scheme.is_daily()) return a.text < b.text;
  if (scheme.is_listed()) {
    return std::ranges::find(scheme.names, a.text) < std::ranges::find(scheme.names, b.text);
  }
  const auto by_length = [](std::string_view digits) { return std::pair(digits.size(), digits); };
  return std::ranges::lexicographical_compare(split(a.text, '.'), split(b.text, '.'), {}, by_length, by_length);
}

/// Numbers too large to hold all rank alike.
bool is_exact(const Version& version) { return std::ranges::count(version.rank, INT64_MAX) == 0; }

void check_spelling(const Scheme& scheme, std::string_view written, const Version& version) {
  const auto again = Scheme{.kind = scheme.kind, .names = scheme.names}.parse(version.text);
  require(again == version && again->text == version.text, "the canonical spelling needs no leniency");
  require(scheme.v_prefix || written == version.text, "without leniency a version has one spelling");
  if (scheme.parts() == 0 || !is_exact(version)) return;
  const auto [major, minor, patch] = version.rank;
  require(scheme.numbered(major, minor, patch).text == version.text, "its numbers spell it");
}

void check_order(const Scheme& scheme, std::vector<Version> versions) {
  for (const auto& a : versions) {
    for (const auto& b : versions) {
      require((a < b) == is_spelled_lower(scheme, a, b), "versions are ordered number by number");
      require((a == b) == (a.text == b.text), "equal versions are spelled alike");
    }
  }
  std::ranges::sort(versions);
  versions.erase(std::unique(versions.begin(), versions.end()), versions.end());
  const VersionSet set{.listed = versions};
  std::optional<Version> previous;
  for (const auto& version : versions) {
    require(set.contains(version, {}) && set.before(version, {}) == previous, "a set knows each member's place");
    previous = version;
  }
}

}  // namespace

void test_one(std::string_view input) {
  constexpr std::size_t most_versions = 6;
  auto spellings = split(input, ' ');
  spellings.resize(std::min(spellings.size(), most_versions));
  for (const auto* kind : all_schemes()) {
    for (const bool lenient : {false, true}) {
      const Scheme scheme{.kind = kind, .v_prefix = lenient, .ignore_patch = lenient, .names = {"beta", "v1", "ga"}};
      std::vector<Version> versions;
      for (const auto written : spellings) {
        const auto version = scheme.parse(written);
        if (version) check_spelling(scheme, written, *version);
        if (version && is_exact(*version)) versions.push_back(*version);
      }
      check_order(scheme, std::move(versions));
    }
  }
}

}  // namespace pinproof::fuzz
