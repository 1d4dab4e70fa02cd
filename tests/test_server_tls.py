"""The mock over HTTPS."""

import http.client
import json
import ssl
import subprocess
from contextlib import closing
from urllib.parse import urljoin, urlsplit

import pytest
from support import pinproof
from support.mock import TIMEOUT, running_mock


def make_certificate(folder):
    certificate, key = folder / "certificate.pem", folder / "key.pem"
    options = "-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=mock -addext subjectAltName=IP:127.0.0.1"
    subprocess.run(
        ["openssl", "req", "-x509", *options.split(), "-out", certificate, "-keyout", key],
        check=True,
        capture_output=True,
    )
    return certificate, key


@pytest.fixture
def files(tmp_path):
    return make_certificate(tmp_path)


def connect(mock, certificate):
    context = ssl.create_default_context(cafile=certificate)
    return closing(http.client.HTTPSConnection(urlsplit(mock.url).netloc, timeout=TIMEOUT, context=context))


def get_keys(mock, connection, query=""):
    connection.request("GET", f"/v1/keys?version=2021-06-01{query}", headers=mock.bearer())
    return json.load(connection.getresponse())


def test_it_serves_with_the_certificate_and_links_to_itself_by_https(files):
    with (
        running_mock("ibm-cloud", "--tls-cert", files[0], "--tls-key", files[1]) as mock,
        connect(mock, files[0]) as connection,
    ):
        assert mock.url.startswith("https://127.0.0.1:")
        assert [key["name"] for key in get_keys(mock, connection)["keys"]] == ["build", "deploy", "backup"]
        assert urljoin(mock.url, get_keys(mock, connection, "&limit=1")["next"]["href"]).startswith(mock.url)


def test_the_verdict_on_the_client_shows_its_requests_as_https(files):
    with (
        running_mock("ibm-cloud", "--tls-cert", files[0], "--tls-key", files[1]) as mock,
        connect(mock, files[0]) as connection,
    ):
        connection.request("GET", "/v1/keys", headers=mock.bearer())
        connection.getresponse().read()
        connection.request("GET", "/_pinproof/verdict")
        (finding,) = [it for it in json.load(connection.getresponse())["results"] if it["status"] == "fail"]
        assert finding["evidence"][0]["request"]["url"] == f"{mock.url}/v1/keys"


def test_one_file_may_hold_both_and_bad_handshakes_hold_nobody_up(files, tmp_path):
    both = tmp_path / "both.pem"
    both.write_text(files[0].read_text() + files[1].read_text())
    with running_mock("ibm-cloud", "--tls-cert", both) as mock, mock.connect() as stalled:
        stalled.sendall(b"\x16\x03")
        with pytest.raises((ConnectionError, http.client.BadStatusLine)):
            mock.get("/v1/keys")
        with connect(mock, files[0]) as connection:
            assert get_keys(mock, connection)["total_count"] == 3


def test_https_to_a_plain_mock_fails_without_a_wait(files):
    with running_mock("ibm-cloud") as mock, connect(mock, files[0]) as connection, pytest.raises(ssl.SSLError):
        connection.connect()


def test_files_that_will_not_do_are_named(files, tmp_path_factory):
    certificate, key = files
    _, other_key = make_certificate(tmp_path_factory.mktemp("other"))
    wants_key = "expected the certificate's private key in PEM, without a passphrase"
    for flags, start in [
        (["--tls-cert", key], f"{key}: expected a certificate in PEM"),
        (["--tls-cert", certificate], f"{certificate}: {wants_key}"),
        (["--tls-cert", certificate, "--tls-key", other_key], f"{other_key}: {wants_key}"),
        (["--tls-cert", "absent.pem"], "cannot read absent.pem: No such file or directory"),
        (["--tls-key", key], "--tls-key requires --tls-cert"),
    ]:
        run = pinproof("mock", "railway", *flags, "--", "true")
        assert (run.returncode, run.stderr[: len(start)]) == (2, start)
