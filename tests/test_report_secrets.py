"""A key reaches no report, however the target sends it back, and the curl line still sends it."""

import base64
import html
import json
from urllib.parse import parse_qsl, quote, quote_plus, urlsplit

import pytest
from support import pinproof
from support.reports import FORMATS, arrivals_at, run_in
from support.stub import Reply, serving

SECRET = "Zq7Kx2Wm/+é&\"<'?>>~$x Tb9Vn4Lr"
AUTH = ["bearer", "basic", "{header: X-Key}", "{query: key}"]

CONTRACT = """
pinproof: 1
versions: {{scheme: major, supported: [1]}}
select: [{{header: Api-Version}}, {{default: floor}}]
auth: {auth}
routes: [GET /a]
"""

SCENARIO = """
id: own/read
steps:
  - send: {get: "/a?read=1"}
    expect: {json: {/echo: nothing}}
---
id: own/write
steps:
  - send: {post: "/a?write=1", json: {a: 1}}
    expect: {json: {/echo: nothing}}
"""


def spellings_of(secret):
    raw = secret.encode()
    encoded = [
        encode(b"user:"[:before] + raw + b"!").decode()
        for encode in (base64.b64encode, base64.urlsafe_b64encode)
        for before in range(3)
    ]
    escaped = [quote(secret), quote_plus(secret), quote(quote(secret)), html.escape(secret), json.dumps(secret)[1:-1]]
    return [secret, *escaped, raw.hex(), raw.hex().upper(), *encoded, *map(quote_plus, encoded)]


def check(folder, url, auth, secret, *flags):
    (folder / "api.yaml").write_text(CONTRACT.format(auth=auth))
    (folder / "own.yaml").write_text(SCENARIO)
    own = ["--scenarios", "own.yaml", "--only", "own/*", "--allow-writes", "--disposable"]
    run = pinproof("check", "api.yaml", "--url", url, *own, *flags, env={"PINPROOF_KEY_DEFAULT": secret}, cwd=folder)
    assert run.returncode in (0, 1), run.stderr
    return run


def echoing(text):
    return serving(lambda _: Reply(200, {"echo": text}, {"Set-Cookie": "session=Hj5Pd8Yc"}))


@pytest.mark.parametrize("auth", AUTH)
def test_no_format_holds_a_secret_that_the_target_echoes(tmp_path, auth):
    spellings = spellings_of(SECRET)
    with echoing(" ".join(spellings)) as stub:
        reports = [f"--report={name}=out/{name}" for name in FORMATS]
        run = check(tmp_path, stub.url, auth, SECRET, "--verbose", "--write-baseline=out/baseline", *reports)
    written = {path.name: path.read_text() for path in (tmp_path / "out").iterdir()} | {"console": run.stdout}
    assert len(written) == len(FORMATS) + 2
    telling = {piece for spelling in spellings for piece in (spelling[:8], spelling[-8:])} | {"Hj5Pd8Yc"}
    for name, text in written.items():
        assert "$PINPROOF_KEY_DEFAULT" in text, name
        assert [piece for piece in telling if piece in text] == [], name
    body = json.loads(written["json"])["results"][0]["evidence"][0]["response"]["body"]
    assert json.loads(body)["echo"].split() == ["$PINPROOF_KEY_DEFAULT"] * len(spellings)


@pytest.mark.parametrize("secret", [SECRET, "ada:lovelace", "read"])
@pytest.mark.parametrize("auth", AUTH)
def test_the_curl_line_sends_the_key_as_the_check_did(tmp_path, auth, secret):
    def meaning(arrival):
        target = urlsplit(arrival.target)
        return arrival.method, target.path, parse_qsl(target.query), arrival.headers, arrival.body

    with echoing("something") as stub:
        results = json.loads(check(tmp_path, stub.url, auth, secret, "--report=json=-").stdout)["results"]
        checked = [meaning(arrival) for arrival in arrivals_at(stub) if "=1" in arrival.target]
        stub.requests.clear()
        for found in results:
            run_in("sh", found["evidence"][0]["curl"], tmp_path, PINPROOF_KEY_DEFAULT=secret)
    assert [found["id"] for found in results] == ["own/read", "own/write"]
    assert [meaning(arrival) for arrival in arrivals_at(stub)] == checked
