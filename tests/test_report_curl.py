"""A curl line, pasted into a shell, sends the request that it stands for and does nothing else."""

import json

import pytest
from support.reports import Arrival, arrivals_at, rendered, result, run_in, saved
from support.stub import Reply, serving

SHELL_SYNTAX = "'; touch a; ' \"; touch b; \" $(touch c) `touch d` $HOME !! \\ * ~ & %s #"

REQUESTS = {
    "no Accept": Arrival("GET", "/a", [], b""),
    "curl's own Accept": Arrival("GET", "/a", [("Accept", "*/*")], b""),
    "repeated and empty": Arrival("GET", "/a", [("Accept", "a/b; v=2"), ("V", "1"), ("V", ""), ("V", "2")], b""),
    "HEAD": Arrival("HEAD", "/a", [], b""),
    "DELETE": Arrival("DELETE", "/a", [], b""),
    "an empty POST": Arrival("POST", "/a", [], b""),
    "JSON": Arrival("PUT", "/a", [("Content-Type", "application/json")], b'{"a": "it\'s"}'),
    "a GET with a body": Arrival("GET", "/a", [], b"a=1"),
    "a body like a file's name": Arrival("POST", "/a", [], b"@r.json"),
    "any bytes": Arrival("POST", "/a", [], b"-\x00\x1b1\r\n\xc3\xa9%s\\n\n\n"),
    "brackets": Arrival("GET", "/{a,b}?page[1-3]=1&b=%2F", [], b""),
    "dot segments": Arrival("GET", "/a/../b/./c", [], b""),
    "Basic": Arrival("GET", "/a", [("Authorization", "Basic YWRhOmEgYg==")], b""),
    "a control character": Arrival("GET", "/a", [("V", "a\x1b[0m\tb")], b""),
    "shell syntax": Arrival("POST", "/$(id);`id`'\"&!", [("V", SHELL_SYNTAX)], SHELL_SYNTAX.encode()),
    "shell syntax over lines": Arrival("POST", "/a", [], f"{SHELL_SYNTAX}\ntouch e\n".encode()),
}


@pytest.mark.parametrize("shell", ["sh", "bash"])
@pytest.mark.parametrize("sent", REQUESTS.values(), ids=REQUESTS)
def test_the_line_sends_the_same_request(tmp_path, shell, sent):
    with serving(lambda _: Reply(body=b"")) as stub:
        headers = [{"name": name, "value": value} for name, value in sent.headers]
        request = {"method": sent.method, "url": stub.url + sent.target, "headers": headers, "body": sent.body.decode()}
        report = saved(tmp_path / "r.json", result("a", "fail", evidence=[{"request": request}]))
        line = json.loads(rendered("json", report))["results"][0]["evidence"][0]["curl"]
        assert line.isprintable()
        run_in(shell, line, tmp_path)
    assert arrivals_at(stub) == [sent]
    assert list(tmp_path.iterdir()) == [report]
