"""The harness through nginx, with the mock behind it."""

from contextlib import contextmanager

import pytest
from support import EVERY_SUITE, pinproof, routes_for
from support.check import check
from support.mock import running_mock
from support.nginx import issue_certificates, running_nginx

WRITES = ["--allow-writes", "--disposable"]
CACHE = """
proxy_cache responses;
proxy_cache_key $request_uri$http_authorization$http_x_auth_token;
proxy_cache_valid 200 1m;
"""
SUITES_WITH_A_HEADER = ["nevermined", "ibm-cloud", "openstack", "stripe", "github"]


@pytest.fixture(scope="module")
def certificates(tmp_path_factory):
    folder = tmp_path_factory.mktemp("certificates")
    issue_certificates(folder)
    return folder


@pytest.fixture
def trust(certificates):
    return ["--cacert", certificates / "authority.pem"]


@pytest.fixture
def proxied(certificates):
    """Gives the arguments of `check` for a fresh mock behind nginx, and the proxy."""

    @contextmanager
    def start(suite, directives=""):
        with running_mock(suite) as mock, running_nginx(mock.url, certificates, directives) as proxy:
            yield arguments_for(suite, mock, proxy.url), proxy

    return start


def arguments_for(suite, mock, url):
    return [suite, "--url", url, *routes_for(suite), *(f"--key={name}={secret}" for name, secret in mock.keys.items())]


def statuses(verdict):
    return [(result["id"], result["status"]) for result in verdict.report["results"]]


def direct(suite, *flags):
    with running_mock(suite) as mock:
        verdict = check(*arguments_for(suite, mock, mock.url), *flags)
    assert verdict.status == 0, verdict.console
    return verdict


@pytest.mark.parametrize("suite", EVERY_SUITE)
def test_tls_http2_gzip_and_a_base_path_change_no_result(proxied, trust, suite):
    with proxied(suite) as (arguments, proxy):
        verdict = check(*arguments, *trust, *WRITES)
        log = proxy.log
    assert statuses(verdict) == statuses(direct(suite, *WRITES)), verdict.console
    assert {served.protocol for served in log} == {"HTTP/2.0"}
    assert {served.encoding for served in log if served.status == "200"} == {"gzip"}


def test_an_unknown_authority_is_one_line_unless_it_is_waived(proxied):
    with proxied("railway") as (arguments, proxy):
        refused = pinproof("check", *arguments)
        assert proxy.log == []
        assert statuses(check(*arguments, "--insecure")) == statuses(direct("railway"))
    assert (refused.returncode, refused.stdout, refused.stderr.count("\n")) == (3, "", 1)
    assert refused.stderr.endswith("unable to get local issuer certificate (--cacert trusts a private CA)\n")


def test_a_client_certificate_opens_a_gate_that_is_one_line_without_it(proxied, trust, certificates, tmp_path):
    certificate, key, both = certificates / "client.pem", certificates / "client.key", tmp_path / "both.pem"
    both.write_text(certificate.read_text() + key.read_text())
    expected = statuses(direct("railway"))
    with proxied("railway", "ssl_verify_client on;") as (arguments, _):
        assert statuses(check(*arguments, *trust, "--cert", certificate, "--cert-key", key)) == expected
        assert statuses(check(*arguments, *trust, "--cert", both)) == expected
        refused = pinproof("check", *arguments, *trust)
    assert (refused.returncode, refused.stdout, refused.stderr.count("\n")) == (3, "", 1)


@pytest.mark.parametrize("status", ["429", "503"])
@pytest.mark.parametrize("suite", ["nevermined", "layers"])
def test_a_rate_limit_costs_retries_and_changes_no_result(proxied, trust, suite, status):
    with proxied(suite, f"limit_req zone=everyone burst=5 nodelay; limit_req_status {status};") as (arguments, proxy):
        verdict = check(*arguments, *trust, *WRITES)
        turned_away = sum(served.status == status for served in proxy.log)
    unhindered = direct(suite, *WRITES)
    assert statuses(verdict) == statuses(unhindered), verdict.console
    assert turned_away > 0
    assert verdict.report["requests"] == unhindered.report["requests"] + turned_away


@pytest.mark.parametrize("suite", SUITES_WITH_A_HEADER)
def test_a_cache_that_ignores_the_version_header_fails(proxied, trust, suite):
    with proxied(suite, CACHE + "proxy_ignore_headers Vary;") as (arguments, _):
        verdict = check(*arguments, *trust)
    assert verdict.status == 1
    assert {"shapes/route-at-version", "resolution/every-route-at-every-version"} <= verdict.scenarios("fail")


@pytest.mark.parametrize("suite", SUITES_WITH_A_HEADER)
def test_a_cache_that_obeys_vary_changes_no_result(proxied, trust, suite):
    with proxied(suite, CACHE) as (arguments, proxy):
        verdict = check(*arguments, *trust)
        assert "HIT" in {served.cache for served in proxy.log}
    assert statuses(verdict) == statuses(direct(suite)), verdict.console
