"""The types that pinproof's pytest fixtures return. See docs/embedding.md for examples."""

from pinproof.mock import Clock, Mock, Request
from pinproof.program import PinproofError
from pinproof.report import Report, Result

__all__ = ["Clock", "Mock", "PinproofError", "Report", "Request", "Result"]
