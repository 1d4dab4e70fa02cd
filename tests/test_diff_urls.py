"""`pinproof diff` on documents that it downloads."""

import functools
import http.server
import json
import threading

import pytest
from support import pinproof
from support.descriptions import INTEGER, STRING, answers


@pytest.fixture
def site(tmp_path):
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=tmp_path)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def test_a_url_is_compared_with_a_file_and_its_query_is_not_shown(site, tmp_path):
    (tmp_path / "old.json").write_text(json.dumps(answers(STRING)))
    (tmp_path / "new.json").write_text(json.dumps(answers(INTEGER)))
    run = pinproof("diff", f"{site}/old.json?token=hush", "new.json", cwd=tmp_path)
    assert run.returncode == 1
    assert run.stdout.splitlines()[0] == f"pinproof diff default  {site}/old.json to new.json"
    assert "hush" not in run.stdout


def test_a_downloaded_document_cannot_refer_to_a_local_file(site, tmp_path):
    local = tmp_path / "local.json"
    local.write_text(json.dumps(STRING))
    (tmp_path / "api.json").write_text(json.dumps(answers({"$ref": str(local)})))
    run = pinproof("diff", f"{site}/api.json", f"{site}/api.json", "--report", "json=-")
    assert json.loads(run.stdout)["notes"] == [f"not fetched, so not compared: {local}"]


def test_a_failed_download_is_a_usage_error(site):
    run = pinproof("diff", f"{site}/none", f"{site}/none")
    assert run.returncode == 2
    assert run.stderr.startswith(f"cannot download {site}/none: the status is 404. ")
