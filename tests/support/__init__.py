"""What the black-box tests share."""

import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).parent.parent.parent
PINPROOF = Path(os.environ.get("PINPROOF_BINARY", ROOT / "build" / "pinproof"))
CORPUS = Path(os.environ.get("PINPROOF_CORPUS", ROOT.parent / "shared" / "corpus"))
PROVIDERS = ["nevermined", "ibm-cloud", "layers", "netilion", "railway"]
SUITES = [*PROVIDERS, "openstack", "stripe", "github", "azure", "shopify"]
# `http` is for any API, and has no versions.
EVERY_SUITE = [*SUITES, "http"]


def routes_for(suite):
    """What `check` needs besides the URL of a suite's mock: `http` brings no routes of its own."""
    return ["--route", "/orders", "/carts"] if suite == "http" else []


def environment(**variables):
    """This process's environment, less whatever could send pinproof anywhere but where the test says."""
    kept = {
        name: value
        for name, value in os.environ.items()
        if not name.startswith("PINPROOF_") and not name.lower().endswith("_proxy")
    }
    return kept | variables


def pinproof(*arguments, env=None, cwd=None, timeout=120):
    command = [PINPROOF, *map(str, arguments)]
    return subprocess.run(
        command, env=environment(**(env or {})), cwd=cwd, capture_output=True, text=True, timeout=timeout
    )
