"""Declared headers and changes to parameters, against servers that owe nothing to the mock."""

import itertools
import random

import pytest
from support import pinproof
from support.check import check, write
from support.stub import Reply, serving

ACCEPTED = "parameters/spelling-is-accepted"
EFFECT = "parameters/spelling-takes-effect"
START = """
pinproof: 1
versions: {scheme: major, supported: [1, 2, 3]}
select: [{header: V}, {default: floor}]
"""
WIDGETS = "resources: {widget: {path: /widgets, operations: [list]}}\n"
PAGED = f"""{WIDGETS}
paging: {{style: page, parameter: p, size_parameter: limit}}
changes:
  2: [{{resource: widget, rename: "query:per_page", to: size}}, {{resource: widget, rename: "query:page", to: p}}]
  3: [{{resource: widget, rename: "query:size", to: limit}}]
"""
FILTERED = f"""{WIDGETS}
routes: ["GET /widgets?state=open"]
changes: {{2: [{{route: GET /widgets, rename: "query:status", to: state}}]}}
"""
EVERY_VERB = """
headers: {Tenant-Id: acme, Protocol: 2.0.0}
routes:
  GET /report?expand=all&order=-created&zone=eu:
changes:
  2:
    - {route: GET /report, move: "query:tenant", to: "header:X-Tenant"}
    - {route: GET /report, remove: "query:legacy", was: "1"}
    - {route: GET /report, map: "query:sort", values: {newest: "-created"}}
  3:
    - {route: GET /report, rename: "header:x-tenant", to: Tenant-Id}
    - {route: GET /report, rename: "query:sort", to: order}
    - {route: GET /report, add: "query:expand"}
    - {route: GET /report, move: "header:Zone", to: "query:zone"}
"""


@pytest.fixture
def run(tmp_path):
    def run(contract, answer, *flags):
        with serving(answer) as stub:
            return check(write(tmp_path / "api.yaml", START + contract), "--url", stub.url, *flags), stub.requests

    return run


def version_of(request):
    return request.headers.get("V", "1")


def outcomes(verdict, scenario):
    return {it["subject"]: it["status"] for it in verdict.results.values() if it["scenario"] == scenario}


def reasons(verdict, scenario):
    return [it["reason"] for it in verdict.results.values() if it["scenario"] == scenario and it["status"] == "skip"]


def spellings(requests):
    """What each version was sent, apart from the headers that every request has."""
    usual = {"host", "accept", "accept-encoding", "user-agent", "v"}
    sent = {}
    for request in requests:
        headers = {f"{name.lower()}: {value}" for name, value in request.headers.items() if name.lower() not in usual}
        sent.setdefault(version_of(request), set()).add((request.target, *sorted(headers)))
    return sent


def anything(request):
    return Reply(200, {"total": 1})


def test_headers_are_merged_and_the_flag_wins(run):
    contract = """
headers: {Protocol: 2.0.0, Tenant: a, Accept: application/hal+json, Content-Type: application/hal+json}
routes:
  GET /a:
  GET /b: {headers: {protocol: 1.10, Tenant: null, Own: x}}
"""
    _, requests = run(contract, anything, "--only", "shapes/route-at-version", "-H", "Own: mine")
    names = ["Protocol", "Tenant", "Own", "Accept", "Content-Type"]
    assert {(it.path, *(", ".join(it.headers.get_all(name, [])) for name in names)) for it in requests} == {
        ("/a", "2.0.0", "a", "mine", "application/hal+json", ""),
        ("/b", "1.10", "", "mine", "application/hal+json", ""),
    }


EXPECTED_SPELLINGS = {
    "1": {("/report?sort=newest&tenant=acme&legacy=1", "protocol: 2.0.0", "zone: eu")},
    "2": {("/report?sort=-created", "protocol: 2.0.0", "x-tenant: acme", "zone: eu")},
    "3": {("/report?expand=all&order=-created&zone=eu", "protocol: 2.0.0", "tenant-id: acme")},
}


def test_each_version_is_sent_its_own_spelling(run):
    _, requests = run(EVERY_VERB, anything, "--only", "shapes/route-at-version", "--only", "resolution/default-applies")
    assert spellings(requests) == EXPECTED_SPELLINGS


def test_a_snapshot_sends_the_same_spellings(tmp_path):
    contract = write(tmp_path / "api.yaml", START + EVERY_VERB)
    with serving(anything) as stub:
        result = pinproof("snapshot", contract, "--url", stub.url, "-o", tmp_path / "snapshot.json")
    assert result.returncode == 0, result.stderr
    assert spellings(it for it in stub.requests if it.path == "/report" and version_of(it) in "123") == (
        EXPECTED_SPELLINGS
    )


def test_a_header_from_the_command_line_is_respelled_and_stays_secret(run):
    verdict, requests = run(EVERY_VERB, anything, "--only", ACCEPTED, "-H", "Tenant-Id: s3cret/tenant")
    assert {it.query["tenant"] for it in requests if version_of(it) == "1"} == {"s3cret/tenant"}
    assert "s3cret" not in str(verdict.report) + verdict.console


def test_a_scenario_of_your_own_is_sent_as_written(run, tmp_path):
    scenario = write(
        tmp_path / "own.yaml",
        """
        id: own
        steps:
          - send: {route: GET /report, version: 1, query: {order: x, sort: y}, headers: {Zone: null}}
            expect: {status: 200}
          - send: {get: "/report?expand=1", version: 2}
            expect: {status: 200}
        """,
    )
    _, requests = run(EVERY_VERB, anything, "--scenarios", scenario, "--only", "own")
    assert spellings(requests[-2:]) == {
        "1": {("/report?order=x&sort=y&tenant=acme&legacy=1", "protocol: 2.0.0")},
        "2": {("/report?expand=1", "protocol: 2.0.0", "x-tenant: acme", "zone: eu")},
    }


def paged(names, count=3):
    def answer(request):
        page, size = (request.query.get(name) for name in names.get(version_of(request), names["3"]))
        page, size = int(page or 1), int(size or 25)
        records = [{"id": f"w{number}"} for number in range(count)][(page - 1) * size : page * size]
        return Reply(200, records) if records else Reply(404, {})

    return answer


PAGING_NAMES = {"1": ("page", "per_page"), "2": ("p", "size"), "3": ("p", "limit")}


def test_a_server_that_pages_in_each_spelling_passes(run):
    verdict, _ = run(PAGED, paged(PAGING_NAMES), "--only", "parameters/spelling-*")
    assert [it["status"] for it in verdict.results.values()] == ["pass"] * 6


def test_later_pages_are_requested_in_the_old_spelling(run):
    def answer(request):
        return Reply(200, {"items": paged(PAGING_NAMES)(request).body, "total": 3})

    contract = PAGED.replace("[list]", "[list], list: /items").replace("style: page", "style: page, total: /total")
    verdict, requests = run(contract, answer, "--only", "shapes/later-pages")
    assert verdict.alarms == set()
    assert [it.target for it in requests if version_of(it) == "1" and it.query] == [
        "/widgets?per_page=1",
        "/widgets?per_page=1&page=2",
        "/widgets?per_page=1&page=3",
        "/widgets?per_page=1",
    ]


@pytest.mark.parametrize(("old_names", "name"), [(("page", "size"), "per_page"), (("p", "per_page"), "page")])
def test_an_old_paging_name_that_is_ignored_fails(run, old_names, name):
    verdict, _ = run(PAGED, paged(PAGING_NAMES | {"1": old_names}), "--only", "parameters/spelling-*")
    assert [verdict.finding(it) for it in verdict.ids("fail")] == [
        (
            f"the query parameter {name} takes effect at 1",
            "the same response as without it, although it takes effect at 2",
        )
    ]


def test_a_list_of_one_record_cannot_show_paging(run):
    verdict, _ = run(PAGED, paged(PAGING_NAMES, count=1), "--only", "parameters/spelling-*")
    assert verdict.alarms == set()
    assert set(outcomes(verdict, EFFECT).values()) == {"skip"}
    assert reasons(verdict, ACCEPTED) == ["the list may have no second page; create two records on the target"]


def filtered(is_filtering):
    def answer(request):
        ids = ["w2"] if is_filtering(request) else ["w1", "w2"]
        return Reply(200, [{"id": it, "asked": request.target} for it in ids])

    return answer


def has_own_filter(request):
    return ("status" if version_of(request) == "1" else "state") in request.query


@pytest.mark.parametrize(
    ("is_filtering", "status"),
    [
        (has_own_filter, "pass"),
        (lambda request: "state" in request.query, "fail"),
        (lambda request: "status" in request.query, "fail"),
    ],
    ids=["correct", "reads only the new name", "reads only the old name"],
)
def test_a_filter_must_select_the_same_records(run, is_filtering, status):
    verdict, _ = run(FILTERED, filtered(is_filtering), "--only", "parameters/spelling-*")
    assert [it["status"] for it in verdict.results.values()] == ["pass", status]


def test_a_parameter_that_adds_a_field_must_add_it_in_the_old_spelling(run):
    def answer(request):
        return Reply(200, [{"id": "w1", "at": next(clock)} | ({"more": 1} if "state" in request.query else {})])

    clock = itertools.count()
    verdict, _ = run(FILTERED, answer, "--only", "parameters/spelling-*")
    assert verdict.scenarios("fail") == {EFFECT}


def growing():
    count = itertools.count(1)
    return lambda request: Reply(200, [{"id": f"w{number}"} for number in reversed(range(next(count)))])


def shuffling():
    chance = random.Random(1)
    return lambda request: Reply(200, chance.sample([{"id": "w1"}, {"id": "w2"}], 2))


def alternating():
    answers = itertools.cycle([[{"id": "w1"}], [{"id": "w1"}, {"id": "w2"}]])
    return lambda request: Reply(200, next(answers))


def ignoring():
    return lambda request: Reply(200, [{"id": "w1"}, {"id": "w2"}])


def filtering_by_default_when_old():
    def answer(request):
        return Reply(200, [{"id": "w2"}] if version_of(request) == "1" or "state" in request.query else [])

    return answer


@pytest.mark.parametrize("contract", [FILTERED, PAGED], ids=["filter", "paging"])
@pytest.mark.parametrize("server", [growing, shuffling, alternating, ignoring, filtering_by_default_when_old])
def test_a_server_that_shows_no_effect_raises_no_alarm(run, contract, server):
    verdict, _ = run(contract, server(), "--only", "parameters/spelling-*")
    assert verdict.alarms == set()
    assert set(outcomes(verdict, ACCEPTED).values()) == {"pass"}


def test_a_required_header_is_demanded_under_each_name(run):
    contract = """
headers: {Tenant-Id: acme}
routes: [GET /report]
changes: {2: [{route: GET /report, rename: "header:X-Tenant", to: Tenant-Id}]}
"""

    def demanding(old_name):
        return lambda it: Reply(200 if (old_name if version_of(it) == "1" else "Tenant-Id") in it.headers else 500, {})

    verdict, _ = run(contract, demanding("X-Tenant"), "--only", "parameters", "--only", "errors/no-*")
    assert (verdict.alarms, verdict.scenarios("pass") >= {ACCEPTED, EFFECT}) == (set(), True)
    verdict, _ = run(contract, demanding("Tenant-Id"), "--only", "parameters/spelling-*")
    assert [verdict.finding(it) for it in verdict.ids("fail")] == [("success at 1 with the header X-Tenant", "500")]


def test_a_change_that_cannot_be_tested_says_how_to_enable_it(run):
    contract = """
routes: [GET /a, POST /a]
changes:
  2:
    - {route: GET /a, rename: "query:q", to: search}
    - {route: GET /a, add: "header:Mode"}
    - {route: GET /a, remove: "query:old"}
    - {route: POST /a, add: "query:dry"}
"""
    verdict, requests = run(contract, anything, "--only", ACCEPTED, "--allow-writes")
    assert reasons(verdict, ACCEPTED) == [
        "there is no value to send in the query parameter q; add ?search=VALUE to the endpoint's name under `routes`",
        "there is no value to send in the header Mode; give Mode a value under `headers`, or pass it with -H",
        "there is no value to send in the query parameter old; give the change that removes it a `was`",
        "this check sends no write; check the change with a scenario of your own",
    ]
    assert {it.method for it in requests} == {"GET"}


def test_the_changelog_shows_each_kind_of_change(tmp_path):
    rows = pinproof("changelog", write(tmp_path / "api.yaml", START + EVERY_VERB)).stdout.splitlines()
    assert [row for row in rows if row.endswith("| requests |")] == [
        "| query parameter `tenant` | header `X-Tenant` | requests |",
        "| query parameter `legacy` | removed | requests |",
        "| query parameter `sort`: `newest` | query parameter `sort`: `-created` | requests |",
        "| header `x-tenant` | header `Tenant-Id` | requests |",
        "| query parameter `sort` | query parameter `order` | requests |",
        "| absent | query parameter `expand` | requests |",
        "| header `Zone` | query parameter `zone` | requests |",
    ]
