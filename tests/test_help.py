"""`--help`, mistakes in the arguments, and shell completion."""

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


def test_help_has_the_usage_and_a_row_for_each_argument():
    assert pinproof("lint", "--help").stdout == (
        "Find mistakes and rule violations in a contract, without a server\n\n"
        "Usage: pinproof lint CONTRACT [--strict]\n\n"
        "Arguments:\n  CONTRACT  A contract file, or the name of a built-in suite\n\n"
        "Options:\n  --strict  Fail on warnings too\n\n"
        "Example:\n  pinproof lint api.yaml --strict\n"
    )
    for subcommand in complete(""):
        rows = pinproof(subcommand, "--help").stdout.partition("\nExample")[0]
        assert max(map(len, rows.splitlines())) <= 100, subcommand
        assert set(re.findall(r"^  (?:-\w, )?(--[\w-]+)", rows, re.MULTILINE)) | {"--help"} == set(
            complete(f"{subcommand} --")
        )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--kye", "default=sesame"], "unknown flag '--kye': did you mean '--key'?"),
        (["--token=sesame"], "unknown flag '--token': see --help"),
        (
            ["--key", "default", "sesame"],
            "check got too many arguments; put quotes around a value that contains a space",
        ),
        (["--against", ""], "--against is empty"),
        (["--shard", ""], "--shard is empty"),
        (["--timeout", "nan"], "--timeout nan: expected a number from 0.001 to 86400"),
        (["--concurrency", "0"], "--concurrency 0: expected a number from 1 to 256"),
        (["--route", "/a/:id"], "--route /a/:id: a path parameter must be in braces; write {id}"),
    ],
)
def test_a_mistake_in_the_arguments(arguments, message):
    run = pinproof("check", "layers", "--mock", *arguments)
    assert (run.returncode, run.stdout, run.stderr) == (2, "", message + "\n")


@pytest.mark.parametrize(
    "arguments",
    [
        ["changelog", "layers"],
        ["lint", "layers"],
        ["init", "--from=layers", "-o-"],
        ["check", "openstack", "--mock", "--dry-run"],
        ["list", "faults"],
        ["completion", "bash"],
        ["check", "--help"],
        ["--version"],
        ["mock", "layers", "--port=0", "--quiet"],
    ],
)
def test_output_that_cannot_be_written_is_an_error(arguments):
    with open("/dev/full", "w") as full:
        run = subprocess.run([PINPROOF, *arguments], stdout=full, stderr=subprocess.PIPE, text=True, timeout=60)
    assert (run.returncode, run.stderr) == (2, "cannot print: No space left on device\n")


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


def test_the_exit_status_stays_when_the_message_cannot_be_written_either():
    with open("/dev/full", "w") as full:
        run = subprocess.run([PINPROOF, "check", "layers", "--mock", "--dry-run"], stdout=full, stderr=full)
    assert run.returncode == 2
