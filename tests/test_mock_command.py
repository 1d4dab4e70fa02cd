"""`pinproof mock`: what it prints, how it stops, and how it runs a command."""

import fcntl
import json
import os
import pty
import re
import resource
import signal
import socket
import subprocess
import sys
from urllib.parse import urlsplit

import pytest
from support import PINPROOF, environment, pinproof
from support.mock import TIMEOUT, running_mock

DISCOVERY = "/api/v1/meta/versions"
CURL = f'curl -fsS -H "Authorization: Bearer $PINPROOF_KEY_FLOOR" "$PINPROOF_URL{DISCOVERY}"'
SECRET = "a-secret-of-the-users"


def under_mock(script, *flags, **options):
    return pinproof("mock", "nevermined", *flags, "--", "sh", "-c", script, **options)


def test_standard_output_holds_the_url_alone():
    with running_mock("nevermined") as mock:
        assert re.fullmatch(r"http://127\.0\.0\.1:\d+", mock.url)
        assert mock.get(DISCOVERY, mock.bearer()).status == 200
        mock.process.terminate()
        assert mock.process.stdout.read() == ""


def test_the_variables_that_it_shows_can_be_pasted_into_a_shell():
    with running_mock("nevermined") as mock:
        pasted = mock.log.split("\n", 1)[1]
        shell = subprocess.run(["sh", "-ec", pasted + CURL], env=environment(), capture_output=True, check=True)
    assert json.loads(shell.stdout)["yourPinnedVersion"] == "1.0"


@pytest.mark.parametrize(
    ("flags", "variable"),
    [(["--key", f"floor= {SECRET}\n"], "another"), ([], f"{SECRET}\r\n")],
    ids=["flag", "variable"],
)
def test_a_secret_of_the_users_works_and_is_never_shown(flags, variable):
    with running_mock("nevermined", *flags, env={"PINPROOF_KEY_FLOOR": variable, "PINPROOF_KEY_DEFAULT": " "}) as mock:
        assert mock.get(DISCOVERY, {"Authorization": f"Bearer {SECRET}"}).json["yourPinnedVersion"] == "1.0"
        assert sorted(mock.keys) == ["default", "legacy"]
        assert "  # PINPROOF_KEY_FLOOR is the secret that you gave\n" in mock.log
        assert SECRET not in mock.log


@pytest.mark.parametrize("quiet", [False, True])
def test_each_request_is_logged_unless_quiet(quiet):
    with running_mock("railway", *["--quiet"] * quiet) as mock:
        mock.get("/v3/stations")
        assert mock.log == "" if quiet else "GET /v3/stations" in mock.log.splitlines()[-1]


@pytest.mark.parametrize("pipe", ["closed", "full"])
def test_it_goes_on_serving_when_nobody_reads_its_log(pipe):
    many_requests = 'curl -fsS "$PINPROOF_URL/v3/stations?n=[1-200]"'
    command = [PINPROOF, "mock", "railway", "--verbose", "--", "sh", "-c", many_requests]
    reader, writer = os.pipe()
    fcntl.fcntl(writer, fcntl.F_SETPIPE_SZ, 4096)
    with open(reader) as unread, open(writer, "w") as log:
        if pipe == "closed":
            unread.close()
        run = subprocess.run(command, env=environment(), stdout=subprocess.DEVNULL, stderr=log, timeout=TIMEOUT)
    assert run.returncode == 0


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_stops_it_cleanly_and_frees_the_port(number):
    with running_mock("railway") as mock, mock.connect() as unfinished:
        unfinished.sendall(b"GET /v3")
        assert mock.get("/v3/stations").status == 200
        mock.process.send_signal(number)
        assert mock.process.wait(TIMEOUT) == 0
    again = pinproof("mock", "railway", "--port", urlsplit(mock.url).port, "--", "printenv", "PINPROOF_URL")
    assert again.stdout == f"{mock.url}\n"


def test_now_stops_the_clock():
    with running_mock("railway", "--now", "2026-08-01T09:30:00Z") as mock:
        assert mock.get("/v3/stations").headers["Date"] == "Sat, 01 Aug 2026 09:30:00 GMT"


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (
            ["--now", "03/04/2026"],
            "--now 03/04/2026: expected a date or a time, as in 2026-08-01 or 2026-08-01T09:30:00Z",
        ),
        (["--port", "65536"], "65536 is not a port: expected 0 to 65535"),
        (["--key", SECRET], "--key takes NAME=SECRET, as in --key default=SECRET"),
        (
            ["--key", f"{SECRET}=="],
            "--key: nevermined has no API key with that name: expected default, floor or legacy",
        ),
        (["--key", f"flor={SECRET}"], "--key: nevermined has no API key with that name: did you mean 'floor'?"),
        (["--key", "floor= "], "--key floor has an empty secret"),
        (["--key", "floor=a\nb"], "--key floor has a line break or another control character within the secret"),
        (["--strict"], "--strict requires --check-client\nRun with --help for more information."),
        (["--"], "-- must be followed by a command"),
    ],
)
def test_wrong_usage_is_explained(flags, message):
    run = pinproof("mock", "nevermined", *flags)
    assert (run.returncode, run.stdout, run.stderr) == (2, "", f"{message}\n")


def test_beyond_loopback_it_wants_a_control_token():
    # The port is taken, so that nothing is served there even if the refusal fails.
    with socket.create_server(("127.0.0.1", 0)) as taken:
        run = pinproof("mock", "railway", "--host", "0.0.0.0", "--port", taken.getsockname()[1], "--", "true")
    assert run.returncode == 2
    assert run.stderr == (
        "--host 0.0.0.0 lets other machines reach the control API: give --control-token or set PINPROOF_CONTROL_TOKEN\n"
    )


@pytest.mark.parametrize(
    ("flags", "env"), [(["--control-token", SECRET], {}), ([], {"PINPROOF_CONTROL_TOKEN": SECRET})]
)
def test_a_control_token_guards_the_control_api(flags, env):
    with running_mock("railway", "--host", "localhost", *flags, env=env) as mock:
        assert mock.request("POST", "/_pinproof/reset").status == 401
        assert mock.request("POST", "/_pinproof/reset", {"Authorization": f"Bearer {SECRET}"}).status < 300
        assert SECRET not in mock.log


def test_a_command_gets_the_url_and_the_keys_and_both_streams_to_itself():
    run = under_mock(CURL, env={"PINPROOF_URL": "http://127.0.0.1:1"})
    assert (run.returncode, run.stderr) == (0, "")
    assert json.loads(run.stdout)["yourPinnedVersion"] == "1.0"


def test_verbose_shows_a_commands_requests():
    assert f"GET {DISCOVERY}" in under_mock(CURL, "--verbose").stderr


def test_a_command_is_not_handed_the_keys_that_were_in_the_environment():
    run = under_mock("env", "--key", "floor=given", env={"PINPROOF_KEY_DEFAULT": SECRET})
    assert SECRET not in run.stdout
    assert "PINPROOF_KEY_DEFAULT=mock:" in run.stdout
    assert "PINPROOF_KEY_FLOOR=given\n" in run.stdout


def test_a_commands_arguments_reach_it_untouched():
    words = ["[a,b]", "", "--", "--help", "mock", "a b", "++"]
    assert pinproof("mock", "railway", "--", "printf", r"%s\n", *words).stdout.splitlines() == words


@pytest.mark.parametrize(("script", "status"), [("exit 0", 0), ("exit 42", 42), ("kill -KILL $$", 137)])
def test_it_exits_as_the_command_did(script, status):
    assert under_mock(script).returncode == status


@pytest.mark.parametrize(
    ("command", "status", "reason"),
    [("no-such-command", 127, "No such file or directory"), ("/", 126, "Permission denied")],
)
def test_a_command_that_cannot_run_is_reported_as_a_shell_would(command, status, reason, tmp_path):
    run = pinproof("mock", "railway", "--", command, env={"PATH": str(tmp_path)})
    assert (run.returncode, run.stderr) == (status, f"cannot run '{command}': {reason}\n")


def test_a_command_starts_as_it_would_without_the_mock():
    # The masks' last digits are the ordinary signals. The C library keeps higher ones for itself.
    script = ["sh", "-c", "ls /proc/self/fd; ulimit -n; grep -E '^Sig(Blk|Ign)' /proc/self/status | cut -c 18-"]

    def seen_by(command):
        limit = (200, resource.getrlimit(resource.RLIMIT_NOFILE)[1])
        return subprocess.check_output(
            command, env=environment(), preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, limit), text=True
        )

    assert seen_by([PINPROOF, "mock", "railway", "--", *script]) == seen_by(script)


WAITS_FOR_A_SIGNAL = """
import os, signal, sys, urllib.request
wanted = {signal.SIGINT, signal.SIGTERM, signal.SIGHUP}
signal.pthread_sigmask(signal.SIG_BLOCK, wanted)
print("ready", flush=True)
got = signal.sigwaitinfo(wanted)
status = urllib.request.urlopen(os.environ["PINPROOF_URL"] + "/v3/stations").status
print(got.si_signo, status, len(signal.sigpending()))
sys.exit(7)
"""


def start_waiting_command(*prefix, **options):
    command = [*prefix, PINPROOF, "mock", "railway", "--", sys.executable, "-c", WAITS_FOR_A_SIGNAL]
    process = subprocess.Popen(command, env=environment(), stdout=subprocess.PIPE, text=True, **options)
    assert process.stdout.readline() == "ready\n"
    return process


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_a_signal_goes_to_the_command_which_is_served_to_its_end(number):
    with start_waiting_command() as process:
        process.send_signal(number)
        assert (process.stdout.read(), process.wait()) == (f"{number.value} 200 0\n", 7)


def test_ctrl_c_reaches_the_command_once():
    keyboard, terminal = pty.openpty()
    with (
        open(keyboard, "wb", 0) as keys,
        open(terminal) as tty,
        start_waiting_command("setsid", "-c", stdin=tty) as run,
    ):
        keys.write(b"\x03")
        assert (run.stdout.read(), run.wait()) == ("2 200 0\n", 7)


PERMISSIONS = CURL.replace(DISCOVERY, "/api/v1/x402/permissions")
VERSIONED = f"{PERMISSIONS} -H 'Nevermined-Version: 1.1'"


@pytest.mark.parametrize(
    ("script", "status"),
    [(VERSIONED, 0), (PERMISSIONS, 1), (f"{VERSIONED}; exit 9", 9), (f"{PERMISSIONS}; exit 9", 1), ("true", 3)],
    ids=["sound", "finding", "command-fails", "both", "no-requests"],
)
def test_check_client_adds_its_verdict_to_the_exit_status(script, status):
    assert under_mock(script, "--check-client").returncode == status


def test_the_verdict_leaves_standard_output_to_the_command_and_shows_no_key(tmp_path):
    report = tmp_path / "client.json"
    run = under_mock(PERMISSIONS, "--check-client", "--report", f"json={report}", "--key", f"floor={SECRET}")
    assert json.loads(run.stdout)["totalCount"] == 3
    assert "FAIL  client/sends-version" in run.stderr
    assert json.loads(report.read_text())["summary"]["failed"] == 1
    assert SECRET not in run.stderr + report.read_text()


def test_without_a_command_the_verdict_comes_at_the_stop():
    with running_mock("railway", "--check-client") as mock:
        mock.get("/v3/stations")
        mock.process.terminate()
        assert "Conforms" in mock.process.stdout.read()


def test_future_adds_to_a_response():
    with running_mock("railway") as today, running_mock("railway", "--future") as future:
        assert len(future.get("/v3/stations").body) > len(today.get("/v3/stations").body)
