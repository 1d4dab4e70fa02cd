"""Scenarios and snapshots mean the same in each of the ways that people, and their tools, write them."""

import json

import pytest
import yaml
from support import pinproof
from support.check import check, write
from support.stub import Reply, serving

MENU = "/caf%C3%A9%20menu"
NUMBERED = "{scheme: major.minor, supported: [1.1, 1.10]}"
DATED = "{scheme: date, supported: [2024-01-01, 2024-06-01]}"


@pytest.fixture(scope="module")
def cafe():
    def answer(request):
        version = request.headers["V"]
        if version not in ("1.1", "1.10", "2024-01-01", "2024-06-01"):
            return Reply(400, {})
        return Reply(200 if request.path == MENU else 404, {"dish": "soup"}, {"V": version})

    with serving(answer) as target:
        yield target


def contract(folder, versions):
    rest = "select: [{header: V}], echo: {header: V}, routes: [GET /café%20menu]"
    return write(folder / "api.yaml", f"{{pinproof: 1, versions: {versions}, {rest}}}")


def sent_by(folder, cafe, versions, step):
    scenario = write(folder / "mine.yaml", f"id: mine\nsteps: [{{{step}}}]")
    verdict = check(contract(folder, versions), "--url", cafe.url, "--scenarios", scenario, "--only", "mine")
    assert verdict.ids("pass") == {"mine"}, verdict.console
    return cafe.requests[-1]


@pytest.mark.parametrize(
    "destination",
    [
        "get: /café menu",
        "GET: /café menu",
        f"Get: {MENU}",
        "post: /café menu, method: get",
        "route: GET /café menu",
        "route: get /café menu",
        f"route: get  {MENU}",
    ],
)
def test_a_method_in_any_case_and_a_path_with_spaces_and_accents(tmp_path, cafe, destination):
    request = sent_by(tmp_path, cafe, NUMBERED, f"send: {{{destination}, version: 1.1}}, expect: {{status: 200}}")
    assert (request.method, request.target) == ("GET", MENU)


@pytest.mark.parametrize(
    "step",
    [
        "send: {version: 1.10, query: {n: 1.10}}, expect: {served: 1.10, headers: {V: 1.10}}",
        "for_each: {v: [1.10]}, send: {headers: {V: 1.10}, query: {n: '{v}'}}, expect: {refused_or_served: [1.10]}",
    ],
)
def test_an_unquoted_version_keeps_its_zero(tmp_path, cafe, step):
    request = sent_by(tmp_path, cafe, NUMBERED, step)
    assert (request.headers["V"], request.query) == ("1.10", {"n": "1.10"})


@pytest.mark.parametrize("date", ["2024-06-01", "'2024-06-01'", "2024-06-01 00:00:00", "2024-06-01T00:00:00.000Z"])
def test_a_date_with_or_without_a_time_is_that_version(tmp_path, cafe, date):
    request = sent_by(tmp_path, cafe, DATED, f"send: {{version: {date}}}, expect: {{served: {date}}}")
    assert request.headers["V"] == "2024-06-01"


def test_verbatim_keeps_the_time(tmp_path, cafe):
    request = sent_by(tmp_path, cafe, DATED, "send: {verbatim: 2024-06-01T00:00:00Z}, expect: {status: 400}")
    assert request.headers["V"] == "2024-06-01T00:00:00Z"


def compared(folder, cafe, versions, edit):
    path = folder / ("was.yaml" if edit is as_yaml else "was.json")
    assert pinproof("snapshot", contract(folder, versions), "--url", cafe.url, "-o", path).returncode == 0
    path.write_text(edit(path.read_text()))
    flags = ["--against", path, "--only", "drift", "--report", "json=-"]
    return pinproof("check", contract(folder, versions), "--url", cafe.url, *flags)


def as_yaml(text):
    return yaml.safe_dump(json.loads(text)).replace("'1.10'", "1.10")


@pytest.mark.parametrize(
    ("versions", "edit"),
    [
        (NUMBERED, lambda text: text.replace('"GET ', '"get ')),
        (NUMBERED, lambda text: text.replace("/café%20menu", MENU)),
        (NUMBERED, lambda text: text.replace('"1.10"', "1.10")),
        (NUMBERED, lambda text: text.replace("%20", " ")),
        (NUMBERED, as_yaml),
        (DATED, lambda text: text.replace('-01"', '-01T00:00:00Z"')),
    ],
    ids=["a method in lower case", "an encoded path", "an unquoted version", "a space", "YAML", "dates with a time"],
)
def test_an_edited_snapshot_gives_the_same_results(tmp_path, cafe, versions, edit):
    def outcomes(run):
        return [(each["id"], each["status"], each["checked"]) for each in json.loads(run.stdout)["results"]]

    edited = compared(tmp_path, cafe, versions, edit)
    assert ("drift/unchanged/GET-café-20menu", "pass", 2) in outcomes(edited)
    assert outcomes(edited) == outcomes(compared(tmp_path, cafe, versions, str))


@pytest.mark.parametrize("sunset", ["2099-01-01", "2099-01-01 00:00", "2099-01-01T01:00:00+01:00"])
def test_a_sunset_with_or_without_a_time(tmp_path, sunset):
    with serving(lambda _: Reply(200, {}, {"Sunset": "Thu, 01 Jan 2099 00:00:00 GMT"})) as target:
        run = compared(tmp_path, target, NUMBERED, lambda text: text.replace("2099-01-01T00:00:00Z", sunset))
    assert sunset in (tmp_path / "was.json").read_text()
    assert {each["scenario"] for each in json.loads(run.stdout)["results"]} == {
        "drift/unchanged",
        "drift/versions-stay",
    }


def test_a_route_in_two_spellings_is_refused(tmp_path, cafe):
    run = compared(tmp_path, cafe, NUMBERED, lambda text: text.replace('"unknown path"', f'"get {MENU}"'))
    assert run.returncode == 2
    assert "GET /café%20menu is listed twice" in run.stderr
