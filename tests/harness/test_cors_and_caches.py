"""Preflights and cache lifetimes, against servers that owe nothing to the mock."""

import pytest
from support.check import check, write
from support.stub import Reply, serving

CONTRACT = """
pinproof: 1
versions: {scheme: major, supported: [1, 2]}
select: [{header: Shop-Version}, {default: current}]
routes: [GET /carts]
"""
PREFLIGHT = "http/preflight-needs-no-version"
VARY = "http/vary-on-cacheable-responses"
ORIGIN = "Access-Control-Allow-Origin"
METHODS = "Access-Control-Allow-Methods"
NAMES = "Access-Control-Allow-Headers"
ASKING = "https://app.example.com"


def check_shop(folder, headers, preflight, *flags, contract=CONTRACT):
    def answer(request):
        return preflight if request.method == "OPTIONS" else Reply(200, [{"id": 1}], headers)

    with serving(answer) as stub:
        return check(write(folder / "api.yaml", contract), "--url", stub.url, *flags), stub.requests


def findings(verdict):
    return [verdict.finding(name)[1] for name in verdict.ids("warn", "fail")]


def test_the_preflight_is_the_one_that_a_browser_sends(tmp_path):
    flags = ["--only", PREFLIGHT, "-H", "Authorization: Bearer a-secret-token", "-H", "Cookie: session=a-secret-id"]
    _, requests = check_shop(tmp_path, {ORIGIN: "*"}, Reply(200), *flags)
    (sent,) = [request.headers for request in requests if request.method == "OPTIONS"]
    assert (sent["Access-Control-Request-Headers"], sent["Origin"], sent["Accept"]) == ("shop-version", ASKING, "*/*")
    assert (sent["Authorization"], sent["Cookie"], sent["Shop-Version"]) == (None, None, None)


@pytest.mark.parametrize(
    ("status", "headers", "got"),
    [
        (200, {}, None),
        (200, {ORIGIN: "*", NAMES: "*", METHODS: "*"}, None),
        (200, {NAMES: "Accept,, SHOP-VERSION", METHODS: "PUT"}, None),
        (308, {"Location": "/carts/"}, "308"),
        (200, {ORIGIN: None}, f"no {ORIGIN} header"),
        (200, {ORIGIN: "null"}, f"{ORIGIN}: null"),
        (200, {ORIGIN: ASKING + "/"}, f"{ORIGIN}: https://app.example.com/"),
        (200, {ORIGIN: "https://*.example.com"}, f"{ORIGIN}: https://*.example.com"),
        (200, {ORIGIN.lower(): "*"}, f"{ORIGIN}: https://app.example.com, *"),
        (200, {METHODS: "GET PUT"}, f"{METHODS}: GET PUT"),
        (200, {NAMES: "shop-version, a b"}, f"{NAMES}: shop-version, a b"),
        (200, {NAMES: "shop-*"}, f"{NAMES}: shop-*"),
    ],
)
def test_a_preflight_is_judged_as_a_browser_judges_it(tmp_path, status, headers, got):
    preflight = Reply(status, b"", {ORIGIN: ASKING, NAMES: "shop-version"} | headers)
    verdict, _ = check_shop(tmp_path, {ORIGIN: "*"}, preflight, "--only", PREFLIGHT)
    assert (verdict.status, findings(verdict)) == (0, [got] if got else []), verdict.console
    assert PREFLIGHT in verdict.scenarios("warn" if got else "pass")


@pytest.mark.parametrize(("allowed", "status"), [("https://shop.test", "pass"), (ASKING, "warn")])
def test_a_server_with_one_fixed_origin_must_name_it_in_the_preflight(tmp_path, allowed, status):
    preflight = Reply(200, b"", {ORIGIN: allowed, NAMES: "shop-version"})
    verdict, _ = check_shop(tmp_path, {ORIGIN: "https://shop.test"}, preflight, "--only", PREFLIGHT)
    assert verdict.scenarios(status) == {PREFLIGHT}


@pytest.mark.parametrize(
    ("methods", "names", "got"),
    [
        ("GET, PATCH", "Shop-Version, Authorization", []),
        ("*", "*, authorization", []),
        ("*", "*", [f"{NAMES}: *"]),
        ("*", "authorization", [f"{NAMES}: authorization"]),
        ("patch", "*, authorization", [f"{METHODS}: patch"]),
        (None, "*, authorization", [f"no {METHODS} header"]),
    ],
)
def test_a_scenario_may_ask_for_any_method_and_headers(tmp_path, methods, names, got):
    write(
        tmp_path / "own.yaml",
        """
        id: own/browsers-can-patch
        requirement: A page can update a cart.
        for_each: {route: routes}
        steps:
          - send:
              method: OPTIONS
              headers:
                Origin: https://shop.test
                Access-Control-Request-Method: PATCH
                Access-Control-Request-Headers: authorization,shop-version
            expect: {holds: preflight}
        """,
    )
    preflight = Reply(200, b"", {ORIGIN: "https://shop.test", METHODS: methods, NAMES: names})
    verdict, _ = check_shop(tmp_path, {}, preflight, "--only", "own", contract=CONTRACT + "scenarios: [own.yaml]\n")
    assert (verdict.status, findings(verdict)) == (len(got), got), verdict.console


@pytest.mark.parametrize(
    ("cache_control", "warns"),
    [("max-age=0, s-maxage=5", True), ('no-cache="Set-Cookie"', True), ("s-maxage=0", False), ("max-age=00", False)],
)
def test_vary_is_wanted_only_where_a_cache_may_reuse_the_response(tmp_path, cache_control, warns):
    verdict, _ = check_shop(tmp_path, {"Cache-Control": cache_control}, Reply(405))
    assert (VARY in verdict.scenarios("warn")) == warns
