"""The nevermined suite against a server written from the provider's page, with data and a range of its own."""

import re

from support.check import check
from support.stub import Reply, serving

PERMISSIONS = "/api/v1/x402/permissions"
KEYS = ["--key", "default=key-of-the-team", "--key", "floor=key-at-the-floor"]


class Platform:
    def __init__(self, minor=1, gated=("1.1",), pin="1.1", hidden_from_floor=False, claims=None):
        self.minor, self.gated, self.hidden_from_floor = minor, list(gated), hidden_from_floor
        self.pins = {"Bearer key-of-the-team": pin, "Bearer key-at-the-floor": "1.0"}
        self.claims = claims or {}

    def __call__(self, request):
        pin = self.pins.get(request.headers["Authorization"])
        version, source = (pin, "apiKey") if pin else ("1.0", "fallback")
        if asked := ", ".join(request.headers.get_all("Nevermined-Version", [])):
            match = re.fullmatch(r"v?1\.(0|[1-9]\d*)(\.\d+)?", asked)
            if not match or int(match[1]) > self.minor:
                return Reply(400, {"code": "BCK.VERSION.0001", "message": "Unknown or unsupported API version"})
            version, source = f"1.{match[1]}", "header"
        status, body = self.act(request, pin, version, source)
        echo = {"nevermined-version": version, "nevermined-version-resolved-from": source}
        return Reply(status, body, echo | {"cache-control": "no-store"})

    def act(self, request, pin, version, source):
        permission = {"permissionHash": "0xfeed", "status": "active", "addedLastWeek": True}
        if version == "1.0":
            permission |= {"orderLimit": None, "planCost": None, "creditsPerOrder": None}
            if self.hidden_from_floor:
                del permission["addedLastWeek"]
        if version == "1.3":
            permission = {"hash": "0xfeed"}
        bodies = {
            PERMISSIONS: {"permissions": [permission], "totalCount": 1, "page": 1},
            f"{PERMISSIONS}/0xfeed": permission,
            "/api/v1/meta/versions": {
                "current": f"1.{self.minor}",
                "floor": "1.0",
                "gatedVersions": self.gated,
                "yourPinnedVersion": pin,
                "yourEffectiveVersion": version,
                "yourVersionResolvedFrom": source,
            }
            | self.claims,
        }
        if request.method != "GET" or request.path not in bodies:
            return 404, {"code": "BCK.HTTP.404", "message": "Not found"}
        return (200, bodies[request.path]) if pin else (401, {"code": "BCK.AUTH.0002", "message": "No token"})


def judge(platform):
    with serving(platform) as target:
        verdict = check("nevermined", "--url", target.url, *KEYS)
    assert {request.method for request in target.requests} <= {"GET", "HEAD", "OPTIONS"}
    return verdict


def test_a_faithful_server_raises_no_alarm():
    verdict = judge(Platform())
    assert (verdict.status, verdict.alarms) == (0, set()), verdict.console
    assert {
        "shapes/route-at-version/GET-api-v1-x402-permissions-permissionHash/1.0",
        "resolution/header-overrides-pin/floor/1.1",
        "resolution/other-spellings-are-accepted",
        "discovery/tells-the-caller/floor",
    } <= verdict.ids("pass")


def test_a_missing_key_is_a_skip_that_says_how_to_lift_it():
    result = judge(Platform()).results["resolution/pin-applies/legacy"]
    assert result["status"] == "skip"
    assert result["reason"] == "there is no secret for the API key 'legacy'; give one with --key legacy=SECRET"


def test_a_newer_deployment_is_a_note():
    verdict = judge(Platform(minor=3, gated=["1.1", "1.3"], pin="1.2"))
    assert verdict.alarms == set(), verdict.console
    assert verdict.report["notes"][:2] == [
        "the target's current version is 1.3, and the contract knows up to 1.1; shapes are not checked from 1.3 on",
        "the API key 'default' is pinned to 1.2, but the contract has 1.3",
    ]
    assert "shapes/route-at-version/GET-api-v1-x402-permissions/1.2" in verdict.ids("pass")


def test_a_version_that_changes_a_shape_must_be_listed_as_gated():
    verdict = judge(Platform(minor=3, gated=["1.1"]))
    assert "shapes/route-at-version/GET-api-v1-x402-permissions/1.3" in verdict.ids("fail")


def test_an_addition_that_the_floor_lacks_is_found_though_the_contract_never_heard_of_it():
    verdict = judge(Platform(hidden_from_floor=True))
    assert verdict.alarms == {"shapes/additions-reach-old-versions"}
    evidence = verdict.results["shapes/additions-reach-old-versions/GET-api-v1-x402-permissions"]["evidence"]
    assert evidence[0]["differences"] == ["/permissions/*/addedLastWeek is missing"]


def test_discovery_is_held_to_what_the_server_does():
    assert "discovery/tells-the-range" in judge(Platform(claims={"current": "1." + "9" * 30})).alarms
    assert "resolution/out-of-range-is-refused" in judge(Platform(minor=2, claims={"current": "1.1"})).alarms
    assert "resolution/pin-applies" in judge(Platform(claims={"yourPinnedVersion": "1.0"})).alarms


def test_versions_that_only_discovery_has_are_one_finding():
    verdict = judge(Platform(gated=["1.1", "1.3"], claims={"current": "1.3"}))
    assert verdict.ids("fail", "warn", "error") == {"discovery/tells-the-range"}
    assert verdict.results["discovery/tells-the-range"]["evidence"][0]["differences"] == [
        "/current is 1.3, which the endpoints reject",
        "/gatedVersions lists 1.3, which the endpoints reject",
    ]
    assert verdict.ids("skip") == judge(Platform()).ids("skip")


def test_such_a_version_hides_no_other_fault():
    verdict = judge(Platform(hidden_from_floor=True, claims={"current": "1.2"}))
    assert verdict.alarms == {"discovery/tells-the-range", "shapes/additions-reach-old-versions"}


def test_a_version_of_the_contract_that_is_refused_altogether_is_reported_once():
    verdict = judge(Platform(minor=0, pin="1.0", claims={"current": "1.1"}))
    assert "resolution/supported-versions-are-served/header" in verdict.ids("fail")
    assert verdict.results["shapes/route-at-version/GET-api-v1-x402-permissions/1.1"]["reason"] == (
        "the target rejects every request at 1.1, "
        "as resolution/supported-versions-are-served/header reports; fix that first"
    )
