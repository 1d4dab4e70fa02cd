"""What the benchmarks share."""

import os
from pathlib import Path

ROOT = Path(__file__).parent.parent.parent
PINPROOF = Path(os.environ.get("PINPROOF_BINARY", ROOT / "build" / "pinproof"))
CORPUS = Path(os.environ.get("PINPROOF_CORPUS", ROOT.parent / "shared" / "corpus"))
NODE_MODULES = ROOT / "build" / "peers" / "node_modules"

# Without whatever could send a request anywhere but to loopback.
ENVIRONMENT = {
    name: value
    for name, value in os.environ.items()
    if not name.startswith("PINPROOF_") and not name.lower().endswith("_proxy")
}
