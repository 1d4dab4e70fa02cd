"""`pinproof diff`: the bump, deprecations, the reports and bad input."""

import json
import random
import re

import pytest
from support import ROOT, pinproof
from support.descriptions import INTEGER, STRING, answers, api, content, diff, run_diff, thing
from support.reports import FORMATS

OLD_BODY = thing(a=STRING)
BODIES = {"nothing": OLD_BODY, "addition": thing(a=STRING, b=STRING), "break": thing()}


@pytest.mark.parametrize(
    ("policy", "change", "old", "new", "url", "status"),
    [
        ("default", "break", "1.0.0", "1.1.0", "v1", "fail"),
        ("default", "break", "1.0.0", "2.0.0", "v1", "pass"),
        ("default", "break", "2.0.0", "1.0.0", "v1", "fail"),
        ("default", "break", "2022-08-01", "2022-11-15", "v1", "pass"),
        ("default", "break", "latest", "latest", "v1", "fail"),
        ("default", "addition", "1.0.0", "1.0.1", "v1", "warn"),
        ("default", "addition", "v1", "v1", "v1", "skip"),
        ("netilion", "nothing", "01.00.00", "01.00.01", "v1", "pass"),
        ("netilion", "addition", "01.00.00", "01.00.01", "v1", "fail"),
        ("netilion", "addition", "01.00.00", "01.01.00", "v1", "pass"),
        ("netilion", "addition", "01.00.00", "02.00.00", "v1", "fail"),
        ("netilion", "break", "01.00.00", "01.01.00", "v2", "fail"),
        ("netilion", "break", "01.00.00", "02.00.00", "v1", "fail"),
        ("netilion", "break", "01.00.00", "02.00.00", "v3", "fail"),
        ("netilion", "break", "01.00.00", "02.00.00", "v2", "pass"),
        ("railway", "addition", "1.9", "1.9", "v1", "fail"),
        ("railway", "addition", "1.9", "1.10", "v1", "pass"),
        ("railway", "break", "1.9", "2.0", "v1", "fail"),
        ("railway", "break", "1.9", "2.0", "v2", "pass"),
        ("layers", "addition", "v1", "v1", "v1", "pass"),
        ("layers", "break", "v1", "v1", "v1", "fail"),
        ("layers", "break", "v1", "v2", "v2", "pass"),
        ("nevermined", "addition", "1.0.0", "1.0.7", "v1", "fail"),
        ("nevermined", "break", "1.0.0", "1.0.7", "v1", "fail"),
        ("nevermined", "break", "1.0", "1.1", "v1", "pass"),
        ("ibm-cloud", "addition", "2021-06-01", "2021-06-01", "v1", "pass"),
        ("ibm-cloud", "break", "2021-06-01", "2021-06-01", "v1", "fail"),
        ("ibm-cloud", "break", "2021-06-01", "2021-06-02", "v1", "pass"),
        ("ibm-cloud", "break", "1.4.2", "2.0.0", "v1", "fail"),
        ("ibm-cloud", "break", "1.4.2", "2.0.0", "v2", "pass"),
        ("openstack", "addition", "1.39", "1.39", "v1", "fail"),
        ("openstack", "break", "1.39", "1.40", "v1", "pass"),
    ],
)
def test_the_bump_must_fit(policy, change, old, new, url, status, tmp_path):
    before = answers(OLD_BODY, version=old)
    after = answers(BODIES[change], version=new, path=f"/{url}/things")
    report = diff(tmp_path, before, after, "--policy", policy)
    assert (report["bump"]["status"], report["exit"]) == (status, int(status == "fail"))


def test_a_new_major_beside_the_old_does_not_cover_a_break_in_the_old(tmp_path):
    def both(v1_body):
        new = answers(thing(), version="2.0.0", path="/v2/things")
        return new | {"paths": new["paths"] | answers(v1_body)["paths"]}

    assert diff(tmp_path, answers(OLD_BODY), both(OLD_BODY), "--policy", "layers")["exit"] == 0
    assert diff(tmp_path, answers(OLD_BODY), both(thing()), "--policy", "layers")["bump"]["evidence"] == [
        {
            "expected": "a new major with a URL of its own, for 1 breaking change",
            "got": "a new major, but the breaking changes are at the old URL",
        }
    ]


def test_a_covered_break_is_still_shown_and_fails_only_a_strict_run(tmp_path):
    pair = answers(OLD_BODY), answers(thing())
    report = diff(tmp_path, *pair, "--old-version", "v4", "--new-version", "v5")
    assert (report["verdict"], report["exit"], report["changes"][0]["status"]) == ("breaking", 0, "warn")
    assert diff(tmp_path, *pair, "--new-version", "2", "--strict")["exit"] == 1


def test_a_version_from_a_flag_is_placed_in_the_new_description(tmp_path):
    assert diff(tmp_path, api(), api(), "--new-version", "2")["bump"]["location"]["file"] == "new.json"


def test_renaming_a_path_parameter_needs_no_bump(tmp_path):
    report = diff(tmp_path, api(path="/v1/{id}"), api(path="/v1/{name}"), "--policy", "netilion")
    assert (report["verdict"], report["exit"]) == ("compatible", 0)


NOTICE = {"deprecated": True, "x-sunset": "2026-08-01"}


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (api(**NOTICE), api() | {"paths": {}}),
        (api(parameters=[{"name": "a", "in": "query", **NOTICE}]), api()),
        (answers(thing(a=STRING | NOTICE)), answers(thing())),
    ],
    ids=["operation", "parameter", "property"],
)
def test_a_removal_is_allowed_from_the_sunset_on(old, new, tmp_path):
    early = diff(tmp_path, old, new, "--policy", "layers", "--now", "2026-07-31T23:59:59Z")
    assert early["exit"] == 1
    assert early["changes"][0]["reason"] == "Breaking under the layers policy. Its sunset is not until 2026-08-01."
    due = diff(tmp_path, old, new, "--policy", "layers", "--now", "2026-08-01")
    assert (due["exit"], due["verdict"]) == (0, "compatible")


def test_a_deprecation_without_a_sunset_never_runs_out(tmp_path):
    [result] = diff(tmp_path, api(deprecated=True), api() | {"paths": {}})["changes"]
    assert result["reason"] == "Breaking under the default policy. It was deprecated, but with no x-sunset date."


@pytest.mark.parametrize(("today", "verdict"), [("2026-05-03", "compatible"), ("2026-05-04", "review")])
def test_a_new_sunset_needs_the_providers_notice(today, verdict, tmp_path):
    assert diff(tmp_path, api(), api(**NOTICE), "--policy", "layers", "--now", today)["verdict"] == verdict


def test_one_schema_in_200_operations_is_one_finding(tmp_path):
    def shared(schema):
        get = {"get": {"responses": {200: content({"$ref": "#/components/schemas/Thing"})}}}
        return api() | {"components": {"schemas": {"Thing": schema}}, "paths": {f"/{n:03}": get for n in range(200)}}

    run = run_diff(tmp_path, shared(thing(id=STRING)), shared(thing(id=INTEGER)))
    assert run.returncode == 1
    assert (
        run.stdout
        == """\
pinproof diff default  old.json to new.json

  fail  response  1 failed
  fail  bump      1 failed

FAIL  response/type-changed  Thing.id
      A response must contain only what the old OpenAPI document allowed.
      Breaking under the default policy.
      differs   Thing.id was string, is now integer
      seen      in 200 operations: GET /000, GET /001, …
      at        new.json:SCHEMA

FAIL  bump/fits-changes  1.0.0 to 1.0.0
      A breaking change needs a new major version or a new date. Any other change should have a new minor version.
      expected  a new major, for 1 breaking change
      got       no newer version
      at        new.json:4

Breaking: 2 failed
""".replace("SCHEMA", str((tmp_path / "new.json").read_text().splitlines().index('          "id": {') + 1))
    )


@pytest.mark.parametrize("format_name", FORMATS)
def test_every_format_names_the_change(format_name, tmp_path):
    run = run_diff(tmp_path, answers(thing(old_name=STRING)), answers(thing()), "--report", f"{format_name}=-")
    assert run.returncode == 1
    assert "body.old_name is gone" in run.stdout


def test_a_report_can_be_read_back_and_baselined(tmp_path):
    pair = answers(OLD_BODY), answers(thing())
    run_diff(tmp_path, *pair, "--report", "json=diff.json")
    again = json.loads(pinproof("report", "diff.json", "--report", "json=-", cwd=tmp_path).stdout)
    assert again["results"] == json.loads((tmp_path / "diff.json").read_text())["results"]
    run_diff(tmp_path, *pair, "--write-baseline", "known.yaml")
    assert run_diff(tmp_path, *pair, "--baseline", "known.yaml").returncode == 0
    assert run_diff(tmp_path, pair[0], answers(STRING), "--baseline", "known.yaml").returncode == 1


def test_a_change_in_another_file_is_placed_there(tmp_path):
    for side, schema in [("old", "type: string"), ("new", "# An id.\ntype: integer")]:
        (tmp_path / side / "schemas").mkdir(parents=True)
        (tmp_path / side / "api.json").write_text(json.dumps(answers({"$ref": "schemas/thing.yaml"})))
        (tmp_path / side / "schemas/thing.yaml").write_text("properties: {id: {$ref: id.yaml}, next: {$ref: '#'}}")
        (tmp_path / side / "schemas/id.yaml").write_text(schema)
    run = pinproof("diff", "old/api.json", "new/api.json", "--report", "json=-", cwd=tmp_path)
    assert json.loads(run.stdout)["results"][0]["location"] == {"file": "new/schemas/id.yaml", "line": 2, "column": 1}


def test_a_remote_reference_is_named_and_not_fetched(tmp_path):
    remote = answers({"$ref": "http://127.0.0.1:9/thing.json#/a"})
    report = diff(tmp_path, remote, remote)
    assert report["verdict"] == "unchanged"
    assert report["notes"] == ["not fetched, so not compared: http://127.0.0.1:9/thing.json"]


def test_the_frozen_policy_file_still_means_the_same(tmp_path):
    flags = ["--policy", ROOT / "tests/frozen/policy-1.yaml", "--new-version", "1.1"]
    assert diff(tmp_path, answers(OLD_BODY, 503), answers(STRING, 503), *flags)["verdict"] == "compatible"
    report = diff(tmp_path, answers({"enum": [1, 2]}), answers({"enum": [1, 2, 3]}), *flags)
    assert (report["verdict"], report["exit"]) == ("breaking", 0)


@pytest.mark.parametrize(
    ("new", "flags", "message"),
    [
        (api(), ["--policy", "netillion"], "unknown policy 'netillion': did you mean 'netilion'?"),
        (api(), ["--policy", "ours.yaml"], "cannot read ours.yaml: No such file or directory"),
        (api(), ["--new-version", "x"], "--new-version x: expected numbers or a date, as in 1.4, v2 or 2026-08-01"),
        (api(), ["--now", "x"], "--now x: expected a date or a time, as in 2026-08-01 or 2026-08-01T09:30:00Z"),
        ({"name": "a"}, [], "new.json:1:1: this is not an OpenAPI document"),
    ],
)
def test_bad_input_is_a_usage_error(new, flags, message, tmp_path):
    run = run_diff(tmp_path, answers(STRING), new, *flags)
    assert (run.returncode, run.stdout, run.stderr.splitlines()[0]) == (2, "", message)


def damaged(value, rng):
    """A copy in which a few values, at any depth, are of the wrong kind."""
    junk = [None, True, False, -1, "", "x", [], {}, [None], [[]], {"$ref": "#"}, {"$ref": "#/components/schemas/Pet"}]
    if rng.random() < 0.02:
        return rng.choice(junk)
    if isinstance(value, dict):
        return {key: damaged(member, rng) for key, member in value.items()}
    return [damaged(item, rng) for item in value] if isinstance(value, list) else value


def test_a_damaged_description_is_compared_or_refused_but_never_crashes(tmp_path):
    pet, cat = ({"$ref": f"#/components/schemas/{name}"} for name in ("Pet", "Cat"))
    schemas = {
        "Pet": thing("kind", kind={"enum": ["cat", 1]}, friends={"type": ["array", "null"], "items": pet})
        | {"discriminator": {"propertyName": "kind", "mapping": {"cat": "Cat"}}},
        "Cat": {"allOf": [pet, {"if": thing("a"), "then": {"not": cat}, "additionalProperties": {"maximum": 9}}]},
    }
    whole = api(
        path="/v1/{id}",
        parameters=[{"name": "id", "in": "path", "schema": {"oneOf": [STRING, INTEGER, cat]}}],
        requestBody=content({"anyOf": [pet, cat]}),
        responses={200: content(pet) | {"headers": {"ETag": {"schema": STRING}}}, 400: content(cat)},
        callbacks={"done": {"{$url}": {"post": {"requestBody": content(pet)}}}},
        security=[{"key": ["read"]}],
        servers=[{"url": "/{base}", "variables": {"base": {"default": "api"}}}],
    ) | {"components": {"schemas": schemas, "securitySchemes": {"key": {"type": "oauth2", "flows": {"implicit": {}}}}}}
    rng = random.Random(5)
    statuses = {run_diff(tmp_path, damaged(whole, rng), damaged(whole, rng)).returncode for _ in range(100)}
    assert statuses == {0, 1, 2}


def test_the_manual_names_only_rules_that_are_listed():
    listed = {line.split()[0]: line.split()[1] for line in pinproof("list", "rules").stdout.splitlines()}
    assert listed["operation/removed"] == "breaking"
    assert listed["response/enum-widened"] == "review"
    manual = (ROOT / "docs/diff.md").read_text()
    named = set(re.findall(r"`((?:operation|webhook|url|security|deprecation|request|response)/[a-z-]+)`", manual))
    assert named
    assert named <= set(listed)
