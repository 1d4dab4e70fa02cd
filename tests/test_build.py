"""The CMake project, on a copy of the tree. Nothing is compiled."""

import shutil
import subprocess

import pytest
from support import ROOT


def cmake(*arguments):
    return subprocess.run(["cmake", *arguments], capture_output=True, text=True, timeout=300)


@pytest.fixture(scope="module")
def tree(tmp_path_factory):
    """Configured as a machine without GoogleTest would."""
    copy = tmp_path_factory.mktemp("build") / "pin proof"
    shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".*", "build", "dist", "tests"))
    run = cmake("-S", copy, "-B", copy / "build", "-G", "Ninja", "-DCMAKE_DISABLE_FIND_PACKAGE_GTest=ON")
    assert run.returncode == 0, run.stderr
    return copy


@pytest.mark.parametrize(
    ("layer", "line", "used"),
    [
        ("harness", '#include "mockserver/service.hpp"', "mockserver"),
        ("mockserver", '#include "../harness/options.hpp"', "harness"),
        ("formats", "#include <contract/contract.hpp>", "contract"),
    ],
)
def test_a_layer_cannot_include_one_that_it_does_not_use(tree, layer, line, used):
    step = ("--build", tree / "build", "--target", f"pinproof_{layer}_includes")
    assert cmake(*step).returncode == 0

    (tree / layer / "stray.hpp").write_text(f"#pragma once\n{line}\n")
    run = cmake(*step)
    assert run.returncode != 0
    assert f"{layer}/stray.hpp: {layer} does not use {used}, so it may not {line}" in " ".join(run.stdout.split())
