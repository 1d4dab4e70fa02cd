"""What a correct server is free to do changes no result."""

import functools
import re

import pytest
from support import ROOT, routes_for
from support.check import check
from support.mock import running_mock
from support.proxy import rewriting_proxy
from support.subjects import CONTRACTS, NOW
from support.variations import REWRITES

BASE_PATH = "/gateway/v9"
OTHER_CLOCKS = ["2026-09-02T00:00:00Z", "2035-06-30T12:00:00Z"]

# Of each group a server can do only one, so each run takes one, beside every variation that is in no group.
RIVALS = [
    ["lower_case_names", "upper_case_names", None],
    ["gzip_body", "deflate_body", None],
    ["chunked_body", "connection_close", "http_1_0"],
    ["links_on_several_lines", None, None],
    ["several_relations", "relations_unquoted", None],
    ["charset", "problem_json", None],
    ["absolute_links", None, "absolute_links"],
]


def results(contract, rewrites=None, base_path="", now=NOW):
    def rewrite(exchange):
        for one in rewrites:
            one(exchange)

    with running_mock(CONTRACTS[contract], "--now", now) as mock:
        keys = [f"--key={name}={secret}" for name, secret in mock.keys.items()]
        flags = [CONTRACTS[contract], *keys, "--allow-writes", "--disposable", *routes_for(contract)]
        if rewrites is None:
            verdict = check(*flags, "--url", mock.url)
        else:
            with rewriting_proxy(mock.url, rewrite, base_path) as url:
                verdict = check(*flags, "--url", url)
    assert (verdict.status, verdict.alarms) == (0, set()), verdict.console
    return {name: result["status"] for name, result in verdict.results.items()}


plain_results = functools.cache(results)


def mix(number):
    left_out = {name for group in RIVALS for name in group} - {group[number] for group in RIVALS}
    return [rewrite for rewrite in REWRITES if rewrite.__name__ not in left_out]


@pytest.mark.parametrize(("number", "base_path"), [(0, BASE_PATH), (1, BASE_PATH), (2, "")])
@pytest.mark.parametrize("contract", CONTRACTS)
def test_a_mix_of_variations_changes_no_result(contract, number, base_path):
    assert results(contract, mix(number), base_path) == plain_results(contract)


@pytest.mark.parametrize("now", OTHER_CLOCKS)
@pytest.mark.parametrize("contract", CONTRACTS)
def test_a_clock_that_is_off_changes_no_result(contract, now):
    assert results(contract, now=now) == plain_results(contract)


def test_every_variation_is_in_a_mix():
    assert {rewrite for number in range(3) for rewrite in mix(number)} == set(REWRITES)


def test_the_manual_has_the_count():
    told = re.search(r"(\d+) legal variations", (ROOT / "docs" / "faults.md").read_text())
    assert int(told[1]) == len([*REWRITES, "a base path", "a clock that is off"])
