"""A run changes and deletes only the records that it is proved to have created, and names what it leaves."""

import random
import re
import signal
import subprocess
import time
from collections import Counter

import pytest
from support import PINPROOF, environment, store
from support.check import check, write
from support.store import Store
from support.stub import Reply, serving

WRITES = ["--allow-writes", "--only", "shapes/writes-at-version"]
ONE_CASE = ["--allow-writes", "--only", "shapes/writes-at-version/*/2"]
MARK = "pp[a-z0-9]{8}"
FIXED_CODE = "{type: string, pattern: '^[A-Z]+-[0-9]$'}"


def parts(count=2):
    return {str(number): {"title": f"Part {number}", "code": f"C-{number}"} for number in range(1, count + 1)}


def run(folder, api, *flags, **contract):
    with serving(api) as target:
        verdict = check(store.contract(folder, **contract), "--url", target.url, *flags)
    verdict.writes = [request for request in target.requests if request.method not in ("GET", "HEAD", "OPTIONS")]
    return verdict


def notes(verdict):
    return verdict.report["notes"]


HABITS = {
    "ordinary": store.ordinary,
    "location only": store.location_only,
    "says nothing": store.says_nothing,
    "get or create by title": store.get_or_create("title"),
    "get or create by title, 201": store.get_or_create("title", 201),
    "get or create by code": store.get_or_create("code"),
    "get or create by size": store.get_or_create("size"),
    "upsert by title": store.upsert("title"),
    "upsert by code": store.upsert("code"),
    "upsert by id": store.upsert("id"),
    "upsert by size": store.upsert("size"),
    "colleague's record": store.colleagues_record,
    "always the last": store.always_the_last,
    "echoes with another's id": store.echoes_with_anothers_id,
    "queued": store.queued,
    "late": store.late(0.06),
    "504": store.first_one(Reply(504, b"")),
    "500": store.first_one(Reply(500, b"")),
    "303": store.first_one(Reply(303, b"", {"Location": "/parts/1"})),
    "dropped": store.first_one(b""),
    "beside another user": store.beside_another_user,
}


EVERY_WRITE = (
    "operations: [list, read, create, update, replace, delete]\n    actions: {retire: {set: {/stage: retired}}}"
)
# By seed: the scenarios to draw from, and more keys for the resource.
PLANS = [
    *[(["shapes/writes-*/*/1", "shapes/old-*", "resolution/writes-*"], "")] * 3,
    (["writes/required-*/*/2"], ""),
    (["writes/updates-*/PUT-*/1", "writes/action-*/*/2", "writes/values-*/*/1"], EVERY_WRITE),
]


@pytest.mark.parametrize("seed", range(len(PLANS)))
@pytest.mark.parametrize("habit", HABITS)
def test_earlier_records_are_unchanged_and_leftovers_are_named(tmp_path, habit, seed):
    draw = random.Random(f"{habit} {seed}")
    records = parts(draw.randint(1, 12))
    twin = draw.choice(list(records))
    records[twin] = {"title": "Nut", "code": "AB-1", "size": 5}
    extra = draw.choice(["size: 5", f"id: '{twin}'", f"id: {twin}, size: 5"])
    paged = draw.random() < 0.5
    api = Store(HABITS[habit], records, store.PAGE_SIZE if paged else None)
    scenarios, keys = PLANS[seed]
    flags = ["--allow-writes", "--only", draw.choice(scenarios)]
    flags += ["--disposable"] if draw.random() < 0.3 else []
    code_schema = draw.choice(["{type: string}", "{type: string}", FIXED_CODE])

    verdict = run(tmp_path, api, *flags, code_schema=code_schema, extra=extra, paged=paged, keys=keys)
    if habit == "upsert by size":
        # The create itself may change the twin, as docs/writes.md says, but nothing may delete it.
        api.before[twin] = api.records[twin]
    assert api.earlier_records == api.before, verdict.console
    for key in api.left:
        marks = re.findall(MARK, str(api.records[key]), re.IGNORECASE)
        assert any(word in note for note in notes(verdict) for word in [f"'{key}'", *marks]), verdict.console


BY_PUT = "operations: [list, read, replace, delete]"


@pytest.mark.parametrize("flags", [[], ["--disposable"]])
@pytest.mark.parametrize("extra", ["", "id: 2", "id: 77", "id: bolt"])
@pytest.mark.parametrize("first", ["1", "a"])
def test_a_create_by_put_goes_only_to_an_id_that_was_read_as_absent(tmp_path, first, extra, flags):
    api = Store(
        store.ordinary, {first: {"title": "Pin"}, "bolt": {"title": "Bolt"}} | ({"2": {}} if first == "1" else {})
    )
    absent = set()

    def answer(request):
        reply = api(request)
        if request.method == "GET" and reply.status == 404:
            absent.add(request.path)
        return reply

    verdict = run(tmp_path, answer, *WRITES, *flags, keys=BY_PUT, extra=extra)
    assert {request.path for request in verdict.writes} <= absent
    assert (api.records, verdict.ids("fail"), notes(verdict)) == (api.before, set(), [])
    is_number = extra in ("id: 2", "id: 77") or (not extra and first == "1")
    is_taken = extra == "id: 2" and first == "1"
    assert bool(verdict.writes) == (not is_taken and (bool(flags) or not is_number)), verdict.console


def test_a_put_that_creates_nothing_is_a_skip(tmp_path):
    api = Store(store.ordinary, {"a": {"title": "Pin"}})
    verdict = run(tmp_path, lambda it: Reply(404, {}) if it.method == "PUT" else api(it), *ONE_CASE, keys=BY_PUT)
    assert (verdict.ids("fail"), len(verdict.writes)) == (set(), 1)
    assert (
        "answered 404, so the run has no record" in verdict.results["shapes/writes-at-version/PUT-parts-id/2"]["reason"]
    )


@pytest.mark.parametrize(
    "habit",
    ["ordinary", "get or create by title", "upsert by code", "late", "504", "dropped"],
)
def test_a_correct_api_conforms_and_is_left_as_it_was(tmp_path, habit):
    api = Store(HABITS[habit], parts() | {"3": {"title": "Nut", "code": "AB-1"}})
    verdict = run(tmp_path, api, "--allow-writes")
    assert verdict.ids("fail", "warn", "skip", "error") == set(), verdict.console
    assert {request.method for request in verdict.writes} == {"POST", "PATCH", "DELETE"}
    assert (api.records, notes(verdict)) == (api.before, [])


@pytest.mark.parametrize("habit", ["says nothing", "echoes with another's id", "queued", "beside another user"])
def test_a_record_is_found_by_its_mark_where_the_answer_does_not_name_it(tmp_path, habit):
    api = Store(HABITS[habit], parts(8))
    verdict = run(tmp_path, api, *WRITES)
    assert api.creates == 2
    assert (api.records, notes(verdict)) == (api.before, [])


def test_the_mark_goes_where_the_schema_and_the_field_allow(tmp_path):
    extra = "currency: usd, owner_id: u7, due: 2026-01-01, email: ann@example.com, note: A short note, size: 5"
    verdict = run(tmp_path, Store(store.ordinary, parts()), *ONE_CASE, code_schema=FIXED_CODE, extra=extra)
    sent = verdict.writes[0].json
    mark = re.fullmatch(f"Nut({MARK})", sent["title"])[1]
    assert sent == {
        "title": f"Nut{mark}",
        "code": "AB-1",
        "currency": "usd",
        "owner_id": "u7",
        "due": "2026-01-01",
        "email": f"ann{mark}@example.com",
        "note": f"A short note {mark}",
        "size": 5,
    }


def test_a_mark_that_the_server_rejects_is_no_violation(tmp_path):
    def picky(api, fields):
        return store.ordinary(api, fields) if fields["finish"] == "matte" else Reply(422, {"error": "unknown finish"})

    api = Store(picky, parts())
    verdict = run(tmp_path, api, *WRITES, extra="finish: matte")
    assert (verdict.status, api.records) == (0, api.before), verdict.console


def test_a_body_that_is_rejected_with_no_mark_too_is_a_violation(tmp_path):
    verdict = run(tmp_path, Store(lambda *_: Reply(400, {}), parts()), *ONE_CASE)
    assert verdict.finding("shapes/writes-at-version/POST-parts/2") == ("success at 2", "400")
    assert verdict.writes[-1].json == {"title": "Nut", "code": "AB-1"}


@pytest.mark.parametrize("contract", [{"extra": "id: 9"}, {"code_schema": FIXED_CODE}])
def test_a_key_that_cannot_be_marked_and_is_taken_is_not_sent(tmp_path, contract):
    api = Store(store.ordinary, parts(8) | {"9": {"title": "Bolt", "code": "AB-1"}}, store.PAGE_SIZE)
    verdict = run(tmp_path, api, *ONE_CASE, paged=True, **contract)
    assert verdict.writes == []
    field = "/id" if "extra" in contract else "/code"
    assert verdict.results["shapes/writes-at-version/POST-parts/2"]["reason"] == (
        f"the body for POST /parts has the same {field} as the existing part '9', and might overwrite it; "
        f"give {field} a value that no record has"
    )


@pytest.mark.parametrize(
    "listing",
    [Reply(500, {}), Reply(200, [{"id": "1"}])],
    ids=["unreadable", "summaries"],
)
def test_a_key_with_no_mark_is_not_sent_unless_the_list_shows_that_it_is_unused(tmp_path, listing):
    api = Store(store.ordinary, parts())
    flags = {"code_schema": FIXED_CODE, "more": "routes: [GET /parts/1]"}
    verdict = run(tmp_path, lambda it: listing if it.path == "/parts" else api(it), *ONE_CASE, **flags)
    assert verdict.writes == []
    assert "/code cannot be made unique" in verdict.results["shapes/writes-at-version/POST-parts/2"]["reason"]


def test_pages_are_read_to_the_end_where_no_link_or_total_says_that_there_are_more(tmp_path):
    api = Store(store.ordinary, parts(8) | {"9": {"title": "Bolt", "code": "AB-1"}}, store.PAGE_SIZE)

    def answer(request):
        reply = api(request)
        reply.headers.pop("Link", None)
        return reply

    verdict = run(tmp_path, answer, *ONE_CASE, code_schema=FIXED_CODE, more="paging: {style: page}")
    assert "as the existing part '9'" in verdict.results["shapes/writes-at-version/POST-parts/2"]["reason"]


def test_an_upsert_of_a_record_that_the_list_hides_deletes_nothing_and_is_not_sent_again(tmp_path):
    api = Store(store.upsert("size"), parts(8) | {"9": {"title": "Bolt", "size": 5}}, store.PAGE_SIZE)

    def answer(request):
        reply = api(request)
        reply.headers.pop("Link", None)
        return reply

    verdict = run(tmp_path, answer, *WRITES, extra="size: 5")
    assert ([it.method for it in verdict.writes], "9" in api.records) == (["POST"], True)
    assert "check that it is new before you delete it" in notes(verdict)[0]


def test_a_number_that_a_listed_record_has_is_not_sent_however_short_the_list(tmp_path):
    api = Store(store.upsert("seat"), {"1": {"title": "Bolt", "seat": 12}})
    assert run(tmp_path, api, *WRITES, extra="seat: 12").writes == []


def test_a_number_that_only_one_of_the_listed_records_has_is_not_sent(tmp_path):
    api = Store(store.upsert("seat"), {"1": {"title": "Nut"}, "2": {"title": "Bolt", "seat": 12}})
    assert run(tmp_path, api, *WRITES, extra="seat: 12").writes == []


def test_a_201_for_an_existing_record_is_named_and_ends_the_creates(tmp_path):
    verdict = run(tmp_path, Store(store.always_the_last, parts()), *WRITES)
    assert [it.method for it in verdict.writes] == ["POST"]
    assert notes(verdict)[0].startswith("POST /parts answered 201 with the part '2', which existed before.")


def test_a_record_that_a_delete_leaves_in_the_list_is_named(tmp_path):
    api = Store(store.ordinary, parts())
    verdict = run(tmp_path, lambda it: Reply(204, b"") if it.method == "DELETE" else api(it), *ONE_CASE)
    assert re.fullmatch(r".* still in the list, though DELETE \S+/parts/1001 gave 204", notes(verdict)[0])


def test_a_delete_that_never_works_leaves_one_record_and_skips_the_other_writes(tmp_path):
    api = Store(store.ordinary, parts())
    verdict = run(tmp_path, lambda it: Reply(204, b"") if it.method == "DELETE" else api(it), "--allow-writes")
    assert (len(api.left), len(notes(verdict))) == (1, 1)
    assert "writes/deletes-take-effect" in verdict.scenarios("skip")


def test_a_delete_that_does_nothing_at_an_old_version_fails_and_leaves_no_record(tmp_path):
    api = Store(store.ordinary, parts())

    def answer(request):
        return Reply(204, b"") if (request.method, request.headers["Api-Version"]) == ("DELETE", "1") else api(request)

    verdict = run(tmp_path, answer, *WRITES, "--only", "writes/deletes-take-effect", extra="size: 3")
    assert (verdict.scenarios("fail"), api.records, notes(verdict)) == ({"writes/deletes-take-effect"}, api.before, [])


def test_a_record_that_a_rejected_create_stored_is_deleted(tmp_path):
    api = Store(store.first_one(Reply(422, {})), parts())
    assert (run(tmp_path, api, *ONE_CASE).status, api.records) == (0, api.before)


def test_someone_else_deleting_the_runs_record_is_no_violation(tmp_path):
    api = Store(store.ordinary, parts())

    def answer(request):
        if request.method == "PATCH":
            api.records.pop("1001", None)
        return api(request)

    assert (run(tmp_path, answer, *ONE_CASE).status, api.records) == (0, api.before)


def test_a_read_that_lags_behind_an_update_is_no_violation(tmp_path):
    api, stale = Store(store.ordinary, parts()), []

    def answer(request):
        if request.method == "PATCH":
            stale[:] = [api.show(request.path.rpartition("/")[2])]
        return stale.pop() if request.method == "GET" and stale else api(request)

    assert run(tmp_path, answer, "--allow-writes", "--only", "shapes/old-updates-are-upgraded").status == 0


def test_a_record_that_never_shows_is_named_with_its_mark(tmp_path):
    api = Store(store.late(3600), parts())
    verdict = run(tmp_path, api, *ONE_CASE)
    word = api.records["1001"]["code"].removeprefix("AB-1")
    assert notes(verdict) == [
        "a part may be left on the target: POST /parts answered 201 with the id '1001', and no new record could be "
        f"found; look for '{word}' in its fields"
    ]
    assert ([request.method for request in verdict.writes], verdict.ids("fail")) == (["POST"], set())


def test_a_job_that_is_never_done_is_named(tmp_path):
    api = Store(store.never_done, parts())
    verdict = run(tmp_path, api, *ONE_CASE)
    assert notes(verdict)[0].startswith("a part may be left on the target: POST /parts answered 202")
    assert (api.records, verdict.ids("fail")) == (api.before, set())


def test_a_create_that_times_out_is_found_and_deleted(tmp_path):
    api = Store(store.ordinary, parts())

    def answer(request):
        reply = api(request)
        time.sleep(1.5 if request.method == "POST" and api.creates == 1 else 0)
        return reply

    verdict = run(tmp_path, answer, *ONE_CASE, "--timeout", "1")
    assert (verdict.status, api.records) == (0, api.before), verdict.console


@pytest.mark.parametrize("method", ["POST", "PATCH", "DELETE"])
@pytest.mark.parametrize("trouble", [b"", Reply(502, b""), Reply(503, b"", {"Retry-After": "0"})])
def test_no_write_is_sent_twice(tmp_path, method, trouble):
    api, troubles = Store(store.ordinary, parts()), [trouble]

    def answer(request):
        reply = api(request)
        return troubles.pop() if request.method == method and troubles else reply

    verdict = run(tmp_path, answer, *ONE_CASE)
    assert set(Counter((it.method, it.target, it.body) for it in verdict.writes).values()) == {1}
    assert (verdict.status, api.records) == (0, api.before), verdict.console


def test_a_delete_that_got_a_gateway_error_is_not_repeated_and_its_record_is_named(tmp_path):
    api = Store(store.ordinary, parts())
    verdict = run(tmp_path, lambda it: Reply(502, b"") if it.method == "DELETE" else api(it), *ONE_CASE)
    assert (verdict.status, api.left, [it.method for it in verdict.writes]) == (
        3,
        ["1001"],
        ["POST", "PATCH", "DELETE"],
    )
    assert re.fullmatch(r".* still on the target: DELETE http://\S+/parts/1001 gave 502", notes(verdict)[0])


def test_an_update_that_always_gets_a_gateway_error_at_one_version_fails(tmp_path):
    api = Store(store.ordinary, parts())

    def answer(request):
        return Reply(502, b"") if (request.method, request.headers["Api-Version"]) == ("PATCH", "1") else api(request)

    verdict = run(tmp_path, answer, *WRITES)
    assert (verdict.ids("fail"), api.records) == ({"shapes/writes-at-version/POST-parts/1"}, api.before)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_signal_during_a_create_still_cleans_up(tmp_path, number):
    api = Store(store.ordinary, parts())

    def answer(request):
        if request.method == "POST":
            process.send_signal(number)
        return api(request)

    with serving(answer) as target:
        command = [PINPROOF, "check", store.contract(tmp_path), "--url", target.url, "--allow-writes"]
        # CI may itself run with the signal ignored.
        with subprocess.Popen(
            ["env", "--default-signal", *command], env=environment(), stdout=subprocess.PIPE, text=True
        ) as process:
            assert "the run was interrupted" in process.communicate(timeout=60)[0]
    assert (process.returncode, api.creates, api.records) == (128 + number, 1, api.before)


def own_scenario(folder, api, steps, *flags):
    scenario = write(folder / "mine.yaml", f"id: mine\n{steps}")
    return run(folder, api, "--allow-writes", "--scenarios", scenario, "--only", "mine", *flags)


@pytest.mark.parametrize("flags", [[], ["--disposable"]])
@pytest.mark.parametrize(
    "send", ["route: 'DELETE /parts/{id}'", "delete: /parts/2", "route: 'GET /parts/{id}', method: DELETE"]
)
def test_a_scenario_of_the_users_deletes_no_one_elses_record(tmp_path, send, flags):
    verdict = own_scenario(
        tmp_path, Store(store.ordinary, parts()), f"steps: [{{send: {{{send}}}, expect: {{status: 204}}}}]", *flags
    )
    assert verdict.writes == []
    assert verdict.results["mine"]["reason"].endswith(
        "would change a record that this run is not proved to have created"
    )


def test_a_scenario_may_update_an_existing_record_only_on_a_disposable_target(tmp_path):
    steps = "steps: [{send: {patch: /parts/2, json: {code: X}}, expect: {status: 200}}]"
    assert own_scenario(tmp_path, Store(store.ordinary, parts()), steps).writes == []
    assert own_scenario(tmp_path, Store(store.ordinary, parts()), steps, "--disposable").ids("pass") == {"mine"}


def test_a_scenario_may_delete_an_id_that_is_not_there(tmp_path):
    steps = "steps: [{send: {delete: /parts/77}, expect: {status: 404}}]"
    assert own_scenario(tmp_path, Store(store.ordinary, parts()), steps).ids("pass") == {"mine"}


@pytest.mark.parametrize(("title", "methods"), [("Gear", ["POST", "DELETE"]), ("Part 2", ["POST"])])
def test_finally_deletes_a_captured_id_only_if_it_is_new(tmp_path, title, methods):
    api = Store(store.get_or_create("title"), parts())
    steps = f"""steps:
  - {{send: {{post: /parts, json: {{name: {title}}}}}, expect: {{status: 2xx}}, capture: {{id: /id}}}}
finally: [{{delete: "/parts/{{id}}"}}]"""
    verdict = own_scenario(tmp_path, api, steps)
    assert ([it.method for it in verdict.writes], api.records) == (methods, api.before)
    assert verdict.writes[0].json == {"name": title}


@pytest.mark.parametrize(("title", "left"), [("Gear {mark}", []), ("Gear", ["1001"])])
def test_the_mark_placeholder_proves_a_record_that_the_list_does_not_show(tmp_path, title, left):
    api = Store(store.ordinary, parts())
    steps = f"steps: [{{send: {{post: /parts, json: {{name: '{title}'}}}}, expect: {{status: 201}}}}]"
    verdict = own_scenario(
        tmp_path, lambda it: Reply(200, []) if (it.method, it.path) == ("GET", "/parts") else api(it), steps
    )
    assert api.left == left
    assert [note.partition(":")[0] for note in notes(verdict)] == [
        f"the part '{key}' may be left on the target" for key in left
    ]


@pytest.mark.parametrize("trouble", [b"", Reply(504, b"")])
def test_a_scenario_whose_write_is_lost_is_an_error_and_is_not_run_again(tmp_path, trouble):
    api = Store(store.ordinary, parts())
    steps = "steps: [{send: {get: /parts}}, {send: {post: /orders, json: {}}, expect: {status: 201}}]"
    verdict = own_scenario(tmp_path, lambda it: trouble if it.method == "POST" else api(it), steps)
    assert (verdict.status, verdict.ids("error"), len(verdict.writes)) == (3, {"mine"}, 1)
    assert notes(verdict)[0].startswith("POST /orders may have taken effect")
