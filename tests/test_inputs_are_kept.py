"""No output overwrites an input or another output."""

import os
import subprocess

import pytest
from support import PINPROOF, environment, pinproof
from support.reports import result, saved
from support.stub import Reply, serving

FILES = {
    "api.yaml": "pinproof: 1\nextends: base.yaml\nopenapi: openapi.yaml\nscenarios: [checks]\n",
    "base.yaml": """
pinproof: 1
versions: {scheme: major, supported: [1]}
select: [{header: Api-Version}, {default: floor}]
routes: {GET /b: {schema: {$ref: schema.json}}}
""",
    "schema.json": '{"type": "object"}',
    "openapi.yaml": """
openapi: 3.0.3
info: {title: A, version: "1"}
paths:
  /a:
    get:
      responses:
        "200": {description: OK, content: {application/json: {schema: {properties: {a: {$ref: "parts/a b.json#/A"}}}}}}
""",
    "parts/a b.json": '{"A": {"properties": {"deep": {"$ref": "deep.yaml"}}}}',
    "parts/deep.yaml": "type: string",
    "checks/one.yaml": "id: own/one\nsteps: [{send: {get: /a}, expect: {status: 200}}]",
    "two.yaml": "id: own/two\nsteps: [{send: {get: /a}, expect: {status: 200}}]",
    "policy.yaml": "pinproof_policy: 1\nextends: semver",
    "snapshot.json": "{}",
    "ca.pem": "a certificate",
}
OF_THE_CONTRACT = [
    "api.yaml",
    "base.yaml",
    "schema.json",
    "openapi.yaml",
    "parts/a b.json",
    "parts/deep.yaml",
    "checks/one.yaml",
]


@pytest.fixture
def project(tmp_path):
    for name, text in FILES.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    saved(tmp_path / "run.json", result("a", "pass"))
    return tmp_path


@pytest.fixture
def target():
    with serving(lambda _: Reply(200, {})) as stub:
        yield stub


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def refusal(project, target, *arguments):
    before = contents(project)
    run = pinproof(*arguments, cwd=project, env={"PINPROOF_URL": target.url})
    assert (run.returncode, target.requests) == (2, []), run.stderr
    assert contents(project) == before
    return run.stderr


def message(output, file):
    return f"{output} would overwrite {file}, which is an input of this command; write it to another path\n"


@pytest.mark.parametrize("file", OF_THE_CONTRACT)
@pytest.mark.parametrize(
    ("command", "output"),
    [
        (["check", "api.yaml", "--report=json={}"], "the json report"),
        (["snapshot", "api.yaml", "--output={}"], "the snapshot"),
        (["mock", "api.yaml", "--check-client", "--report=tap={}", "--", "touch", "ran"], "the tap report"),
    ],
)
def test_the_files_of_a_contract(project, target, command, output, file):
    assert refusal(project, target, *(word.format(file) for word in command)) == message(output, file)


@pytest.mark.parametrize(
    ("command", "file"),
    [
        ("check api.yaml --scenarios two.yaml", "two.yaml"),
        ("check api.yaml --against snapshot.json", "snapshot.json"),
        ("check api.yaml --cacert ca.pem", "ca.pem"),
        ("check api.yaml --cert ca.pem", "ca.pem"),
        ("mock api.yaml --check-client --port 0 --tls-cert ca.pem", "ca.pem"),
        ("diff openapi.yaml openapi.yaml", "openapi.yaml"),
        ("diff openapi.yaml openapi.yaml", "parts/deep.yaml"),
        ("diff openapi.yaml openapi.yaml --policy policy.yaml", "policy.yaml"),
        ("report run.json", "run.json"),
    ],
)
def test_the_files_that_arguments_name(project, target, command, file):
    assert refusal(project, target, *command.split(), f"--report=json={file}") == message("the json report", file)


@pytest.mark.parametrize("flags", [[], ["--force"]])
def test_force_does_not_replace_an_input(project, target, flags):
    said = refusal(project, target, "init", "--openapi", "openapi.yaml", "-o", "openapi.yaml", *flags)
    assert said == message("the new contract", "openapi.yaml")


@pytest.mark.parametrize("path", ["./api.yaml", "new/../api.yaml", "soft", "hard", "here/api.yaml"])
def test_another_path_to_the_same_file(project, target, path):
    (project / "soft").symlink_to("api.yaml")
    (project / "here").symlink_to(".")
    os.link(project / "api.yaml", project / "hard")
    assert refusal(project, target, "snapshot", "api.yaml", "-o", path) == message("the snapshot", "api.yaml")


@pytest.mark.parametrize(("first", "second"), [("old", "hard"), ("new", "dangling"), ("new", "here/new")])
def test_two_outputs_that_are_one_file(project, target, first, second):
    (project / "old").touch()
    os.link(project / "old", project / "hard")
    (project / "dangling").symlink_to("new")
    (project / "here").symlink_to(".")
    said = refusal(project, target, "check", "api.yaml", f"--report=json={first}", f"--report=tap={second}")
    assert said == f"the json and tap reports would both go to {second}\n"


def test_standard_output_that_is_appended_to_an_input(project):
    before = contents(project)
    with open(project / "run.json", "a") as output:
        command = [PINPROOF, "report", "run.json", "--report=tap=-"]
        run = subprocess.run(command, cwd=project, env=environment(), stdout=output, stderr=subprocess.PIPE, text=True)
    assert (run.returncode, run.stderr) == (2, message("the tap report", "run.json"))
    assert contents(project) == before


def test_an_earlier_output_is_replaced_and_a_baseline_is_updated(project):
    (project / "checks/report.json").write_text("earlier")
    (project / "known.yaml").write_text("pinproof_baseline: 1\nknown: [{id: elsewhere, reason: ours}]")
    flags = ["--report=json=checks/report.json", "--baseline=known.yaml", "--write-baseline=known.yaml"]
    run = pinproof("check", "api.yaml", "--mock", *flags, cwd=project)
    assert run.returncode == 0, run.stderr
    assert '"pinproof_report": 1' in (project / "checks/report.json").read_text()
    assert "known.yaml now has 1 known failure" in run.stdout
