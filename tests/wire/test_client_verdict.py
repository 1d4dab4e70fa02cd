import pytest
from support.control import control, set_clock

PERMISSIONS = "/api/v1/x402/permissions"
MINORS = """
versions: {scheme: major.minor, supported: {from: 1.0, to: 1.10}}
select: [{header: V}]
discovery: {route: GET /versions, supported: /all}
resources:
  widget: {path: /widgets, request_schema: {required: [title], properties: {title: {type: string}}}}
changes: {1.10: [{resource: widget, rename: /name, to: title}]}
"""


def findings(mock):
    """What was found wrong, by check. A verdict that judged nothing would prove nothing."""
    results = control(mock, "GET", "verdict")["results"]
    assert results
    return {
        result["scenario"].removeprefix("client/"): (result["status"], result["evidence"][0]["got"])
        for result in results
        if result["status"] != "pass"
    }


def test_a_correct_client_raises_no_alarm(serve):
    mock = serve("nevermined")
    headers = mock.bearer() | {"Nevermined-Version": "1.1", "X-Sdk-Version": "1.0"}
    mock.get("/api/v1/meta/versions", mock.bearer())
    mock.request("OPTIONS", PERMISSIONS, {"Origin": "http://localhost", "Access-Control-Request-Method": "GET"})
    for version in ("1.0", "v1.1"):
        for page in (1, 2, 3):
            mock.get(f"{PERMISSIONS}?offset=1&page={page}&version=1.0", headers | {"Nevermined-Version": version})
    mock.request("POST", "/api/v1/protocol/plans", headers, {"creditsConfig": {"onchainMirror": True}})
    both_names = {"creditsConfig": {"onchainMirror": True, "proofRequired": True}}
    mock.request("POST", "/api/v1/protocol/agents/plans", headers, {"plan": both_names})
    mock.request("POST", "/api/v1/protocol/plans", headers, {"creditsConfig": "a plain mistake"})
    mock.get(f"{PERMISSIONS}/unknown", headers)
    mock.get("/favicon.ico")
    assert findings(mock) == {}


def test_the_one_call_without_a_version_is_named(serve):
    mock = serve("nevermined")
    mock.get(PERMISSIONS, mock.bearer() | {"Nevermined-Version": "1.0"})
    for _ in range(5):
        mock.get(f"{PERMISSIONS}/0x9f2c41d7", mock.bearer())
    assert findings(mock) == {"sends-version": ("fail", "none, so the API key's pin gave 1.1")}
    (failed,) = [result for result in control(mock, "GET", "verdict")["results"] if result["status"] == "fail"]
    assert (failed["id"], failed["count"]) == (f"client/sends-version/GET {PERMISSIONS}/{{permissionHash}}", 5)
    control(mock, "POST", "reset")
    assert control(mock, "GET", "verdict")["results"] == []


@pytest.mark.parametrize(
    ("suite", "target", "headers", "place"),
    [
        ("nevermined", f"{PERMISSIONS}?version=1.0", {}, "the query parameter version"),
        ("nevermined", PERMISSIONS, {"X-API-Version": "1.0"}, "the header X-API-Version"),
        ("nevermined", PERMISSIONS, {"Accept": "application/json; version=1.0"}, "the parameter version of Accept"),
        ("ibm-cloud", "/v1/keys", {"Version": "2021-06-01"}, "the header Version"),
        ("layers", "/v1/whoami", {"X-Layers-Api-Version": "v2"}, "the header X-Layers-Api-Version"),
        (
            "openstack",
            "/traits",
            {"OpenStack-API-Version": "1.20"},
            "the header OpenStack-API-Version, without the service's name",
        ),
    ],
)
def test_a_version_in_the_wrong_place(serve, suite, target, headers, place):
    mock = serve(suite)
    mock.get(target, headers)
    assert findings(mock)["version-in-its-place"] == ("fail", f"a version in {place}, which selects nothing")


def test_a_version_that_is_lost_while_paging(serve):
    mock = serve("layers")
    cursor = mock.get("/v2/content?limit=1", mock.bearer()).json["nextCursor"]
    mock.get(f"/v1/content?limit=1&cursor={cursor}", mock.bearer())
    assert findings(mock) == {"keeps-version-while-paging": ("fail", "1")}

    mock = serve("nevermined")
    mock.get(f"{PERMISSIONS}?offset=1", mock.bearer() | {"Nevermined-Version": "1.1"})
    mock.get(f"{PERMISSIONS}?offset=1&page=2", mock.bearer())
    assert findings(mock)["keeps-version-while-paging"] == ("fail", "no version")


def test_todays_date_is_a_fault_unless_it_is_plainly_fixed(serve):
    mock = serve("ibm-cloud", "--now", "2021-06-01")
    mock.get("/v1/keys?version=2021-06-01", mock.bearer())
    mock.get("/v1/keys?version=2020-05-05", mock.bearer())
    set_clock(mock, "2020-05-05")
    mock.get("/v1/keys?version=2020-05-05", mock.bearer())
    assert findings(mock) == {}
    set_clock(mock, "2024-02-02")
    mock.get("/v1/keys?version=2024-02-02", mock.bearer())
    assert findings(mock) == {"sends-fixed-date": ("fail", "2024-02-02, which is today")}


def test_a_deprecated_or_removed_route(serve):
    mock = serve("layers", "--now", "2026-09-01")
    mock.get("/v1/templates", mock.bearer())
    mock.get("/v1/drafts", mock.bearer())
    assert findings(mock) == {
        "avoids-deprecated": ("fail", "a call to a deprecated endpoint, whose sunset is 2036-01-01"),
        "avoids-removed": ("fail", "This endpoint was removed on 2026-08-01. Use /v2/drafts instead."),
    }


def test_a_retired_version_fails_and_an_unknown_one_warns(serve):
    mock = serve("railway")
    mock.get("/v1/trains")
    mock.get("/v9/trains")
    assert {check: status for check, (status, _) in findings(mock).items()} == {
        "avoids-removed": "fail",
        "sends-served-version": "warn",
    }


@pytest.mark.parametrize(
    ("date", "fields", "shape"),
    [
        ("2019-01-01", {"type": "rsa"}, "2021-06-01"),
        ("2020-01-01", {"zone_name": "a"}, "2019-11-18"),
        ("2020-01-01", {"length": 256}, "2021-06-01"),
        ("2022-01-01", {"length": "256"}, "2019-11-19"),
    ],
)
def test_a_body_in_the_shape_of_another_version(serve, date, fields, shape):
    mock = serve("ibm-cloud")
    mock.request("POST", f"/v1/keys?version={date}", mock.bearer(), {"name": "a"} | fields)
    assert findings(mock) == {"sends-own-shape": ("fail", f"the shape of {shape}")}


def test_a_body_shows_that_1_10_was_ordered_before_1_9(serve):
    mock = serve(MINORS)
    mock.request("POST", "/widgets", {"V": "1.9"}, {"name": "Bolt"})
    assert findings(mock) == {}
    mock.request("POST", "/widgets", {"V": "1.9"}, {"title": "Bolt"})
    assert findings(mock)["orders-versions"] == ("fail", "a body at 1.9 that is shaped as if 1.10 came first")


@pytest.mark.parametrize(("pinned", "expected"), [({"V": "1.9"}, []), ({}, ["picks-newest-by-number"])])
def test_taking_the_last_as_text_from_discovery_warns_unless_it_was_pinned(serve, pinned, expected):
    mock = serve(MINORS)
    mock.get("/widgets", {"V": max(mock.get("/versions", pinned).json["all"])})
    assert list(findings(mock)) == expected
