"""The pinproof commands of docs/ci.md, run as each CI server would run them, with the mock as staging."""

import json
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path

import pytest
import yaml
from junitparser import JUnitXml
from support import PINPROOF, ROOT, environment, pinproof
from support.action import Runner, tarball_of
from support.mock import running_mock

PAGE = (ROOT / "docs/ci.md").read_text()
SHORT, GITHUB, GITLAB = map(yaml.safe_load, re.findall(r"```yaml\n(.*?)```", PAGE, re.DOTALL))
KEY = "the-key-of-staging"
CONTRACT = """\
pinproof: 1
extends: layers
versions: {supported: [1, 2]}
routes: [GET /drafts, GET /templates]
deprecations:
  - {route: GET /v1/drafts, announced: 2026-01-01, sunset: 2026-06-01, successor: /v2/drafts}
  - {route: GET /v1/templates, announced: 2026-01-01, sunset: 2026-07-20, successor: /v2/templates}
"""


def github_jobs(settings):
    """Gives the script and the variables of each pinproof step, in the order in which they run."""
    for job in GITHUB["jobs"].values():
        step = next(step for step in job["steps"] if step.get("run", "").startswith("pinproof "))
        for shard in job.get("strategy", {"matrix": {"shard": [None]}})["matrix"]["shard"]:
            contexts = {
                "${{ vars.STAGING_URL }}": settings["STAGING_URL"],
                "${{ secrets.STAGING_KEY }}": settings["STAGING_KEY"],
                "${{ matrix.shard }}": str(shard),
            }
            variables = {name: contexts[value] for name, value in step.get("env", {}).items()}
            yield step["run"], variables | {"GITHUB_STEP_SUMMARY": "summary.md"}


def gitlab_jobs(settings):
    for job in (GITLAB["check"], GITLAB["verdict"]):
        variables = {name: settings[value.removeprefix("$")] for name, value in job.get("variables", {}).items()}
        total = job.get("parallel", 1)
        for index in range(1, total + 1):
            yield "\n".join(job["script"]), variables | {"CI_NODE_INDEX": str(index), "CI_NODE_TOTAL": str(total)}


@dataclass
class Project:
    folder: Path
    url: str

    def shell(self, script, variables):
        path = f"{PINPROOF.resolve().parent}:{environment()['PATH']}"
        command = ["bash", "-eo", "pipefail", "-c", script]
        return subprocess.run(command, cwd=self.folder, env=environment(PATH=path, **variables), timeout=120).returncode

    def pipeline(self, jobs, key=KEY):
        return [self.shell(*job) for job in jobs({"STAGING_URL": self.url, "STAGING_KEY": key})]

    def bring_a_sunset_forward(self):
        """Staging then serves a route that should be gone."""
        (self.folder / "api.yaml").write_text(CONTRACT.replace("2026-07-20", "2026-06-20"))

    def failures(self):
        cases = [case for suite in JUnitXml.fromfile(str(self.folder / "reports/pinproof.xml")) for case in suite]
        assert len(cases) > 20
        return [case for case in cases if not case.is_passed and not case.is_skipped]


@pytest.fixture
def project(tmp_path):
    (tmp_path / "api.yaml").write_text(CONTRACT)
    with running_mock(tmp_path / "api.yaml", "--key", f"default={KEY}", "--now", "2026-07-01") as mock:
        project = Project(tmp_path, mock.url)
        write_baseline(project)
        yield project


def write_baseline(project):
    flags = ["--url", project.url, "--key", f"default={KEY}", "--write-baseline", "known.yaml"]
    assert pinproof("check", "api.yaml", *flags, cwd=project.folder).returncode == 0


each_server = pytest.mark.parametrize("jobs", [github_jobs, gitlab_jobs])


def test_the_short_job(project, tmp_path_factory):
    step = SHORT["jobs"]["check"]["steps"][-1]
    assert step["with"]["url"] == "${{ vars.STAGING_URL }}"
    runner = Runner(tmp_path_factory.mktemp("runner"), project.folder)
    inputs = step["with"] | {"url": project.url, "package": tarball_of(PINPROOF, runner.folder / "made.tar.gz")}
    variables = dict.fromkeys(step["env"], KEY)
    assert runner.use(inputs, **variables) == 0
    project.bring_a_sunset_forward()
    assert runner.use(inputs, **variables) == 1
    assert "deprecation/gone-after-sunset" in runner.summary
    assert KEY not in runner.summary + runner.log


def test_each_container_first_installs_ca_certificates():
    first = [job["steps"][0]["run"] for workflow in (SHORT, GITHUB) for job in workflow["jobs"].values()]
    assert all("ca-certificates" in line for line in [*first, GITLAB[".pinproof"]["before_script"][0]])


@each_server
def test_a_good_deployment_passes_with_a_warning_of_the_coming_sunset(project, jobs):
    assert project.pipeline(jobs) == [0, 0, 0, 0]
    assert project.failures() == []
    assert "GET /v1/templates has its sunset on 2026-07-20" in (project.folder / "reports/pinproof.html").read_text()
    assert not [file for file in project.folder.rglob("*.*") if KEY in file.read_text()]


@each_server
def test_a_violation_fails_the_last_job_until_the_baseline_has_it(project, jobs):
    project.bring_a_sunset_forward()
    assert project.pipeline(jobs) == [0, 0, 0, 1]
    assert len(project.failures()) == 1
    write_baseline(project)
    assert project.pipeline(jobs) == [0, 0, 0, 0]


@each_server
def test_a_rejected_key_is_no_pass(project, jobs):
    assert project.pipeline(jobs, key="a-lapsed-key") == [0, 0, 0, 3]


@each_server
def test_a_broken_contract_fails_the_shards_and_then_their_files_are_missed(project, jobs):
    (project.folder / "api.yaml").write_text("pinproof: 1\n")
    assert project.pipeline(jobs) == [1, 1, 1, 2]


def test_github_gets_a_summary_and_the_contracts_line(project):
    project.bring_a_sunset_forward()
    project.pipeline(github_jobs)
    assert "deprecation/gone-after-sunset" in (project.folder / "summary.md").read_text()
    sarif = project.folder / GITHUB["jobs"]["verdict"]["steps"][-1]["with"]["sarif_file"]
    (error,) = [result for result in json.loads(sarif.read_text())["runs"][0]["results"] if result["level"] == "error"]
    place = error["locations"][0]["physicalLocation"]
    assert (place["artifactLocation"]["uri"], place["region"]["startLine"]) == ("api.yaml", 7)
