"""Descriptions, policies and baselines as people write them."""

import json

import pytest
from support import pinproof
from support.check import write
from support.descriptions import STRING, answers, api, diff, run_diff, thing


def described(version="1.0", path="/a", operation="get: {}"):
    return f"openapi: 3.1.0\ninfo:\n  version: {version}\npaths:\n  {path}:\n    {operation}\n"


def deprecated(sunset):
    return described(operation=f"get: {{deprecated: true, x-sunset: {sunset}}}")


def run_on(folder, old, new, *flags):
    write(folder / "old.yaml", old)
    write(folder / "new.yaml", new)
    return pinproof("diff", "old.yaml", "new.yaml", "--report", "json=-", *flags, cwd=folder)


def report_on(*arguments):
    return json.loads(run_on(*arguments).stdout)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (described(path="/cafés/{id}/top sellers"), described(path="/caf%C3%A9s/{id}/top%20sellers")),
        (described(path="/caf%c3%a9s"), described(path="/caf%C3%A9s")),
        (deprecated("2030-01-01"), deprecated("2030-01-01T00:00:00Z")),
        (deprecated("2030-01-01"), deprecated("'2030-01-01 01:00 +01:00'")),
        (deprecated("2030-01-01"), deprecated("'Tue, 01 Jan 2030 00:00:00 GMT'")),
        (described(), described(operation="GET: {}")),
    ],
    ids=["escapes", "their case", "midnight", "a zone", "an HTTP date", "a method in capitals"],
)
def test_another_spelling_is_no_change(old, new, tmp_path):
    assert report_on(tmp_path, old, new)["verdict"] == "unchanged"


@pytest.mark.parametrize(("old", "new"), [("/a/b", "/a%2Fb"), ("/cafes", "/cafés"), ("/a b", "/a+b")])
def test_another_path_is_one(old, new, tmp_path):
    assert report_on(tmp_path, described(path=old), described(path=new))["verdict"] == "breaking"


@pytest.mark.parametrize(
    ("old", "new", "bump"),
    [
        ("1.9", "1.10", "a new minor"),
        ("1.1", "1.10", "a new minor"),
        ("1.10", "'1.10'", "no newer version"),
        ("2026-08-01", "2026-08-02T09:30:00Z", "a new date"),
        ("2026-08-01", "2026-08-01 09:30", "no newer version"),
    ],
)
def test_a_version_is_read_as_it_is_written(old, new, bump, tmp_path):
    [result] = report_on(tmp_path, described(old), described(new))["results"]
    assert result["evidence"] == [{"got": bump}]


def test_a_version_whose_day_cannot_be_told_is_refused_unless_a_flag_stands_in(tmp_path):
    pair = described("03/04/2026"), described("2026-05-01")
    run = run_on(tmp_path, *pair)
    assert run.returncode == 2
    assert run.stderr.splitlines() == [
        "old.yaml:3:12: cannot read the version '03/04/2026' as a date",
        "  3 |   version: 03/04/2026",
        "    |            ^^^^^^^^^^ write year, month and day, as 2026-08-01, here or after --old-version",
    ]
    assert run_on(tmp_path, *pair, "--old-version", "2026-04-03").returncode == 0


@pytest.mark.parametrize("old", [described(), described(path="/other"), deprecated("03/04/2026")])
def test_a_sunset_whose_day_cannot_be_told_is_refused(old, tmp_path):
    run = run_on(tmp_path, old, deprecated("03/04/2026"))
    assert run.returncode == 2
    assert run.stderr.startswith("new.yaml:6:5: cannot read the x-sunset '03/04/2026' as a date\n")


def test_such_a_sunset_in_a_released_description_excuses_no_removal_and_can_be_mended(tmp_path):
    removal = report_on(tmp_path, deprecated("03/04/2020"), described(path="/b"))["results"][1]
    assert removal["status"] == "fail"
    assert removal["reason"].endswith("It was deprecated, but its sunset '03/04/2020' is not a date.")
    assert report_on(tmp_path, deprecated("03/04/2020"), deprecated("2020-04-03"))["verdict"] == "compatible"


def test_a_policy_may_quote_its_numbers_and_give_one_item_for_a_list(tmp_path):
    policy = """
        pinproof_policy: "1"
        rules: {says: Für Menschen., class: compatible, changes: response/*, status: "503", in: body}
    """
    flags = ["--policy", write(tmp_path / "nos règles.yaml", policy)]
    [change] = diff(tmp_path, answers(thing(a=STRING), 503), answers(thing(), 503), *flags)["changes"]
    assert (change["verdict"], change["requirement"]) == ("compatible", "Für Menschen.")


def test_a_written_baseline_holds_for_paths_with_spaces_and_accents(tmp_path):
    pair = api(path="/cafés/top sellers"), api(path="/other")
    run_diff(tmp_path, *pair, "--write-baseline", "known.yaml")
    assert "operation/removed/POST/cafés/top-sellers" in (tmp_path / "known.yaml").read_text()
    assert run_diff(tmp_path, *pair, "--baseline", "known.yaml").returncode == 0


@pytest.mark.parametrize(
    ("entry", "status"),
    [("POST/Cafés", 0), ("post/Cafés", 0), ("post/*", 0), ("post/cafés", 1), ("get/Cafés", 1)],
)
def test_a_baseline_may_have_a_method_in_lower_case_but_not_a_path(entry, status, tmp_path):
    known = f"pinproof_baseline: 1\nknown:\n- id: bump/*\n- id: >\n    operation/removed/{entry}\n  reason: 1.10\n"
    flags = ["--baseline", write(tmp_path / "known.yaml", known)]
    report = diff(tmp_path, api(path="/Cafés"), api(path="/other"), *flags)
    assert (report["exit"], report["changes"][1].get("excuse")) == (status, None if status else "1.10")
