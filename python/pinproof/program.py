"""Finds and runs the `pinproof` program."""

import os
import shutil
import subprocess
import sysconfig
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path


class PinproofError(Exception):
    """pinproof rejected its input, or the program was not found."""


def find_program() -> str:
    if named := os.environ.get("PINPROOF_BINARY"):
        if found := shutil.which(named):
            return os.path.abspath(found)
        raise PinproofError(f"PINPROOF_BINARY is {named}, which is not a program")
    if found := shutil.which("pinproof", path=sysconfig.get_path("scripts")) or shutil.which("pinproof"):
        return os.path.abspath(found)
    raise PinproofError("the pinproof program is not on PATH: install it, or set PINPROOF_BINARY")


@contextmanager
def serve(arguments: Sequence[str], folder: Path) -> Iterator[str]:
    """Runs `pinproof mock` and returns its URL."""
    # The mock stops when this command ends, and the command ends when stdin closes, even if Python is killed.
    wait_for_stdin = ["sh", "-c", 'echo "$PINPROOF_URL"; read -r line']
    with subprocess.Popen(
        [find_program(), "mock", *arguments, "--", *wait_for_stdin],
        cwd=folder,
        env={name: value for name, value in os.environ.items() if name != "PINPROOF_CONTROL_TOKEN"},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        errors="replace",
        start_new_session=True,  # Ctrl-C in a debugger must not stop the mock.
    ) as process:
        try:
            if not (url := process.stdout and process.stdout.readline().strip()):
                raise PinproofError(process.communicate()[1].strip())
            yield url
        finally:
            process.terminate()


def check(arguments: Sequence[str], folder: Path) -> str:
    """Runs `pinproof check` and returns its JSON report."""
    command = [find_program(), "check", *arguments, "--report", "json=-"]
    run = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", errors="replace")
    if not run.stdout:
        raise PinproofError(run.stderr.strip())
    return run.stdout
