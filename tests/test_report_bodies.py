"""What the reports keep of the target's data: no credentials, and the bodies that --bodies asks for."""

import json

import pytest
from support import pinproof
from support.reports import FORMATS, rendered, result, run_in, saved
from support.stub import Reply, serving

CONTRACT = """
pinproof: 1
versions: {scheme: major, supported: [1]}
select: [{header: Api-Version}, {default: floor}]
routes: [GET /me]
"""

SCENARIOS = """
id: own/passes
steps:
  - send: {get: /me}
    capture: {town: /town}
  - send: {get: /me}
    expect: {json: {/town: "{town}"}}
---
id: own/fails
steps:
  - send: {post: "/me?access_token=query-Vb61", json: {clientSecret: sent-Rt55, motto: Onward}}
    expect:
      json: {/password: other, /hint: other, /nickname: other}
      headers: {Location: other}
      schema: {properties: {otp: {maximum: 9}, age: {maximum: 9}, profile: {const: 1}}}
---
id: own/skipped
steps:
  - send: {get: /me}
    control: true
    expect: {json: {/password: other}}
  - send: {get: /me}
    expect: {status: 200}
"""

RECORD = {
    "password": "q!z",
    "otp": 73519046,
    "hint": "deep-Xk42",
    "nickname": "Marmot",
    "town": "Ystad",
    "age": 61873,
    "profile": {"sessions": [{"refreshToken": "deep-Xk42"}]},
    "avatar": "https://ada:url-Pw90@cdn.example.com/a?X-Amz-Signature=signed-Lm37",
    "token_type": "bearer",
}
HEADERS = {"Location": "/next?token=moved-Gh18", "Link": '</me?api_key=linked-Ds73>; rel="self"'}
CREDENTIALS = ["q!z", "73519046", "Xk42", "Pw90", "Lm37", "Gh18", "Ds73", "Vb61", "Rt55"]
DATA = ["Marmot", "Ystad", "61873", "Onward"]


def answer(request):
    if request.headers.get("Api-Version", "1") != "1":
        return Reply(400, {"error": "unknown version"})
    return Reply(200, RECORD, HEADERS | {"Api-Version": "1"})


@pytest.fixture
def target(tmp_path):
    (tmp_path / "api.yaml").write_text(CONTRACT)
    (tmp_path / "own.yaml").write_text(SCENARIOS)
    with serving(answer) as stub:
        yield stub


def outputs(folder, *arguments):
    """The text of the console, of each format and of a baseline."""
    flags = [f"--report={name}=out/{name}" for name in FORMATS]
    run = pinproof(*arguments, "--verbose", *flags, cwd=folder)
    assert run.returncode == 1, run.stderr
    assert pinproof(*arguments, "--write-baseline=out/baseline", cwd=folder).returncode == 0
    return {path.name: path.read_text() for path in (folder / "out").iterdir()} | {"console": run.stdout + run.stderr}


def check_arguments(target):
    own = ["--scenarios=own.yaml", "--only=own/*", "--allow-writes", "--disposable"]
    return ["check", "api.yaml", "--url", target.url, *own]


def found_in(texts, values):
    return {(name, value) for name, text in texts.items() for value in values if value in text}


def evidence_in(report):
    return {found["id"]: found["evidence"][0] for found in json.loads(report)["results"] if found["evidence"]}


def test_no_output_holds_a_credential_of_the_target(tmp_path, target):
    texts = outputs(tmp_path, *check_arguments(target))
    assert found_in(texts, CREDENTIALS) == set()
    failure = evidence_in(texts["json"])["own/fails"]
    assert failure["got"] == "/password is (hidden)"
    assert json.loads(failure["response"]["body"]) == RECORD | {
        "password": "(hidden)",
        "otp": "(hidden)",
        "hint": "(hidden)",
        "profile": {"sessions": [{"refreshToken": "(hidden)"}]},
        "avatar": "https://ada:(hidden)@cdn.example.com/a?X-Amz-Signature=(hidden)",
    }
    run_in("sh", failure["curl"], tmp_path)
    assert target.requests[-1].target == "/me?access_token=(hidden)"
    assert target.requests[-1].json == {"clientSecret": "(hidden)", "motto": "Onward"}


@pytest.mark.parametrize(
    ("flags", "kept"),
    [
        ([], {"own/passes", "own/fails"}),
        (["--bodies=all"], {"own/passes", "own/fails"}),
        (["--bodies=failures"], {"own/fails"}),
        (["--bodies=none"], set()),
    ],
)
def test_which_bodies_are_kept(tmp_path, target, flags, kept):
    report = pinproof(*check_arguments(target), *flags, "--report=json=-", cwd=tmp_path).stdout
    assert {name for name, evidence in evidence_in(report).items() if "body" in evidence["response"]} == kept
    assert [found["status"] for found in json.loads(report)["results"]] == ["pass", "fail", "skip"]


def test_with_no_bodies_no_output_holds_a_value_of_a_record(tmp_path, target):
    texts = outputs(tmp_path, *check_arguments(target), "--bodies=none")
    assert found_in(texts, CREDENTIALS + DATA) == set()
    assert "also expected /nickname is (hidden), got /nickname is (hidden)" in texts["console"]


def test_report_takes_the_bodies_out_of_a_saved_report(tmp_path, target):
    full = pinproof(*check_arguments(target), "--report=json=-", cwd=tmp_path).stdout
    (tmp_path / "full.json").write_text(full)
    assert {value for _, value in found_in({"json": full}, DATA)} == set(DATA)
    assert rendered("json", tmp_path / "full.json") == full
    texts = outputs(tmp_path, "report", "full.json", "--bodies=none")
    assert found_in(texts, DATA) == set()
    run_in("sh", evidence_in(texts["json"])["own/fails"]["curl"], tmp_path)
    assert target.requests[-1].json == {"clientSecret": "(hidden)", "motto": "(hidden)"}


def test_report_masks_a_report_that_was_saved_unmasked(tmp_path):
    request = {"method": "POST", "url": "http://h/?token=Vb61", "body": "password=Rt55\n"}
    curl = """printf 'password=Rt55\\n' | curl -i -H "A: b c" --data-binary @- "http://h/?token=Vb61\""""
    report = saved(tmp_path / "r.json", result("a", "fail", evidence=[{"request": request, "curl": curl}]))
    assert evidence_in(rendered("json", report))["a"]["curl"] == (
        """printf 'password=(hidden)\\n' | curl -i -H "A: b c" --data-binary @- "http://h/?token=(hidden)\""""
    )


def test_an_unknown_choice_is_refused():
    run = pinproof("report", "r.json", "--bodies", "some")
    assert (run.returncode, run.stderr) == (2, "--bodies some: expected all, failures or none\n")


@pytest.mark.parametrize("command", [["snapshot", "api.yaml"], ["init", "--route", "/me"]])
def test_snapshots_and_new_contracts_hold_no_value_of_a_record(tmp_path, target, command):
    run = pinproof(*command, "--url", target.url, "-o", "-", cwd=tmp_path)
    assert run.returncode == 0, run.stderr
    assert "/me" in run.stdout
    assert found_in({"file": run.stdout, "console": run.stderr}, CREDENTIALS + DATA) == set()
