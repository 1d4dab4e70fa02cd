#include "harness/assertions/earlier.hpp"

namespace pinproof::harness {
namespace {

void add_to_sample(std::optional<FieldSample>& sample, const Seen& seen) {
  if (!seen.response.succeeded() || !seen.json) return;
  const auto outline = outline_of(seen.json);
  if (!sample) sample = {.in_all = outline};
  for (const auto& [pointer, use] : outline) sample->in_any[pointer].types.insert(use.types.begin(), use.types.end());
  std::erase_if(sample->in_all, [&](const auto& field) {
    const auto found = outline.find(field.first);
    return found == outline.end() || found->second.types != field.second.types;
  });
}

}  // namespace

void Earlier::add(const std::string& step, const Seen& seen) {
  firsts_.try_emplace(step, seen);
  if (seen.intent.version) add_to_sample(samples_[{seen.intent.route, *seen.intent.version}], seen);
}

const Seen* Earlier::first_of(std::string_view step) const {
  const auto found = firsts_.find(step);
  return found != firsts_.end() ? &found->second : nullptr;
}

std::optional<FieldSample> Earlier::fields_at(const Version& version, const Seen& seen) const {
  const auto found = samples_.find({seen.intent.route, version});
  auto sample = found != samples_.end() ? found->second : std::nullopt;
  if (seen.intent.version == version) add_to_sample(sample, seen);
  return sample;
}

}  // namespace pinproof::harness
