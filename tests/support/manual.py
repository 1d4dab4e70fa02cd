"""Reads the README and docs/, and runs their commands as a reader would, but never beyond a mock of our own."""

import json
import re
import shlex
import shutil
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import yaml
from markdown_it import MarkdownIt

from support import PINPROOF, ROOT, environment
from support.mock import running_mock
from support.reports import result, saved

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
PROPS = ROOT / "tests" / "manual"
# The `console` blocks of each of these pages are one session at a terminal.
WALKTHROUGHS = ["README.md", "docs/tutorial.md", "docs/guide-staging.md", "docs/guide-ci.md", "docs/guide-sdk.md"]
TOKEN = "the-key-of-staging"
EXAMPLE_ORIGIN = re.compile(r"https?://(?:[\w-]+\.)*example\.com(?![\w.:@-])|http://127\.0\.0\.1:8080\b")
PROGRAMS = {"pinproof", "cat", "curl", "export", "openssl", "python3", "read", "source", "tail"}
FILE_ENDINGS = {"fish", "har", "html", "json", "md", "mjs", "pem", "py", "sarif", "xml", "yaml"}


@dataclass(frozen=True)
class Block:
    """A fenced block, or a code span, whose language is then `span`."""

    page: str
    line: int
    language: str
    text: str

    def __str__(self):
        return f"{self.page}:{self.line}"


def blocks_of(page):
    name = str(page.relative_to(ROOT))
    line = 0
    for token in MarkdownIt("commonmark").enable("table").parse(page.read_text()):
        line = token.map[0] + 1 if token.map else line
        if token.type in ("fence", "code_block"):
            yield Block(name, line, token.info, token.content)
        for child in token.children or []:
            if child.type == "code_inline":
                yield Block(name, line, "span", child.content)


BLOCKS = [block for page in PAGES for block in blocks_of(page)]


def commands_in(script):
    """A line each, without comments."""
    lines = (re.sub(r"(^|\s)#.*", "", line).strip() for line in script.replace("\\\n", "").splitlines())
    return [line for line in lines if line]


def steps_in(session):
    """Each command of a `console` block, with the output that is shown below it."""
    return re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", session, re.MULTILINE)


def strangers_in(command, origin):
    """The programs that are not known to be harmless, and the hosts other than `origin`, that a command names."""
    rest = re.sub(rf"{re.escape(origin)}(?![\w.:@])", "", command).replace("IP:127.0.0.1", "")
    programs = re.findall(r"(?:^|&&|\||;|[$<]\(|`)\s*([^\s|]+)", re.sub(r"'[^']*'", "", command))
    urls = re.findall(r"\w+://[^\s/'\"]*", rest)
    addresses = re.findall(r"\blocalhost\b|\b\d+(?:\.\d+){3}\b|\[[\da-f]*:[\da-f:]*\]", rest)
    names = [it[0] for it in re.finditer(r"\b(?:[\w-]+\.)+([a-z]{2,})\b", rest) if it[1] not in FILE_ENDINGS]
    return {program for program in programs if program not in PROGRAMS} | {*urls, *addresses, *names}


def guarded(command, origin):
    strangers = strangers_in(command, origin)
    assert not strangers, f"not run, since it names {sorted(strangers)}: {command}"
    return command


def in_bash(script, folder, variables, typed=""):
    """Gives the exit status and all that was printed."""
    done = subprocess.run(
        ["bash", "-eo", "pipefail", "-c", script],
        cwd=folder,
        env=environment(**variables),
        input=typed,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=120,
    )
    return done.returncode, done.stdout


@dataclass
class Reader:
    """Someone with a project in `folder`, and its API deployed at `staging`."""

    folder: Path
    staging: str

    def variables(self):
        return {
            "HOME": str(self.folder),
            "CURL_HOME": str(self.folder),
            "PATH": f"{PROPS / 'bin'}:{PINPROOF.resolve().parent}:{environment()['PATH']}",
            "PINPROOF_URL": self.staging,
            "PINPROOF_KEY_DEFAULT": TOKEN,
            "TOKEN": TOKEN,
        }

    def aimed(self, command):
        """With staging in place of each example host."""
        command = EXAMPLE_ORIGIN.sub(self.staging, command).replace("build/pinproof", "pinproof")
        return guarded(command, self.staging)

    def run(self, command):
        """Gives the exit status and all that was printed."""
        command = self.aimed(command)
        if command.startswith("pinproof mock ") and " -- " not in command:
            return self.serve(shlex.split(re.sub(r"--port \d+", "", command))[2:])
        return in_bash(command, self.folder, self.variables())

    def serve(self, arguments):
        """A mock that would serve until Ctrl-C takes a free port, and is stopped once it has answered."""
        with running_mock(*arguments, cwd=self.folder) as mock:
            assert mock.get("/_pinproof/health").status == 200
            log = mock.log
        return mock.process.returncode, log


def lay_out_project(folder):
    """Every file that the manual's commands take for granted."""
    shutil.copytree(PROPS / "project", folder, dirs_exist_ok=True)
    (folder / "examples").symlink_to(ROOT / "examples")
    (folder / ".config/fish/completions").mkdir(parents=True)
    (folder / ".curlrc").write_text("fail\nsilent\nshow-error\n")
    for description, names in [
        ("released.yaml", ["old.json", "v1.yaml", "checkout-v70.json"]),
        ("openapi.yaml", ["new.json", "v2.yaml", "checkout-v71.json"]),
    ]:
        for name in names:
            (folder / name).write_text(json.dumps(yaml.safe_load((folder / description).read_text())))
    saved(folder / "run.json", result("shapes/a", "pass"))
    saved(folder / "shard-1.json", result("shapes/a", "pass"))
    saved(folder / "shard-2.json", result("shapes/b", "fail"))


@contextmanager
def reader_in(folder) -> Iterator[Reader]:
    lay_out_project(folder)
    with running_mock(PROPS / "project/api.yaml", "--key", f"default={TOKEN}", "--quiet") as staging:
        yield Reader(folder, staging.url)
