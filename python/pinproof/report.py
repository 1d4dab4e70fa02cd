"""pinproof's JSON report, in pytest's terms."""

import warnings
from dataclasses import dataclass, field
from typing import Any, Literal

import pytest

Status = Literal["pass", "fail", "warn", "skip", "error"]


@dataclass(frozen=True)
class Result:
    id: str
    status: Status
    """Under --strict, a warning is a `fail`."""
    text: str = field(repr=False)
    """The requirement, and the evidence or the reason."""
    excuse: str | None = None
    """For a known failure, the reason that the baseline gives."""

    def verify(self) -> None:
        """Passes, fails, skips or xfails the running test, according to this result."""
        __tracebackhide__ = True
        if self.excuse is not None:
            pytest.xfail(self.excuse)
        if self.status == "skip":
            pytest.skip(self.text)
        if self.status == "warn":
            warnings.warn(f"{self.id}: {self.text}", stacklevel=2)
        elif self.status != "pass":
            pytest.fail(f"{self.id}: {self.text}", pytrace=False)


@dataclass(frozen=True)
class Report:
    outcome: Literal["conforms", "violations", "unjudged"]
    results: tuple[Result, ...]

    @property
    def failures(self) -> list[Result]:
        return [result for result in self.results if result.status in ("fail", "error") and result.excuse is None]

    def verify(self) -> None:
        """Fails the running test if a check failed, or if no check ran."""
        __tracebackhide__ = True
        for result in self.results:
            if result.status == "warn" and result.excuse is None:
                result.verify()
        if self.outcome != "conforms":
            message = "\n\n".join(f"{result.id}: {result.text}" for result in self.failures)
            pytest.fail(message or "nothing was judged", pytrace=False)


def read_report(report: dict[str, Any]) -> Report:
    return Report(report["outcome"], tuple(_read_result(result, report["strict"]) for result in report["results"]))


def _read_result(result: dict[str, Any], strict: bool) -> Result:
    status: Status = "fail" if strict and result["status"] == "warn" else result["status"]
    lines = [result.get("reason") or result.get("requirement", "")]
    for evidence in result.get("evidence", [])[:1]:
        lines += [f"{part:<9} {evidence[part]}" for part in ("expected", "got") if part in evidence]
        lines += [*evidence.get("differences", []), evidence.get("curl")]
    return Result(result["id"], status, "\n  ".join(filter(None, lines)), result.get("excuse"))
