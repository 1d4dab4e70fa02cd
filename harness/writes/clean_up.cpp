// The part of the Ledger that deletes the records of a case.
#include <algorithm>
#include <ranges>
#include <utility>

#include <fmt/format.h>

#include "harness/writes/ledger.hpp"

namespace pinproof::harness {

bool Ledger::is_gone(const Entry& entry) {
  if (entry.creation.is_listed()) return false;
  // After a soft delete the record can still be read.
  if (entry.deletion.is_done) return true;
  return is_not_found(entry);
}

bool Ledger::is_not_found(const Entry& entry) {
  const auto record = entry.creation.collection().read(client_, entry.creation.id());
  return record && (record->status() == 404 || record->status() == 410);
}

bool Ledger::delete_record(Entry& entry) {
  if (send_deletes(entry)) return true;
  // A DELETE may do nothing at one version only. The mark shows that the listed record is still the run's own.
  if (!entry.deletion.is_done || entry.creation.marked().words.empty()) return false;
  const auto first = std::exchange(entry.deletion, {.tried = entry.deletion.tried});
  if (send_deletes(entry)) return true;
  entry.deletion = first;
  return false;
}

bool Ledger::send_deletes(Entry& entry) {
  using namespace std::chrono_literals;
  auto& [creation, deletion, had_action] = entry;
  for (const auto& request : creation.collection().requests(Endpoint::Operation::remove, creation.id())) {
    if (deletion.is_done || deletion.is_pending) break;
    if (std::ranges::count(deletion.tried, request.intent.version) > 0) continue;
    if (!deletion.outcome.empty() && is_gone(entry)) return true;
    const auto answer = client_.send_regardless(request.request);
    deletion.note(request, answer.response ? &*answer.response : nullptr);
  }
  if (deletion.outcome.empty() || info_.options.owns_target) return deletion.is_done;
  for (auto pause = 50ms; !is_gone(entry); pause *= 2) {
    if (!(deletion.is_pending || deletion.is_done) || pause >= 1s || client_.traffic().stopped()) return false;
    client_.traffic().wait(pause, true);
  }
  return true;
}

std::string Ledger::describe_leftover(const Entry& entry) {
  const auto& [creation, deletion, had_action] = entry;
  if (creation.state() != Creation::State::ours) return creation.describe_uncertainty();
  if (deletion.is_done) return "a record that this run created is still in the list, though " + deletion.outcome;
  if (!deletion.outcome.empty()) return "a record that this run created is still on the target: " + deletion.outcome;
  return fmt::format("the {} '{}', which this run created, is still on the target: no DELETE could be sent",
                     creation.collection().resource().name, creation.id());
}

void Ledger::note_copies(const Entry& entry, std::vector<std::string>& notes) {
  if (!entry.had_action) return;
  for (const auto& id : entry.creation.find_copies()) {
    notes.push_back(
        fmt::format("the {} '{}' is left on the target: an action seems to have copied a record of this run",
                    entry.creation.collection().resource().name, id));
  }
}

std::vector<std::string> Ledger::clean_up() {
  std::vector<std::string> notes;
  for (const auto& request : open_writes_) {
    notes.push_back(request + " may have taken effect, though its response was lost; check the target");
    is_clean_ = false;
  }
  for (auto& entry : std::views::reverse(entries_)) {
    auto& creation = entry.creation;
    bool is_list_behind = false;
    try {
      creation.search_again();
      note_copies(entry, notes);
      if (creation.state() == Creation::State::nothing ||
          (creation.state() == Creation::State::ours && delete_record(entry)))
        continue;
      is_list_behind = entry.deletion.is_done && is_not_found(entry);
    } catch (const Stopped& stopped) {
      client_.traffic().stop(stopped);
    }
    notes.push_back(describe_leftover(entry));
    const bool is_probably_absent = creation.state() == Creation::State::unknown && creation.is_searchable();
    if (info_.options.disposable || is_probably_absent || is_list_behind) continue;
    is_clean_ = false;
    const auto& resource = creation.collection().resource().name;
    if (is_builtin_) {
      history_.skip_reasons[resource] = fmt::format(
          "the run could not undo an earlier create of a {} (see the notes), so it creates no more", resource);
    }
  }
  return info_.options.owns_target ? std::vector<std::string>{} : notes;
}

}  // namespace pinproof::harness
