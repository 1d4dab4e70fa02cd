"""The pytest plugin: markers, hooks and the pinproof_mock fixture."""

import os
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from datetime import date
from typing import Any

import pytest

from pinproof.conformance import Checks
from pinproof.mock import Mock
from pinproof.program import PinproofError, serve

MARKERS = [
    "pinproof(contract=None, *, now=None, future=False, faults=()): the contract and options for pinproof_mock",
    "pinproof_each_version: run the test once for each supported version, given as pinproof_version",
    "pinproof_check(*arguments): run `pinproof check`, and the test once for each result, given as pinproof_result",
]


class Mocks:
    """One mock per set of arguments, reused so that its URL is stable. Each xdist worker has its own mocks."""

    def __init__(self, config: pytest.Config) -> None:
        self._config = config
        self._running: dict[tuple[str, ...], Mock] = {}
        self._processes = ExitStack()
        config.add_cleanup(self._processes.close)

    def fresh(self, test: pytest.Item) -> Mock:
        settings: dict[str, Any] = {}
        for marker in reversed(list(test.iter_markers("pinproof"))):
            if len(marker.args) > 1 or not marker.kwargs.keys() <= {"contract", "now", "future", "faults"}:
                raise PinproofError(f"invalid marker arguments; expected {MARKERS[0].partition(':')[0]}")
            settings.update(marker.kwargs)
            if marker.args:
                settings["contract"] = marker.args[0]
        arguments = self._arguments(**settings)
        if arguments not in self._running:
            self._running[arguments] = Mock(self._processes.enter_context(serve(arguments, self._config.rootpath)))
        self._running[arguments].reset()
        return self._running[arguments]

    def _arguments(
        self,
        contract: str | os.PathLike[str] | None = None,
        now: date | str | None = None,
        future: bool = False,
        faults: Sequence[str] = (),
    ) -> tuple[str, ...]:
        if not (contract := contract or self._config.getini("pinproof_contract")):
            raise PinproofError('no contract is set: mark the test with pinproof("NAME"), or set pinproof_contract')
        flags = [f"--fault={fault}" for fault in ([faults] if isinstance(faults, str) else faults)]
        flags += [f"--now={now}"] if now else []
        flags += ["--future"] if future else []
        return (os.fspath(contract), *flags)


MOCKS = pytest.StashKey[Mocks]()
CHECKS = pytest.StashKey[Checks]()


@contextmanager
def fail_without_traceback() -> Iterator[None]:
    try:
        yield
    except PinproofError as error:
        raise pytest.fail.Exception(str(error), pytrace=False) from None


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addini("pinproof_contract", "the suite or contract file that pinproof_mock serves")


def pytest_configure(config: pytest.Config) -> None:
    for marker in MARKERS:
        config.addinivalue_line("markers", marker)
    config.stash[MOCKS] = Mocks(config)
    config.stash[CHECKS] = Checks(config)
    config.pluginmanager.register(config.stash[CHECKS])


def pytest_generate_tests(metafunc: pytest.Metafunc) -> None:
    with fail_without_traceback():
        if metafunc.definition.get_closest_marker("pinproof_each_version"):
            repeat_for_versions(metafunc)
        if marker := metafunc.definition.get_closest_marker("pinproof_check"):
            results = metafunc.config.stash[CHECKS].results([str(argument) for argument in marker.args])
            metafunc.parametrize("pinproof_result", results, ids=[result.id for result in results])


def repeat_for_versions(metafunc: pytest.Metafunc) -> None:
    mock = metafunc.config.stash[MOCKS].fresh(metafunc.definition)
    # Today's date would give the test a different id each day.
    today = str(mock.clock.now().date())
    metafunc.parametrize("pinproof_version", mock.versions, ids=lambda it: "today" if it == today else it)


@pytest.fixture
def pinproof_mock(request: pytest.FixtureRequest) -> Mock:
    """A running mock, reset to its initial state."""
    with fail_without_traceback():
        return request.config.stash[MOCKS].fresh(request.node)
