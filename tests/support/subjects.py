"""The contracts on which the harness itself is tried, and the times at which it is."""

from support import EVERY_SUITE, ROOT

FIXTURES = {path.stem: path for path in sorted((ROOT / "tests" / "contracts").glob("*.yaml"))}
CONTRACTS = {suite: suite for suite in EVERY_SUITE} | FIXTURES
NOW = "2026-10-15T12:00:00Z"
AFTER_EVERY_SUNSET = "2037-01-01T12:00:00Z"
