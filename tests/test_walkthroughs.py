"""The README's example, the tutorial and the guides, each followed in order against the servers that it starts."""

import re
import shlex
import subprocess
import sys
from contextlib import ExitStack, contextmanager
from pathlib import Path

import pytest
from junitparser import JUnitXml
from support import PINPROOF, ROOT, environment
from support.manual import BLOCKS, WALKTHROUGHS, guarded, in_bash, steps_in

PATH = f"{PINPROOF.resolve().parent}:{Path(sys.executable).parent}:{environment()['PATH']}"
KEY = "example-key"
SERVES = re.compile(r"python3 \S+/server\.py|pinproof mock (?!.* -- )", re.DOTALL)
SHOWN_URL = re.compile(r"http://127\.0\.0\.1:\d+")
VARIES = re.compile(r"\d+ requests in [\d.]+ m?s|(?<=tests in )[\d.]+s")


@contextmanager
def server(command, folder):
    """Gives its URL, which has a free port in place of the one that the page shows."""
    words = [*shlex.split(command.replace("\\\n", "")), "--port", "0"]
    with subprocess.Popen(words, cwd=folder, env=environment(PATH=PATH), stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process.stdout.readline().strip()
        finally:
            process.kill()


def is_shown_by(shown, printed):
    """A line of `...` stands for any lines. Times and the number of requests may differ."""
    lines = VARIES.sub("N", shown).splitlines()
    pattern = "".join("(?:.*\n)*" if line == "..." else re.escape(line) + "\n" for line in lines)
    return re.fullmatch(pattern, VARIES.sub("N", printed)) is not None


def follow(page, folder):
    """A command must succeed, unless the page shows a failing verdict or goes on to show the exit status."""
    (folder / "examples").symlink_to(ROOT / "examples")
    steps = steps_in("".join(block.text for block in BLOCKS if (block.page, block.language) == (page, "console")))
    assert len(steps) > 1
    url, shown_url, settings = "no-server", "no-server", ""
    with ExitStack() as running:
        for (command, shown), (following, shown_status) in zip(steps, [*steps[1:], ("", "")], strict=True):
            if command == "echo $?":
                continue
            if SERVES.match(command):
                running.close()
                url, shown_url = running.enter_context(server(guarded(command, url), folder)), shown.strip()
                assert SHOWN_URL.fullmatch(url), command
                assert SHOWN_URL.fullmatch(shown_url), command
                continue
            script = guarded(command.replace("\\\n", ""), shown_url)
            if script.startswith(("export ", "read ")):
                settings += script + "\n"
                script = ""
            status, printed = in_bash((settings + script).replace(shown_url, url), folder, {"PATH": PATH}, KEY + "\n")
            assert is_shown_by(shown, printed.replace(url, shown_url)), f"{command}\n{printed}"
            assert status == (int(shown_status) if following == "echo $?" else "Does not conform" in shown), command
            assert KEY not in printed


@pytest.mark.parametrize("page", WALKTHROUGHS)
def test_each_command_prints_what_the_page_shows(page, tmp_path):
    follow(page, tmp_path)
    assert [file.name for file in tmp_path.glob("*.*") if KEY in file.read_text()] == []


def test_the_ci_guide_leaves_reports_of_its_failure(tmp_path):
    follow("docs/guide-ci.md", tmp_path)
    cases = [case for suite in JUnitXml.fromfile(str(tmp_path / "pinproof.xml")) for case in suite]
    assert len([case for case in cases if not case.is_passed and not case.is_skipped]) == 1
    assert "**FAIL** `deprecation/sunset-on-every-response`" in (tmp_path / "summary.md").read_text()


@pytest.mark.parametrize(
    ("shown", "expected"),
    [
        ("...\n2 passed (9 requests in 1.5 s)\n", True),
        ("...\n3 passed (70 requests in 4 ms)\n", False),
        ("2 passed (70 requests in 4 ms)\n", False),
        ("title\n", False),
    ],
)
def test_only_omitted_lines_and_request_counts_may_differ(shown, expected):
    assert is_shown_by(shown, "title\n2 passed (70 requests in 4 ms)\n") is expected
