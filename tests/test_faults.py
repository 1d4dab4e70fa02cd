"""Every fault of the mock is caught on every contract that it applies to, and every scenario catches some fault."""

import functools
import re

import pytest
import yaml
from support import ROOT, pinproof
from support.check import check
from support.subjects import AFTER_EVERY_SUNSET, CONTRACTS, NOW

CAUGHT_BY = yaml.safe_load((ROOT / "tests" / "faults.yaml").read_text())
MANUAL = ROOT / "docs" / "faults.md"


@functools.cache
def listed(*arguments):
    run = pinproof("list", *arguments)
    assert run.returncode == 0, run.stderr
    return {line.split()[0] for line in run.stdout.splitlines()}


def check_mock(contract, *flags, now=NOW):
    return check(CONTRACTS[contract], "--mock", "--now", now, "--allow-writes", "--sunset-within", 30, *flags)


def contracts_with(fault):
    return [name for name, contract in CONTRACTS.items() if fault in listed("faults", contract)]


@pytest.mark.parametrize("contract", CONTRACTS)
def test_the_correct_mock_raises_no_alarm(contract):
    verdict = check_mock(contract)
    assert (verdict.status, verdict.alarms) == (0, set()), verdict.console


@pytest.mark.parametrize("fault", CAUGHT_BY)
def test_a_fault_is_caught(fault):
    only = [f"--only={scenario}" for scenario in CAUGHT_BY[fault]]
    now = AFTER_EVERY_SUNSET if fault.endswith("-after-sunset") else NOW
    verdicts = {contract: check_mock(contract, "--fault", fault, *only, now=now) for contract in contracts_with(fault)}
    catchers = {contract: verdict.scenarios("fail", "warn") for contract, verdict in verdicts.items()}
    assert [contract for contract in catchers if not catchers[contract]] == []
    assert set().union(*catchers.values()) == set(CAUGHT_BY[fault])
    for contract, verdict in verdicts.items():
        assert verdict.status == (1 if verdict.ids("fail") else 0), contract


def test_the_table_has_every_fault_and_every_scenario():
    assert set(CAUGHT_BY) == listed("faults")
    assert {scenario for scenarios in CAUGHT_BY.values() for scenario in scenarios} == listed("scenarios")


def test_a_fault_that_does_not_apply_is_not_listed_and_cannot_be_planted():
    assert "pin-ignored" in listed("faults", "nevermined") - listed("faults", "railway")
    run = pinproof("check", "railway", "--mock", "--fault", "pin-ignored")
    assert run.returncode == 2
    assert run.stderr.endswith("the fault 'pin-ignored' would change nothing in railway\n")


def test_faults_can_be_planted_together():
    verdict = check_mock("nevermined", "--fault", "patch-refused", "--fault", "discovery-open")
    assert verdict.alarms == {"resolution/other-spellings-are-accepted", "discovery/needs-a-key"}


def test_a_version_that_only_discovery_has_is_one_failure():
    for contract in contracts_with("discovery-ahead"):
        assert check_mock(contract, "--fault", "discovery-ahead").ids("fail") == {"discovery/tells-the-range"}, contract


@pytest.mark.parametrize("fault", ["floor-refused", "current-refused"])
def test_a_version_that_is_refused_altogether_is_one_failure_and_hides_no_other(fault):
    served = "resolution/supported-versions-are-served/header"
    assert check_mock("nevermined", "--fault", fault).ids("fail") == {served}
    assert len(check_mock("nevermined", "--fault", fault, "--only", "shapes/route-at-version").ids("fail")) == 1
    assert check_mock("nevermined", "--fault", fault, "--fault", "patch-refused").scenarios("fail") == {
        "resolution/supported-versions-are-served",
        "resolution/other-spellings-are-accepted",
    }


def test_the_manual_has_the_counts():
    told = re.search(r"(\d+) faults, in (\d+) pairs of a fault and a contract", MANUAL.read_text())
    assert (int(told[1]), int(told[2])) == (len(CAUGHT_BY), sum(len(contracts_with(fault)) for fault in CAUGHT_BY))
