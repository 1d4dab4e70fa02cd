"""Each case in mistakes/*.txt is a contract, a line of dashes, and all that pinproof says of it.

A contract whose first line is `...` extends mistakes/base.yaml.
"""

import shutil

import pytest
from support import ROOT, pinproof

FOLDER = ROOT / "tests" / "mistakes"


def cases():
    for path in sorted(FOLDER.glob("*.txt")):
        for case in path.read_text().split("\n\n"):
            contract, message = case.strip("\n").split("\n---\n")
            title = message.splitlines()[0].split(": ", 1)[1]
            yield pytest.param(contract, message, id=f"{path.stem}: {title}")


@pytest.mark.parametrize(("contract", "message"), list(cases()))
def test_a_mistake_is_placed_and_explained(tmp_path, contract, message):
    shutil.copy(FOLDER / "base.yaml", tmp_path)
    (tmp_path / "api.yaml").write_text(contract.replace("...\n", "pinproof: 1\nextends: base.yaml\n", 1) + "\n")
    result = pinproof("lint", "api.yaml", cwd=tmp_path)
    assert (result.returncode, result.stdout, result.stderr) == (2, "", message + "\n")


def test_files_that_extend_each_other_are_refused(tmp_path):
    (tmp_path / "sub").mkdir()
    (tmp_path / "a.yaml").write_text("pinproof: 1\nextends: sub/b.yaml\n")
    (tmp_path / "sub" / "b.yaml").write_text("pinproof: 1\nextends: ../a.yaml\n")
    result = pinproof("lint", "./a.yaml", cwd=tmp_path)
    assert result.returncode == 2
    assert result.stderr.startswith("sub/b.yaml:2:10: this file extends itself\n")
