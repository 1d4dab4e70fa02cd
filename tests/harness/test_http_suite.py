"""The suite `http` against servers that owe nothing to the mock."""

import pytest
from support import pinproof
from support.check import check, write
from support.stub import Reply, serving

TODAY = {"Date": "Mon, 01 Jun 2026 12:00:00 GMT"}
DEPRECATION = "deprecation/header-is-well-formed"
SUNSET = "deprecation/sunset-is-well-formed"
TIDY = "deprecation/dates-are-tidy"
LINK = "http/links-are-well-formed"
ANNOUNCED = {"Deprecation": "@1775001600", "Sunset": "Fri, 01 Jan 2027 00:00:00 GMT"}


def check_route(headers, status=200, *flags):
    """Names that differ only in case make two lines of one header."""
    with serving(lambda _: Reply(status, {}, TODAY | headers)) as stub:
        return check("http", "--url", stub.url, "--route", "/a", *flags)


@pytest.mark.parametrize(
    ("headers", "scenario"),
    [
        ({"Deprecation": "@1775001600"}, DEPRECATION),
        ({"Deprecation": "@4102444800"}, DEPRECATION),
        ({"Deprecation": "@0"}, DEPRECATION),
        ({"Deprecation": "@-1"}, DEPRECATION),
        ({"deprecation": '@1775001600;why="renamed, again"'}, DEPRECATION),
        ({"Sunset": "Fri, 01 Jan 2027 00:00:00 GMT"}, SUNSET),
        ({"Sunset": "Thu, 31 Dec 2026 23:59:60 GMT"}, SUNSET),
        ({"Deprecation": "@1798761600", "Sunset": "Fri, 01 Jan 2027 00:00:00 GMT"}, SUNSET),
        ({"Link": '<https://example.com/policy>; rel="deprecation"; type="text/html"'}, LINK),
        ({"Link": "</b>;rel=sunset"}, LINK),
        ({"Link": '<>; REL = "Next Alternate"; crossorigin'}, LINK),
        ({"Link": '</b?x=1,2;3>; rel=next; title="a, \\"b\\"; <c>", </c>; rel=prev'}, LINK),
        ({"Link": "</b>; rel=next; title*=UTF-8'de'n%c3%a4chstes", "link": '<#c>; rel="https://example.com/r"'}, LINK),
        ({"Link": "</b>; rel=next,, </c>; rel=prev,"}, LINK),
    ],
)
def test_good_forms_pass(headers, scenario):
    verdict = check_route(headers)
    assert (verdict.status, verdict.alarms) == (0, set()), verdict.console
    assert scenario in verdict.ids("pass")


@pytest.mark.parametrize(
    ("headers", "scenario"),
    [
        ({"Deprecation": "true"}, DEPRECATION),
        ({"Deprecation": ""}, DEPRECATION),
        ({"Deprecation": "Wed, 01 Apr 2026 00:00:00 GMT"}, DEPRECATION),
        ({"Deprecation": "1775001600"}, DEPRECATION),
        ({"Deprecation": '"@1775001600"'}, DEPRECATION),
        ({"Deprecation": "@1775001600.5"}, DEPRECATION),
        ({"Deprecation": "@1775001600000"}, DEPRECATION),
        ({"Deprecation": "@1775001600", "deprecation": "@1775001600"}, DEPRECATION),
        ({"Sunset": "2027-01-01T00:00:00Z"}, SUNSET),
        ({"Sunset": "@1798761600"}, SUNSET),
        ({"Sunset": "Fri, 01 Jan 2027 00:00:00 +0000"}, SUNSET),
        ({"Sunset": "Tue, 30 Feb 2027 00:00:00 GMT"}, SUNSET),
        ({"Sunset": "Fri, 01 Jan 2027 00:00:00 GMT", "sunset": "Fri, 01 Jan 2027 00:00:00 GMT"}, SUNSET),
        ({"Deprecation": "@1798761601", "Sunset": "Fri, 01 Jan 2027 00:00:00 GMT"}, SUNSET),
        ({"Link": 'https://example.com/b; rel="next"'}, LINK),
        ({"Link": "</b>"}, LINK),
        ({"Link": '</b> rel="next"'}, LINK),
        ({"Link": '</b>, rel="next"'}, LINK),
        ({"Link": '</b>; rel="next'}, LINK),
        ({"Link": "</b>; rel=next alternate"}, LINK),
        ({"Link": '</b>; rel="next" </c>; rel="prev"'}, LINK),
        ({"Link": '</b>; rel="next"', "link": "</c>; title=other"}, LINK),
    ],
)
def test_bad_forms_fail_one_check(headers, scenario):
    verdict = check_route(headers)
    assert (verdict.status, verdict.alarms) == (1, {scenario}), verdict.console


@pytest.mark.parametrize(
    "sunset",
    [
        "Fri, 01 Jan 2027 00:00:00 UTC",
        "Sat, 01 Jan 2027 00:00:00 GMT",
        "Friday, 01-Jan-27 00:00:00 GMT",
        "Fri Jan  1 00:00:00 2027",
        "Thu, 01 Jan 2026 00:00:00 GMT",
    ],
)
def test_a_date_that_can_be_read_but_is_untidy_or_past_only_warns(sunset):
    verdict = check_route({"Sunset": sunset})
    assert (verdict.status, verdict.alarms) == (0, {TIDY})


@pytest.mark.parametrize("status", [301, 404, 410])
def test_rfc_8594_allows_any_of_these_after_the_sunset(status):
    verdict = check_route({"Sunset": "Thu, 01 Jan 2026 00:00:00 GMT", "Location": "/b"}, status)
    assert (verdict.status, verdict.alarms) == (0, set()), verdict.console


def test_sunset_within_needs_no_contract():
    verdict = check_route(ANNOUNCED, 200, "--sunset-within", "365")
    assert verdict.finding("deprecation/no-sunset-is-near")[1] == "GET /a has its sunset on 2027-01-01"


def any_api(request):
    cors = {"Access-Control-Allow-Origin": "*"}
    if request.path == "/private" and request.headers["Authorization"] != "Bearer a-secret-token":
        return Reply(401, b"", {"WWW-Authenticate": "Bearer"})
    if request.path in ("/private", "/old"):
        return Reply(200, [], TODAY | ANNOUNCED | cors)
    if request.path == "/moved":
        return Reply(308, b"", {"Location": "/elsewhere"})
    if request.path == "/gone":
        return Reply(410, b"")
    return Reply(200, b"<!doctype html><title>Any path</title>", {"Content-Type": "text/html"} | cors)


def test_an_arbitrary_api_raises_no_alarm_and_gets_only_the_requests_that_were_named():
    routes = ["/old", "/page", "/moved", "/gone", "/private"]
    with serving(any_api) as stub:
        verdict = check("http", "--url", stub.url, "--strict", "--route", *routes)
    assert (verdict.status, verdict.alarms) == (0, set()), verdict.console
    assert {(request.method, request.target) for request in stub.requests} == {("GET", route) for route in routes}
    assert sorted(verdict.results[skipped]["reason"] for skipped in verdict.ids("skip")) == [
        "GET /gone answers 410 with no Deprecation, Sunset or Link header",
        "GET /moved answers 308 with no Deprecation, Sunset or Link header",
        "GET /page answers 200 with no Deprecation, Sunset or Link header",
        "GET /private answers 401 with no Deprecation, Sunset or Link header",
    ]


def test_a_credential_goes_in_a_header():
    with serving(any_api) as stub:
        arguments = ["http", "--url", stub.url, "--route", "/private"]
        refused = pinproof("check", *arguments)
        verdict = check(*arguments, "-H", "Authorization: Bearer a-secret-token")
    assert refused.returncode == 3
    assert refused.stderr.endswith("GET /private gives 401; send a credential with -H\n")
    assert verdict.ids("pass") >= {DEPRECATION, SUNSET}
    assert "a-secret-token" not in str(verdict.report)


def test_where_no_route_sends_such_headers_nothing_is_claimed():
    verdict = check_route({})
    assert (verdict.status, verdict.report["outcome"]) == (3, "unjudged")
    assert list(verdict.results) == list(verdict.ids("skip")) == ["http/route-has-headers-to-check/GET-a"]


def test_the_example_routes_are_never_sought_on_a_real_target():
    with serving(any_api) as stub:
        run = pinproof("check", "http", "--url", stub.url)
    assert (run.returncode, stub.requests) == (2, [])
    assert run.stderr.endswith("http needs the endpoints to check; add --route PATH...\n")


def test_a_contract_that_extends_it_can_also_demand_the_headers(tmp_path):
    contract = write(
        tmp_path / "api.yaml",
        """
        pinproof: 1
        extends: http
        deprecations:
          - {route: GET /old, announced: 2026-04-01, sunset: 2027-01-01}
          - {route: GET /page, announced: 2026-04-01}
        """,
    )
    with serving(any_api) as stub:
        verdict = check(contract, "--url", stub.url)
    assert verdict.alarms == {"deprecation/header-on-every-response"}
    (evidence,) = verdict.results["deprecation/header-on-every-response"]["evidence"]
    assert evidence["request"]["url"].endswith("/page")
