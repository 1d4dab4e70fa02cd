"""The rules of docs/architecture.md that the compiler cannot hold."""

import re

import pytest
from support import ROOT

MAY_USE = {
    "formats": set(),
    "contract": {"formats"},
    "reports": {"formats"},
    "compat": {"formats", "contract", "reports"},
    "mockserver": {"formats", "contract", "reports"},
    "harness": {"formats", "contract", "reports", "compat"},
}


def sources(layer):
    return sorted((ROOT / layer).rglob("*.[ch]pp"))


@pytest.mark.parametrize("layer", MAY_USE)
def test_a_layer_includes_only_those_below_it(layer):
    allowed = MAY_USE[layer] | {layer}
    strays = [
        f"{path.relative_to(ROOT)} includes {used}/"
        for path in sources(layer)
        for used in re.findall(r'^#include "(\w+)/', path.read_text(), re.MULTILINE)
        if used not in allowed
    ]
    assert strays == []


@pytest.mark.parametrize("layer", MAY_USE)
def test_headers_leave_heavy_libraries_out(layer):
    heavy = re.compile(r"#include <(httplib\.h|curl/|nlohmann/json\.hpp|yaml\.h|pcre2\.h|pugixml)")
    headers = [path for path in sources(layer) if path.suffix == ".hpp" and "test" not in path.stem]
    assert [path.name for path in headers if heavy.search(path.read_text())] == []


@pytest.mark.parametrize("layer", MAY_USE)
def test_no_provider_is_named_in_the_engine(layer):
    provider = re.compile(r"nevermined|netilion|ibm-|x-layers|openstack", re.IGNORECASE)
    code = [path for path in sources(layer) if not path.stem.endswith("_test")]
    assert [path.name for path in code if provider.search(path.read_text())] == []
