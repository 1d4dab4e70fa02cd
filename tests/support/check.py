"""Runs `pinproof check` and reads its JSON report."""

import json
from dataclasses import dataclass
from textwrap import dedent

from support import pinproof


@dataclass
class Verdict:
    status: int
    report: dict
    console: str

    @property
    def results(self):
        return {result["id"]: result for result in self.report["results"]}

    def ids(self, *statuses):
        return {result["id"] for result in self.report["results"] if result["status"] in statuses}

    def scenarios(self, *statuses):
        return {result["scenario"] for result in self.report["results"] if result["status"] in statuses}

    @property
    def alarms(self):
        """The scenarios that failed, warned or met an error."""
        return self.scenarios("fail", "warn", "error")

    def finding(self, result_id):
        first = self.results[result_id]["evidence"][0]
        return first["expected"], first["got"]


def check(*arguments, env=None):
    run = pinproof("check", *arguments, "--report", "json=-", env=env)
    assert run.returncode != 2, run.stderr
    return Verdict(run.returncode, json.loads(run.stdout), run.stderr)


def write(path, text):
    path.write_text(dedent(text).lstrip("\n"))
    return path
