import pytest
from support import PINPROOF


def pytest_sessionstart():
    if not PINPROOF.exists():
        raise pytest.UsageError(f"{PINPROOF} is missing: run ./dev build")
