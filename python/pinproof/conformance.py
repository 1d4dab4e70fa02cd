"""Turns each result of `pinproof check` into a test of its own."""

import fcntl
import hashlib
import json
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pytest

from pinproof.program import check
from pinproof.report import Result, read_report


class Checks:
    """Runs each check once. xdist's workers share its report, since they must all collect the same tests."""

    def __init__(self, config: pytest.Config) -> None:
        self._config = config
        self._folder: str | None = getattr(config, "workerinput", {}).get("pinproof_reports")

    @pytest.hookimpl(optionalhook=True)
    def pytest_configure_node(self, node: Any) -> None:
        node.workerinput["pinproof_reports"] = self._reports_folder()

    def results(self, arguments: Sequence[str]) -> list[Result]:
        report = read_report(json.loads(self._report_text(arguments)))
        if report.outcome == "unjudged" and not report.failures:
            # Without this error, pytest would pass a run in which every check was skipped.
            return [*report.results, Result("judged", "error", "nothing was judged")]
        return list(report.results)

    def _report_text(self, arguments: Sequence[str]) -> str:
        name = hashlib.sha256(json.dumps(arguments).encode()).hexdigest()
        with open(Path(self._reports_folder(), name), "a+", encoding="utf-8") as file:
            fcntl.flock(file, fcntl.LOCK_EX)
            file.seek(0)
            if not (text := file.read()):
                file.write(text := check(arguments, self._config.rootpath))
            return text

    def _reports_folder(self) -> str:
        if self._folder is None:
            temporary = tempfile.TemporaryDirectory(prefix="pinproof-")
            self._config.add_cleanup(temporary.cleanup)
            self._folder = temporary.name
        return self._folder
