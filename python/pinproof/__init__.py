"""The types that pinproof's pytest fixtures hand out. docs/embedding.md shows them at work."""

from pinproof.mock import Clock, Mock, Request
from pinproof.program import PinproofError
from pinproof.report import Report, Result

__all__ = ["Clock", "Mock", "PinproofError", "Report", "Request", "Result"]
