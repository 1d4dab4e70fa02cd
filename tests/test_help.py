"""`--help` and shell completion."""

import re
import shlex
import shutil
import subprocess

import pytest
from support import PINPROOF, environment, pinproof


def complete(line):
    return pinproof("completion", "--", *line.split(" ")).stdout.split()


def test_each_subcommand_shows_examples_whose_flags_it_has():
    subcommands = complete("")
    assert {"check", "mock", "diff", "snapshot", "init", "lint", "changelog", "list"} <= set(subcommands)
    for subcommand in subcommands:
        examples = pinproof(subcommand, "--help").stdout.partition("\nExample")[2]
        lines = re.findall(rf"pinproof {subcommand} (.*)", examples)
        assert lines, subcommand
        used = {word for line in lines for word in shlex.split(line.partition(" -- ")[0]) if word.startswith("--")}
        assert used <= set(complete(f"{subcommand} --")), subcommand


@pytest.mark.parametrize(
    ("line", "candidates"),
    [
        ("ch", ["check", "changelog"]),
        ("check ne", ["netilion", "nevermined"]),
        ("check --mock --now 2026-01-01 lay", ["layers"]),
        ("check layers ", []),
        ("check layers --al", ["--allow-writes"]),
        ("check layers --report j", ["json=", "junit="]),
        ("mock layers --fault not-found-after-s", ["not-found-after-sunset"]),
        ("mock layers -- npm --", []),
        ("diff a b --policy rai", ["railway"]),
        ("list s", ["suites", "scenarios"]),
    ],
)
def test_candidates(line, candidates):
    assert complete(line) == candidates


def in_shell(shell, script):
    if not shutil.which(shell):
        pytest.skip(f"{shell} is not installed")
    env = environment()
    env["PATH"] = f"{PINPROOF.parent}:{env['PATH']}"
    return subprocess.run([shell, "-c", script], env=env, capture_output=True, text=True, check=True).stdout.split()


def test_bash():
    script = "source <(pinproof completion bash); COMP_WORDS=(pinproof lint ra); COMP_CWORD=2; _pinproof"
    assert in_shell("bash", script + '; echo "${COMPREPLY[@]}"') == ["railway"]


def test_fish():
    assert in_shell("fish", "pinproof completion fish | source; complete -C 'pinproof lint railw'") == ["railway"]


def test_zsh():
    stand_ins = 'compdef() {}; _files() {}; compadd() { echo "${@[(I)--]:+${@[${@[(I)--]}+1,-1]}}" }'
    script = "source <(pinproof completion zsh); words=(pinproof lint ra); CURRENT=3; _pinproof"
    assert in_shell("zsh", f"{stand_ins}; {script}") == ["railway"]
