"""`pinproof diff` on public descriptions: oasdiff's labelled pairs, and large real ones."""

import csv
import json

import pytest
import yaml
from support import CORPUS, pinproof

pytestmark = pytest.mark.skipif(not CORPUS.is_dir(), reason=f"no corpus at {CORPUS}; set PINPROOF_CORPUS")

# docs/diff.md explains each.
DISAGREEMENTS = {"oas-054", "oas-079", "oas-121"}
LARGE = ["stripe/{}.yaml", "adyen-checkout/{}.json", "adyen-legalentity/{}.yaml"]


def report_of(old, new):
    run = pinproof("diff", old, new, "--report", "json=-")
    assert run.returncode in (0, 1), run.stderr
    return json.loads(run.stdout)


def test_the_default_policy_agrees_with_the_firm_labels():
    folder = CORPUS / "pairs"
    with (folder / "index.tsv").open() as index:
        pairs = list(csv.DictReader(index, delimiter="\t"))
    breaks = {
        pair["id"]: report_of(folder / pair["old"], folder / pair["new"])["verdict"] == "breaking" for pair in pairs
    }
    firm = [pair for pair in pairs if pair["firm"] == "yes"]
    assert len(firm) == 181
    assert {pair["id"] for pair in firm if breaks[pair["id"]] != (pair["verdict"] == "breaking")} == DISAGREEMENTS


@pytest.mark.parametrize("side", ["old", "new"])
@pytest.mark.parametrize("pattern", LARGE)
def test_a_large_file_equals_itself_in_either_syntax(pattern, side, tmp_path):
    original = CORPUS / "large" / pattern.format(side)
    text = original.read_text(encoding="utf-8")
    if original.suffix == ".json":
        converted = tmp_path / "api.yaml"
        converted.write_text(yaml.dump(json.loads(text), Dumper=yaml.CSafeDumper))
    else:
        converted = tmp_path / "api.json"
        converted.write_text(json.dumps(yaml.load(text, yaml.CSafeLoader), default=str))
    assert report_of(original, original)["verdict"] == "unchanged"
    assert report_of(original, converted)["verdict"] == "unchanged"


def test_the_report_on_stripe_is_short_and_counts_shared_schemas_once():
    old, new = (CORPUS / "large" / "stripe" / name for name in ("old.yaml", "new.yaml"))
    assert len(pinproof("diff", old, new).stdout.splitlines()) < 150
    report = report_of(old, new)
    assert report["verdict"] == "breaking"
    # Stripe's changelog for 2022-11-15 names this removal.
    [charges] = [result for result in report["results"] if result["subject"] == "payment_intent.charges"]
    assert charges["verdict"] == "breaking"
    assert charges["count"] > 100
