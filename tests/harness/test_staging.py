"""How the harness behaves towards a deployment that others use too."""

import base64
import itertools
import json
import threading
import time
from dataclasses import replace
from email.utils import formatdate

import pytest
from support import pinproof, widgets
from support.check import check, write
from support.stub import Reply, serving
from support.widgets import Widgets

SECRET = "s3cr3t/with+signs"


def test_only_safe_methods_and_only_the_targets_own_ids(tmp_path):
    with serving(Widgets()) as target:
        verdict = check(widgets.contract(tmp_path), "--url", target.url + "/")
    assert verdict.alarms == set(), verdict.console
    assert {request.method for request in target.requests} == {"GET", "HEAD", "OPTIONS"}
    assert "/widgets/w-71" in {request.path for request in target.requests}
    skip = verdict.results["shapes/writes-at-version/POST-widgets/1"]
    assert (skip["status"], skip["reason"]) == (
        "skip",
        "this check writes to the target; pass --allow-writes to run it",
    )


def test_what_a_run_creates_it_deletes(tmp_path):
    api = Widgets()
    with serving(api) as target:
        verdict = check(widgets.contract(tmp_path), "--url", target.url, "--allow-writes")
    assert verdict.ids("fail", "warn", "skip", "error") == set()
    assert api.created == 11
    assert api.records == {"w-71": "Bolt"}


def test_what_could_not_be_deleted_is_not_created(tmp_path):
    contract = write(tmp_path / "api.yaml", widgets.CONTRACT.replace(", delete]", "]"))
    api = Widgets()
    with serving(api) as target:
        verdict = check(contract, "--url", target.url, "--allow-writes")
        assert api.created == 0
        assert "--disposable" in verdict.results["shapes/writes-at-version/POST-widgets/1"]["reason"]
        assert check(contract, "--url", target.url, "--allow-writes", "--disposable").ids("skip") == set()


def test_a_record_that_stays_behind_is_named(tmp_path):
    api = Widgets()
    with serving(lambda request: Reply(409, {}) if request.method == "DELETE" else api(request)) as target:
        verdict = check(widgets.contract(tmp_path), "--url", target.url, "--allow-writes")
    note = f"a record that this run created is still on the target: DELETE {target.url}/widgets/new-1 gave 409"
    assert note in verdict.report["notes"]


@pytest.mark.parametrize(
    ("auth", "carried"),
    [
        ("bearer", lambda request: request.headers["Authorization"] == f"Bearer {SECRET}"),
        ("{header: X-Token}", lambda request: request.headers["X-Token"] == SECRET),
        ("{query: token}", lambda request: request.query.get("token") == SECRET),
        (
            "basic",
            lambda request: (
                request.headers["Authorization"] == "Basic " + base64.b64encode(f"{SECRET}:".encode()).decode()
            ),
        ),
    ],
    ids=["bearer", "header", "query", "basic"],
)
def test_each_kind_of_credential_arrives_and_stays_out_of_the_report(tmp_path, auth, carried):
    api = Widgets()

    def answer(request):
        reply = api(request)
        if not carried(request):
            return replace(reply, status=401, body={})
        return replace(reply, headers=reply.headers | {"X-Debug": f"{request.target} {request.headers.items()}"})

    with serving(answer) as target:
        variables = {"PINPROOF_URL": target.url, "PINPROOF_KEY_DEFAULT": SECRET + "\n"}
        verdict = check(widgets.contract(tmp_path, f"auth: {auth}"), env=variables)
    assert (verdict.status, verdict.alarms) == (0, set()), verdict.console
    text = json.dumps(verdict.report)
    assert "$PINPROOF_KEY_DEFAULT" in text
    assert "s3cr3t" not in text
    assert base64.b64encode(b"s3cr3t").decode() not in text


def test_extra_headers_and_the_urls_password_are_sent_and_hidden(tmp_path):
    with serving(Widgets()) as target:
        url = target.url.replace("//", "//staging:hunter2hunter2@")
        verdict = check(widgets.contract(tmp_path), "--url", url, "-H", "X-Gate: open-sesame", "-H", "X-Team: qa")
    basic = "Basic " + base64.b64encode(b"staging:hunter2hunter2").decode()
    sent = {
        tuple(request.headers[name] for name in ("X-Gate", "X-Team", "Authorization")) for request in target.requests
    }
    assert sent == {("open-sesame", "qa", basic)}
    text = json.dumps(verdict.report) + verdict.console
    assert not any(secret in text for secret in ("open-sesame", "hunter2", basic[6:]))


def test_the_contracts_own_credential_may_be_given_as_a_header(tmp_path):
    api = Widgets()

    def answer(request):
        reply = api(request)
        return reply if request.headers["Authorization"] == f"Bearer {SECRET}" else replace(reply, status=401, body={})

    with serving(answer) as target:
        contract = widgets.contract(tmp_path, "auth: bearer")
        verdict = check(contract, "--url", target.url, "-H", f"Authorization: Bearer {SECRET}")
    assert verdict.alarms == set(), verdict.console
    assert "errors/key-is-required/GET-widgets" in verdict.ids("pass")


def test_nothing_follows_a_head_on_its_connection_since_a_stray_body_may(tmp_path):
    with serving(Widgets()) as target:
        check(widgets.contract(tmp_path), "--url", target.url, "--concurrency", 1, "--only", "errors")
    pairs = list(itertools.pairwise(target.requests))
    assert {a.connection == b.connection for a, b in pairs if a.method == "HEAD"} == {False}
    assert any(a.connection == b.connection for a, b in pairs)


def test_a_base_path(tmp_path):
    api = Widgets()
    with serving(
        lambda request: api(replace(request, target=request.target.removeprefix("/st%C3%A4ge/api")))
    ) as target:
        verdict = check(widgets.contract(tmp_path), "--url", target.url + "/stäge/api/")
    assert verdict.alarms == set(), verdict.console
    assert all(request.target.startswith("/st%C3%A4ge/api/") for request in target.requests)


def test_a_proxy_gets_the_requests(tmp_path):
    with serving(Widgets()) as origin, serving(Widgets()) as proxy:
        verdict = check(widgets.contract(tmp_path), "--url", origin.url, "--proxy", proxy.url)
    assert (verdict.status, origin.requests) == (0, [])
    assert all(request.target.startswith(origin.url) for request in proxy.requests)


def test_a_link_to_another_origin_gets_no_request(tmp_path):
    api = Widgets()

    def answer(request):
        reply = api(request)
        if "page" in request.query:
            return replace(reply, body=json.loads(json.dumps(reply.body).replace("w-71", "w-72")))
        return replace(reply, headers=reply.headers | {"Link": f'<{elsewhere.url}/widgets?page=2>; rel="next"'})

    with serving(Widgets()) as elsewhere, serving(answer) as target:
        verdict = check(widgets.contract(tmp_path, "paging: {style: page, link_header: true}"), "--url", target.url)
    assert "shapes/later-pages" in verdict.scenarios("pass")
    assert elsewhere.requests == []


@pytest.mark.parametrize("cap", [1, 3])
def test_concurrency_is_capped(tmp_path, cap):
    api, lock, in_flight = Widgets(), threading.Lock(), [0]

    def answer(request):
        with lock:
            in_flight.append(in_flight[-1] + 1)
        time.sleep(0.002)
        with lock:
            in_flight.append(in_flight[-1] - 1)
        return api(request)

    with serving(answer) as target:
        assert check(widgets.contract(tmp_path), "--url", target.url, "--concurrency", cap).status == 0
    assert max(in_flight) <= cap


@pytest.mark.parametrize("status", [429, 503])
def test_being_told_to_wait_changes_no_result(tmp_path, status):
    api, count = Widgets(), itertools.count(1)

    def answer(request):
        return Reply(status, b"slow down", {"Retry-After": "0"}) if next(count) in (1, 30) else api(request)

    with serving(api) as calm, serving(answer) as busy:
        direct, limited = (check(widgets.contract(tmp_path), "--url", each.url) for each in (calm, busy))
    assert limited.ids("pass") == direct.ids("pass")
    assert limited.report["requests"] == direct.report["requests"] + 2


def test_a_route_that_the_key_may_not_read_is_a_skip(tmp_path):
    api = Widgets()

    def answer(request):
        reply = api(request)
        if request.headers["Authorization"] != "Bearer narrow-key":
            return replace(reply, status=401, body={})
        return replace(reply, status=403) if request.path == "/audit" else reply

    contract = widgets.contract(tmp_path, "auth: bearer\nroutes: [GET /audit]")
    with serving(answer) as target:
        verdict = check(contract, "--url", target.url, "--key", "default=narrow-key")
    assert verdict.alarms == set(), verdict.console
    assert "gets 403 at every version" in verdict.results["resolution/every-route-at-every-version/GET-audit"]["reason"]


def test_midnight_in_mid_run_raises_no_alarm(tmp_path):
    contract = write(
        tmp_path / "api.yaml",
        """
        pinproof: 1
        versions: {scheme: date, supported: {from: 2030-01-01, to: today}}
        select: [{query: version}]
        routes: [GET /time]
        """,
    )
    midnight, count = 1893628800, itertools.count()  # 2030-01-03

    def answer(request):
        now = midnight - 1 if next(count) < 3 else midnight
        days = ["2030-01-01", "2030-01-02", "2030-01-03"][: 2 + (now == midnight)]
        status = 404 if request.path != "/time" else 200 if request.query.get("version") in days else 400
        return Reply(status, {}, {"Date": formatdate(now, usegmt=True)})

    with serving(answer) as target:
        verdict = check(contract, "--url", target.url)
    assert verdict.alarms == set(), verdict.console
    assert verdict.report["time"] == "2030-01-03T00:00:00Z"


def test_one_cause_is_one_finding_with_a_count(tmp_path):
    api = Widgets()
    with serving(lambda request: replace(api(request), headers={"Vary": "*"})) as target:
        verdict = check(widgets.contract(tmp_path), "--url", target.url)
    assert verdict.ids("fail", "warn", "error") == {"resolution/echo-on-every-response"}
    assert verdict.results["resolution/echo-on-every-response"]["count"] > 30


def test_dry_run_lists_requests_and_sends_none(tmp_path):
    with serving(Widgets()) as target:
        contract = widgets.contract(tmp_path, "auth: {query: token}")
        run = pinproof("check", contract, "--url", target.url, "--key", f"default={SECRET}", "--dry-run")
    assert (run.returncode, target.requests) == (0, [])
    assert (
        "resolution/every-route-at-every-version/GET-widgets-id\n"
        f"  GET {target.url}/widgets/{{id}}?token=PINPROOF_KEY_DEFAULT  [Api-Version: 1]\n"
        f"  GET {target.url}/widgets/{{id}}?token=PINPROOF_KEY_DEFAULT  [Api-Version: 2]\n"
    ) in run.stdout
    assert "POST" not in run.stdout
