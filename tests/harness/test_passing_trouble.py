"""Trouble that goes away is no violation and enters no file. Trouble that stays at one version is a violation."""

import itertools
import random
import socket
import time

import pytest
from support import pinproof, widgets
from support.check import check, write
from support.stub import Reply, serving
from support.widgets import Widgets

CUT_SHORT = b"HTTP/1.1 200 OK\r\nContent-Type: application/json\r\nContent-Length: 90\r\n\r\n{"
CUT_WITH_NO_LENGTH = b'HTTP/1.1 200 OK\r\nContent-Type: application/json\r\n\r\n{"id": "w-'
TROUBLES = {
    "502": Reply(502, b"Bad Gateway"),
    "503": Reply(503, b""),
    "504": Reply(504, b""),
    "reset": b"",
    "cut short": CUT_SHORT,
    "cut with no length": CUT_WITH_NO_LENGTH,
}
HTML = {"Content-Type": "text/html"}
LOGIN = Reply(200, b'<html><input type="password"></html>', HTML)


def scattered(api, trouble, share=0.1):
    draw = random.Random(7)
    return lambda request: trouble if request.method == "GET" and draw.random() < share else api(request)


def between(first, last, trouble):
    api, count = Widgets(), itertools.count()
    return lambda request: trouble if first <= next(count) <= last else api(request)


def check_widgets(folder, answer, *flags):
    with serving(answer) as target:
        return check(widgets.contract(folder), "--url", target.url, *flags)


def statuses(verdict):
    return {name: result["status"] for name, result in verdict.results.items()}


@pytest.mark.parametrize("trouble", TROUBLES)
def test_scattered_trouble_changes_no_result(tmp_path, trouble):
    troubled = check_widgets(tmp_path, scattered(Widgets(), TROUBLES[trouble]), "--allow-writes")
    assert statuses(troubled) == statuses(check_widgets(tmp_path, Widgets(), "--allow-writes"))


def test_one_note_counts_the_repeats(tmp_path):
    verdict = check_widgets(tmp_path, between(9, 11, TROUBLES["502"]), "--concurrency", 1)
    assert (verdict.status, verdict.report["notes"]) == (
        0,
        ["1 request had a temporary failure, such as a 502 or a reset, and worked when repeated (3 repeats in all)"],
    )


def test_an_outage_that_ends_just_after_the_last_repeat_is_no_violation(tmp_path):
    assert check_widgets(tmp_path, between(9, 15, TROUBLES["502"]), "--concurrency", 1).status == 0


@pytest.mark.parametrize(
    ("trouble", "path", "version"),
    [
        ("502", "/widgets", "1"),
        ("503", "/widgets/w-71", "2"),
        ("cut short", "/widgets", "2"),
        ("reset", "/widgets/w-71", "1"),
    ],
)
def test_trouble_that_stays_at_one_version_is_a_violation(tmp_path, trouble, path, version):
    api = Widgets()

    def answer(request):
        return TROUBLES[trouble] if (request.path, request.headers["Api-Version"]) == (path, version) else api(request)

    verdict = check_widgets(tmp_path, answer, "--only", "shapes/route-at-version")
    failed = f"shapes/route-at-version/GET-widgets{'' if path == '/widgets' else '-id'}/{version}"
    assert (verdict.status, verdict.ids("fail", "error")) == (1, {failed})


def test_an_oversized_first_endpoint_is_an_error_of_its_own_checks(tmp_path):
    api = Widgets()
    contract = write(
        tmp_path / "api.yaml", widgets.CONTRACT.partition("resources:")[0] + "routes: [GET /big, GET /widgets]"
    )
    with serving(lambda it: Reply(200, ["x" * 9000]) if it.path == "/big" else api(it)) as target:
        verdict = check(contract, "--url", target.url, "--max-response", 4000)
    assert "shapes/route-at-version/GET-big/1" in verdict.ids("error")
    assert "shapes/route-at-version/GET-widgets/1" in verdict.ids("pass")
    assert (verdict.status, [name for name in verdict.results if name.startswith("target/")]) == (3, [])


def run_init(answer):
    with serving(answer) as target:
        run = pinproof("init", "--url", target.url, "--route", "/widgets", "/widgets/w-71", "-o", "-")
    return run.returncode, run.stdout.replace(target.url, "URL"), run.stderr


def run_snapshot(folder, answer):
    with serving(answer) as target:
        run = pinproof("snapshot", widgets.contract(folder), "--url", target.url, "-o", "-")
    return run.returncode, run.stdout, run.stderr


def test_init_and_snapshot_write_the_same_file_through_scattered_502s(tmp_path):
    for command in (run_init, lambda answer: run_snapshot(tmp_path, answer)):
        status, text, messages = command(scattered(Widgets(), TROUBLES["502"], 0.2))
        assert (status, text) == (0, command(Widgets())[1])
        assert messages.count("worked when repeated") == 1


def test_init_writes_nothing_if_the_target_goes_down():
    status, text, messages = run_init(between(12, 10**6, TROUBLES["502"]))
    assert (status, text) == (3, "")
    assert messages.endswith("went down during the run: it answers 502\n")


def test_init_writes_nothing_if_the_api_key_expires():
    status, text, messages = run_init(between(12, 10**6, Reply(401, {})))
    assert (status, text, messages) == (3, "", "the API key stopped working during the run, so nothing was written\n")


def test_init_writes_nothing_if_a_record_is_deleted():
    api, reads = Widgets({"w-1": "Nut", "w-71": "Bolt"}), itertools.count()

    def answer(request):
        if request.path == "/widgets/w-71" and next(reads) == 2:
            del api.records["w-71"]
        return api(request)

    status, text, messages = run_init(answer)
    assert (status, text, messages.startswith("GET /widgets/w-71 succeeded at first and now returns 404")) == (
        3,
        "",
        True,
    )


def test_a_lasting_502_does_not_enter_a_snapshot(tmp_path):
    api = Widgets()
    status, text, messages = run_snapshot(
        tmp_path, lambda it: TROUBLES["502"] if (it.path, it.headers["Api-Version"]) == ("/widgets", "1") else api(it)
    )
    assert (status, text) == (3, "")
    assert "GET /widgets keeps returning 502 at 1; fix the endpoint, or skip it with --exclude" in messages


@pytest.mark.parametrize(
    "headers",
    [{"Retry-After": "0"}, {"X-RateLimit-Remaining": "0"}, {"RateLimit": '"default";r=0;t=0'}],
)
def test_a_403_that_is_a_rate_limit_is_waited_out(tmp_path, headers):
    assert check_widgets(tmp_path, between(9, 10, Reply(403, {}, headers))).status == 0


@pytest.mark.parametrize(
    "reset", [lambda: 3600, lambda: int(time.time()) + 3600, lambda: int(time.time() + 3600) * 1000]
)
def test_a_quota_that_is_spent_for_an_hour_ends_the_run(tmp_path, reset):
    spent = Reply(403, {}, {"X-Rate-Limit-Remaining": "0", "X-Rate-Limit-Reset": str(reset())})
    verdict = check_widgets(tmp_path, between(9, 10**6, spent))
    assert (verdict.status, verdict.alarms) == (3, {"target/rate-limited"})
    assert "keeps answering 403 with no quota left for 3" in verdict.results["target/rate-limited"]["reason"]


@pytest.mark.parametrize("first", [0, 20])
@pytest.mark.parametrize(
    ("page", "cause"),
    [
        (LOGIN, "200 with a login page"),
        (Reply(200, b"<h1>Down for maintenance</h1>", HTML), "200 with a maintenance page"),
        (Reply(302, b"", {"Location": "/sso/login?state=abc"}), "302, a redirect to /sso/login (a login page)"),
        (Reply(503, b"<h1>Maintenance</h1>", HTML | {"Retry-After": "3600"}), "503 with a maintenance page"),
    ],
)
def test_a_page_in_front_of_everything_is_the_one_error(tmp_path, page, cause, first):
    verdict = check_widgets(tmp_path, between(first, 10**6, page))
    (error,) = verdict.ids("fail", "warn", "error")
    assert (verdict.status, cause in verdict.results[error]["reason"]) == (3, True), verdict.console


def test_init_snapshot_and_the_http_suite_name_a_login_page(tmp_path):
    with serving(lambda _: LOGIN) as target:
        http = pinproof("check", "http", "--url", target.url, "--route", "/widgets")
    runs = [
        run_init(lambda _: LOGIN),
        run_snapshot(tmp_path, lambda _: LOGIN),
        (http.returncode, http.stdout, http.stderr),
    ]
    for status, text, messages in runs:
        assert (status, text, "GET /widgets gives 200 with a login page" in messages) == (3, "", True)


def test_html_at_one_version_is_a_violation(tmp_path):
    api = Widgets()
    assert check_widgets(tmp_path, lambda it: LOGIN if it.headers["Api-Version"] == "2" else api(it)).status == 1


@pytest.mark.parametrize("source", ["--proxy", "http_proxy", "ALL_PROXY"])
def test_a_dead_proxy_is_named_without_its_password(tmp_path, source):
    with socket.socket() as unopened, serving(Widgets()) as target:
        unopened.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{unopened.getsockname()[1]}"
        proxy = f"http://ann:hunter2@{address}"
        flags, variables = ([source, proxy], {}) if source == "--proxy" else ([], {source: proxy})
        run = pinproof("check", widgets.contract(tmp_path), "--url", target.url, *flags, env=variables)
        direct = pinproof(
            "check", "railway", "--url", f"http://{address}", *flags, env=variables | {"no_proxy": "127.0.0.1"}
        )
    assert (run.returncode, "hunter2" in run.stderr) == (3, False)
    assert f"could not connect, through the proxy {address} (from {source})" in run.stderr
    assert "proxy" not in direct.stderr


class Shared(Widgets):
    """Someone else deletes a record after it has been read so many times. The list may go on showing it."""

    def __init__(self, reads, list_lags=False):
        super().__init__({"w-1": "Bolt", "w-2": "Nut", "w-3": "Screw"})
        self.reads, self.list_lags = itertools.count(-reads), list_lags

    def act(self, request, field):
        if request.path != "/widgets/w-1" or next(self.reads) < 0:
            return super().act(request, field)
        if not self.list_lags:
            self.records.pop("w-1", None)
        return 404, {"error": "not found"}


@pytest.mark.parametrize(("reads", "list_lags"), [(0, False), (1, False), (2, False), (4, False), (2, True)])
def test_a_record_that_someone_else_deletes_is_replaced(tmp_path, reads, list_lags):
    assert statuses(check_widgets(tmp_path, Shared(reads, list_lags))) == statuses(check_widgets(tmp_path, Widgets()))


def test_the_last_record_being_deleted_is_a_skip(tmp_path):
    api = Shared(1)
    api.records = {"w-1": "Bolt"}
    verdict = check_widgets(tmp_path, api)
    assert verdict.alarms == set()
    assert "create one on the target" in verdict.results["shapes/route-at-version/GET-widgets-id/1"]["reason"]


@pytest.mark.parametrize("versions", [["1"], ["2"], ["1", "2"]])
def test_a_listed_record_that_cannot_be_read_is_a_violation(tmp_path, versions):
    api = Widgets({"w-1": "Bolt", "w-2": "Nut"})

    def answer(request):
        is_lost = request.path.startswith("/widgets/") and request.headers["Api-Version"] in versions
        return Reply(404, {}) if is_lost else api(request)

    verdict = check_widgets(tmp_path, answer, "--only", "shapes/route-at-version")
    assert verdict.ids("fail") == {f"shapes/route-at-version/GET-widgets-id/{version}" for version in versions}
