"""The rules of docs/architecture.md that the build cannot hold."""

import re

import pytest
from support import ROOT

ENGINE = ["formats", "transport", "contract", "reports", "compat", "mockserver", "harness", "drift", "inference"]


def sources(layer):
    return sorted((ROOT / layer).rglob("*.[ch]pp"))


def test_the_harness_does_not_use_the_mock():
    """The build holds each layer to those that it names, and would let this one name the mock."""
    assert "mockserver" not in (ROOT / "harness" / "CMakeLists.txt").read_text()


@pytest.mark.parametrize("layer", ENGINE)
def test_headers_leave_heavy_libraries_out(layer):
    heavy = re.compile(r"#include <(httplib\.h|curl/|nlohmann/json\.hpp|yaml\.h|pcre2\.h|pugixml)")
    headers = [path for path in sources(layer) if path.suffix == ".hpp" and "test" not in path.stem]
    assert [path.name for path in headers if heavy.search(path.read_text())] == []


@pytest.mark.parametrize("layer", ENGINE)
def test_no_provider_is_named_in_the_engine(layer):
    provider = re.compile(r"nevermined|netilion|ibm-|x-layers|openstack", re.IGNORECASE)
    code = [path for path in sources(layer) if not path.stem.endswith("_test")]
    assert [path.name for path in code if provider.search(path.read_text())] == []


def test_assertions_need_no_network():
    reached, queue = set(), sources("harness/assertions")
    while queue:
        included = set(re.findall(r'#include "(harness/.*)"', queue.pop().read_text())) - reached
        reached |= included
        queue += [ROOT / header for header in included]
    assert [header for header in reached if header.startswith("harness/client/")] == []
