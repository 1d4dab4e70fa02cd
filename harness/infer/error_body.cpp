#include <algorithm>

#include <fmt/core.h>

#include "formats/text.hpp"
#include "formats/url.hpp"
#include "harness/infer/inquiry.hpp"
#include "harness/infer/spots.hpp"

namespace pinproof::harness::infer {
namespace {

using Replies = std::vector<const Reply*>;

/// The errors that a contract's error body would be a promise about. A gateway may answer an unknown path as it likes.
Replies errors_of_the_api(const Inquiry& inquiry) {
  auto errors = inquiry.prober.replies();
  const bool in_path = inquiry.selector()->kind == Selector::Kind::path;
  std::erase_if(errors, [&](const Reply* reply) {
    const auto& probe = reply->probe;
    const bool is_routed = !probe.is_options && std::ranges::count(inquiry.trails, probe.route, &Trail::target) > 0 &&
                           (!in_path || inquiry.version_asked(probe));
    return !reply->is_refused() || !(reply->json || is_routed);
  });
  return errors;
}

/// The place with the earliest of these names at which every error has some text.
std::optional<Spot> common_spot(const Inquiry& inquiry, const Replies& errors,
                                std::initializer_list<std::string_view> names) {
  if (errors.empty()) return std::nullopt;
  const auto places = scalars_in(inquiry, *errors.front());
  for (const auto name : names) {
    for (const auto& at : places) {
      const auto has_it = [&](const Reply* reply) { return !reply->text_at(at).value_or("").empty(); };
      if (replace_all(to_lower(at.tokens.back()), "_", "") == name && std::ranges::all_of(errors, has_it)) {
        return Spot{.pointer = at};
      }
    }
  }
  return std::nullopt;
}

std::optional<std::string> common_code(const Inquiry& inquiry, const Replies& refusals) {
  const auto& spot = inquiry.seen.errors.code;
  const auto code = spot ? refusals.front()->text_at(spot->pointer) : std::nullopt;
  const auto has_it = [&](const Reply* reply) { return reply->text_at(spot->pointer) == code; };
  const bool is_common =
      code && !trim(*code).empty() && inquiry.may_quote(*code) && std::ranges::all_of(refusals, has_it);
  return is_common ? code : std::nullopt;
}

void note_refusal(Inquiry& inquiry, ErrorKind kind, const Replies& refusals) {
  const auto& first = *refusals.front();
  const auto subject = fmt::format("{} {} version", kind == ErrorKind::unsupported ? "an" : "a", name_of(kind));
  auto& promise = inquiry.seen.errors.kinds[kind];
  if (promise.unspecified) return;
  if (std::ranges::count(refusals, first.status(), &Reply::status) != std::ssize(refusals)) {
    return inquiry.saw(Topic::refuse, subject + " gets one 4xx or another");
  }
  promise.status = first.status();
  promise.code = common_code(inquiry, refusals);
  inquiry.saw(Topic::refuse, fmt::format("{} gets {}{}", subject, first.status(),
                                         promise.code ? " with the code " + *promise.code : ""));
  if (kind != ErrorKind::unsupported) return;
  const auto spots = range_spots_in(inquiry, first);
  const auto always_told = [&](const std::optional<Spot>& spot) {
    const auto tells_it = [&](const Reply* it) { return it->text_at(spot->pointer) == first.text_at(spot->pointer); };
    return spot && std::ranges::all_of(refusals, tells_it) ? spot : std::nullopt;
  };
  promise.floor = always_told(spots.floor);
  promise.current = always_told(spots.current);
}

}  // namespace

void provoke_errors(Inquiry& inquiry) {
  const auto good = inquiry.best_answer(inquiry.current().text).probe.route;
  auto probe = inquiry.probe(good, inquiry.current().text);
  probe.is_options = true;
  inquiry.prober.send(probe);

  // Beside the route, and beside its parent if the route may end in an id.
  auto path = path_of(good);
  const bool may_end_in_id = path.find_first_of("0123456789", path.rfind('/')) != std::string_view::npos;
  for (int level = may_end_in_id ? 2 : 1; level > 0; --level) {
    path = path.substr(0, path.rfind('/'));
    inquiry.ask(fmt::format("{}/pinproof-no-such-route", path), inquiry.current().text);
  }

  const auto keyed = std::ranges::find_if(inquiry.trails, &Trail::needs_key);
  if (keyed == inquiry.trails.end()) return;
  probe = inquiry.probe(keyed->target, inquiry.current().text);
  probe.credential = Probe::Credential::invalid;
  if (inquiry.prober.send(probe).succeeded()) inquiry.fault(Topic::auth, keyed->name() + " takes a made-up key");
}

void find_error_body(Inquiry& inquiry) {
  const auto errors = errors_of_the_api(inquiry);
  auto& seen = inquiry.seen.errors;
  seen.code = common_spot(inquiry, errors, {"code", "errorcode", "type"});
  seen.message = common_spot(inquiry, errors, {"message", "detail", "errordescription", "error", "errors", "title"});
  if (seen.code) inquiry.saw(Topic::errors, "each error has a code at " + seen.code->text());
  if (seen.message) inquiry.saw(Topic::errors, "each error has a message at " + seen.message->text());
  for (const auto& [kind, refusals] : inquiry.refusals) note_refusal(inquiry, kind, refusals);
}

}  // namespace pinproof::harness::infer
