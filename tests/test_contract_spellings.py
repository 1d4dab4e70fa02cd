"""Contracts and command lines as people write them."""

import json
import re

import pytest
from support import pinproof
from support.check import check, write
from support.mock import running_mock

HEAD = "pinproof: 1\nselect: [{header: V}, {default: current}]\necho: {header: V}\n"
PLAIN = HEAD + "versions: {scheme: major.minor, supported: [1.1, 1.10]}\n"
DATED = HEAD + "versions: {scheme: date, supported: {from: 2024-01-01, to: 2024-12-31}}\n"


def description(*paths, version="1"):
    answer = {"description": "", "content": {"application/json": {"example": {"described": True}}}}
    operations = {path: {"get": {"responses": {"200": answer}}} for path in paths}
    return json.dumps({"openapi": "3.0.0", "info": {"title": "", "version": version}, "paths": operations})


def test_a_method_has_any_case_wherever_a_route_is_named(tmp_path):
    write(tmp_path / "d.json", description("/versions"))
    text = """
openapi: d.json
discovery: {route: get /versions, current: /current}
routes:
  get /tags: {body: {top: red}}
  Get /tags/{tag}: {body: {name: "{tag}"}}
  post /tags: {status: 201}
  get /new: {}
  get /old: {}
  get /health: {versioned: false}
parameters: {tag: {from: get /tags, value: /top}}
changes:
  1.10:
    - {route: "get /tags/{t}", rename: /label, to: name}
    - {route: post /tags, status: {from: 200, to: 201}}
    - {add_route: get /new}
    - {drop_route: get /old}
deprecations: [{route: get /health, announced: 2020-01-01}]
"""
    contract = write(tmp_path / "api.yaml", PLAIN + text)
    old, new = {"V": "1.1"}, {"V": "1.10"}
    with running_mock(contract) as mock:
        assert mock.get("/versions").json == {"current": "1.10"}
        assert mock.get("/tags/red", old).json == {"label": "red"}
        assert [mock.request("POST", "/tags", at, {}).status for at in (old, new)] == [200, 201]
        assert [mock.get(path, at).status for path in ("/new", "/old") for at in (old, new)] == [404, 200, 200, 404]
        assert mock.get("/health").headers["Deprecation"] == "@1577836800"
        assert check(contract, "--url", mock.url).alarms == set()


@pytest.mark.parametrize("route", ["/v1/spare parts", "get /v1/spare%20parts", "GET /v1/spare parts?all=1"])
def test_the_route_flag_is_read_as_a_contract_reads_a_route(tmp_path, route):
    text = "pinproof: 1\nversions: {scheme: major, supported: [1, 2]}\nselect: {path: '/v{major}'}\n"
    run = pinproof("check", write(tmp_path / "api.yaml", text), "--mock", "--dry-run", "--route", route)
    assert re.search(r"GET http://[0-9.:]+/v1/spare%20parts", run.stdout)
    assert "/v1/v1/" not in run.stdout


@pytest.mark.parametrize("prefix", ["", "/mon café/v1.10"])
def test_spaces_and_accents_in_paths(tmp_path, prefix):
    folder = tmp_path / "règles communes"
    folder.mkdir()
    base = PLAIN.replace("{header: V}, {default: current}", "{path: '/mon café/v{version}'}") if prefix else PLAIN
    write(folder / "la description.json", description(f"{prefix}/décrit ici"))
    write(folder / "de base.yaml", base + "openapi: la description.json\n")
    text = """
        pinproof: 1
        extends: règles communes/de base.yaml
        resources: {part: {path: /pièces détachées, records: [{id: é 1}]}}
        routes: [GET /vieux café]
        deprecations: [{route: GET /vieux%20caf%C3%A9, announced: 2020-01-01, successor: /décrit ici}]
    """
    contract = write(tmp_path / "mon api.yaml", text)
    start = prefix.replace(" ", "%20").replace("é", "%C3%A9")
    with running_mock(contract) as mock:
        assert mock.get(start + "/pi%C3%A8ces%20d%C3%A9tach%C3%A9es/%C3%A9%201").json == {"id": "é 1"}
        assert mock.get(start + "/d%C3%A9crit%20ici").json == {"described": True}
        assert "/d%C3%A9crit%20ici>" in mock.get(start + "/vieux%20caf%C3%A9").headers["Link"]
        verdict = check(contract, "--url", mock.url)
    assert (verdict.status, verdict.scenarios("fail", "error")) == (0, set())


@pytest.mark.parametrize("time", ["", "T00:00:00Z", " 00:00", "T00:30:00+02:00", "t23:30:00.5-05:00"])
def test_a_dated_version_is_the_day_as_written(tmp_path, time):
    text = f"""
        pinproof: 1
        versions:
          scheme: date
          supported: {{from: 2024-01-01{time}, to: 2024-12-31{time}}}
          retired: [2023-01-01{time}]
          aliases: {{spring: 2024-03-01{time}}}
        select: [{{header: V}}, {{default: 2024-02-01{time}}}]
        echo: {{header: V}}
        resources: {{w: {{path: /w, records: [{{id: 1, b: x}}]}}}}
        changes:
          2024-06-01{time}: {{resource: w, rename: /a, to: b}}
    """
    contract = write(tmp_path / "api.yaml", text)
    printed = pinproof("changelog", contract, "--to", f"2024-06-01{time}").stdout
    assert printed.startswith("# Changes from 2024-01-01 to 2024-06-01\n\n## 2024-06-01\n")
    with running_mock(contract) as mock:
        assert [mock.get("/w", at).headers["V"] for at in ({}, {"V": "spring"})] == ["2024-02-01", "2024-03-01"]
        assert mock.get("/w/1", {"V": "2024-05-31"}).json == {"id": 1, "a": "x"}
        assert [mock.get("/w", {"V": day}).status for day in ("2024-12-31", "2025-01-01")] == [200, 400]


@pytest.mark.parametrize("time", ["2026-08-01", "2026-08-01 00:00", "2026-08-01T02:00:00+02:00", "2026-07-31T19:00-05"])
def test_a_time_is_an_instant_in_any_zone(tmp_path, time):
    text = f"""
majors: {{path: "/v{{major}}", served: {{1: {{released: {time}, deprecated: {time}}}}}}}
deprecations: [{{route: GET /v1/a, announced: {time}, sunset: {time}}}]
"""
    contract = write(tmp_path / "api.yaml", PLAIN + text)
    printed = pinproof("changelog", contract).stdout
    assert (printed.count("- Announced: 2026-08-01\n"), printed.count("- Sunset: 2026-08-01\n")) == (2, 1)
    with running_mock(contract, "--now", time) as mock:
        answer = mock.get("/v1/a")
    assert (answer.status, answer.headers["Date"]) == (410, "Sat, 01 Aug 2026 00:00:00 GMT")


def test_a_version_that_diff_is_given_may_have_a_time(tmp_path):
    old, new = write(tmp_path / "old.json", description("/a", "/b")), write(tmp_path / "new.json", description("/a"))
    versions = ["--old-version", "2026-01-01T08:00:00Z", "--new-version"]
    assert [pinproof("diff", old, new, *versions, day).returncode for day in ("2026-01-01", "2026-01-02 09:00")] == [
        1,
        0,
    ]


@pytest.mark.parametrize(
    ("text", "place"),
    [
        (DATED.replace("2024-01-01", "03/04/2026"), "4:44"),
        (DATED + "changes: {03/04/2026: []}", "5:11"),
        (DATED + "deprecations: {code: A, announced: 03/04/2026}", "5:36"),
        (DATED + "majors: {path: '/v{major}', served: {1: {released: 03/04/2026}}}", "5:52"),
    ],
)
def test_an_ambiguous_date_is_refused_in_a_contract(tmp_path, text, place):
    write(tmp_path / "api.yaml", text)
    run = pinproof("lint", "api.yaml", cwd=tmp_path)
    title, _, hint = run.stderr.splitlines()
    assert run.returncode == 2
    assert title.startswith(f"api.yaml:{place}: ")
    assert "'03/04/2026'" in title
    assert "YYYY-MM-DD" in hint or "2026-" in hint


@pytest.mark.parametrize("command", [["mock", "layers"], ["check", "layers", "--mock"], ["diff", "a", "b"]])
def test_an_ambiguous_date_is_refused_in_a_flag(command):
    run = pinproof(*command, "--now", "03/04/2026")
    message = "--now 03/04/2026: expected a date or a time, as in 2026-08-01 or 2026-08-01T09:30:00Z\n"
    assert (run.returncode, run.stderr) == (2, message)


@pytest.mark.parametrize("saved", ["sesame-42\n", "sesame-42\r\n", "\ufeffsesame-42\r"])
def test_a_url_with_a_slash_and_a_key_as_a_file_holds_it(tmp_path, saved):
    text = "routes: [GET /a]\nkeys:\n  default:\n    secret: |\n      sesame-42\n"
    contract = write(tmp_path / "api.yaml", PLAIN + text)
    with running_mock(contract) as mock:
        assert mock.keys == {"default": "sesame-42"}
        by_flag = check(contract, "--url", mock.url + "/", "--key", f"default={saved}")
        by_variable = check(contract, env={"PINPROOF_URL": mock.url + "/\r\n", "PINPROOF_KEY_DEFAULT": saved})
    assert (by_flag.status, by_variable.status) == (0, 0)
    assert by_flag.ids("pass") == by_variable.ids("pass") == check(contract, "--mock").ids("pass")


@pytest.mark.parametrize("userinfo", ["sesame-42", "sesame-42:"])
def test_a_key_in_the_url_is_sent_and_hidden(tmp_path, userinfo):
    served = write(tmp_path / "served.yaml", PLAIN + "auth: basic\nroutes: {GET /a: {body: {key: sesame-42}}}\n")
    contract = write(tmp_path / "api.yaml", PLAIN + "routes: {GET /a: {schema: {required: [id]}}}\n")
    with running_mock(served, "--key", "default=sesame-42") as mock:
        verdict = check(contract, "--url", mock.url.replace("//", f"//{userinfo}@"))
    assert verdict.status == 1
    assert "PINPROOF_URL_PASSWORD" in json.dumps(verdict.report)
    assert "sesame-42" not in json.dumps(verdict.report) + verdict.console
