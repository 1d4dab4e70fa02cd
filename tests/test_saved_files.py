"""Every kind of file gives one result however it was saved, and what is ambiguous gets its place and its cause."""

import json
import re

import pytest
import yaml
from support import pinproof
from support.kinds import CONTRACT, DESCRIPTION, KINDS, SNAPSHOT, furnish


def with_anchors(value, anchors):
    """As YAML in which a repeated value is an alias, and each mapping gets its first member by a merge key."""
    plain = json.dumps(value)
    if plain in anchors:
        return f"*{anchors[plain]} "
    if isinstance(value, dict):
        first, *rest = (f"{json.dumps(key)}: {with_anchors(member, anchors)}" for key, member in value.items())
        written = "{" + ", ".join([f"<<: {{{first}}}", *rest]) + "}"
    elif isinstance(value, list):
        written = "[" + ", ".join(with_anchors(item, anchors) for item in value) + "]"
    else:
        written = plain
    return f"&{anchors.setdefault(plain, f'a{len(anchors)}')} {written}"


def in_blocks(kind):
    return yaml.safe_dump(kind.data, sort_keys=False, allow_unicode=True)


DATE = r"\d{4}-\d\d-\d\d"
SAVED = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16 LE": lambda text: f"\ufeff{text}".encode("utf-16-le"),
    "UTF-16 BE": lambda text: f"\ufeff{text}".encode("utf-16-be"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-le"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "PowerShell": lambda text: f"\ufeff{text}\n".replace("\n", "\r\n").encode("utf-16-le"),
    "trailing blank lines": lambda text: f"{text}\n  \n\n".encode(),
    "no last newline": lambda text: text.rstrip().encode(),
}
TYPED = {
    "anchors and merge keys": lambda kind: with_anchors(kind.data, {}),
    "unquoted versions and dates": lambda kind: re.sub(rf'"(1\.10?|{DATE})"', r"\1", kind.text),
    "dates with a time": lambda kind: re.sub(rf'(sunset"?: "{DATE})', r"\1 02:00:00+02:00", kind.text),
    "methods in the other case": lambda kind: re.sub(
        r"(?<=route: )GET|\bget(?=:)", lambda m: m[0].swapcase(), kind.text
    ),
    "blocks": in_blocks,
    "JSON on one line": lambda kind: kind.as_json,
}
RETYPED = [(kind, form) for kind in KINDS for form, retyped in TYPED.items() if retyped(kind) != kind.text]
every_kind = pytest.mark.parametrize("kind", KINDS, ids=str)


def run_on(kind, folder, content, name):
    (furnish(folder) / name).parent.mkdir(exist_ok=True)
    (folder / name).write_bytes(content)
    return pinproof(*kind.arguments(name), "--report", "json=-", cwd=folder)


def lasting_part(result):
    """Without the places, which a form may move, and the exchanges, which hold a port and a time."""
    findings = {
        str([each.get(key) for key in ("expected", "got", "differences")]) for each in result.get("evidence", [])
    }
    return result | {"location": None, "evidence": sorted(findings)}


def outcome(kind, folder, content, name=None):
    name = name or f"file{kind.suffix}"
    run = run_on(kind, folder, content, name)
    assert run.returncode != 2, run.stderr
    results = [lasting_part(result) for result in json.loads(run.stdout)["results"]]
    return run.returncode, json.dumps(results, ensure_ascii=False).replace(name, "FILE")


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    return {kind.name: outcome(kind, tmp_path_factory.mktemp("plain"), kind.text.encode()) for kind in KINDS}


@pytest.mark.parametrize(
    ("kind", "status", "words"),
    [
        ("contract", 1, ["1.10", "2020-12-01"]),
        ("scenario", 1, ["café", "2020-04-03"]),
        ("baseline", 0, ['"excuse": "1.10"']),
        ("snapshot", 1, ["café", "1.10", "withdrawn"]),
        ("description", 1, ["café", "1.10", "2090-04-03"]),
    ],
)
def test_the_plain_result_shows_what_a_misreading_would_change(plain, kind, status, words):
    assert plain[kind][0] == status
    assert [word for word in words if word not in plain[kind][1]] == [], plain[kind][1]


@every_kind
@pytest.mark.parametrize("form", SAVED)
def test_how_it_is_saved_makes_no_difference(tmp_path, plain, kind, form):
    assert outcome(kind, tmp_path, SAVED[form](kind.text)) == plain[kind.name]


@pytest.mark.parametrize(("kind", "form"), RETYPED, ids=str)
def test_how_it_is_typed_makes_no_difference(tmp_path, plain, kind, form):
    assert outcome(kind, tmp_path, TYPED[form](kind).encode(), "file.yaml") == plain[kind.name]


@every_kind
def test_where_it_lies_makes_no_difference(tmp_path, plain, kind):
    name = f"Mes Données, 100%/été #2 (copy){kind.suffix.upper()}"
    assert outcome(kind, tmp_path, kind.text.encode(), name) == plain[kind.name]


def refusal(kind, folder, content, name):
    run = run_on(kind, folder, content, name)
    assert run.returncode == 2
    return run.stderr


def place_of(text, word):
    before = text[: text.index(word)].split("\n")
    return f"{len(before)}:{len(before[-1]) + 1}"


@every_kind
def test_a_duplicate_key(tmp_path, kind):
    text = in_blocks(kind)
    key = next(iter(kind.data))
    message = refusal(kind, tmp_path, f"{text}{key}: 1\n".encode(), "file.yaml")
    assert f"file.yaml:{len(text.splitlines()) + 1}:1: duplicate key '{key}'" in message
    assert "it is already on line 1" in message


@every_kind
def test_a_tab_as_indentation(tmp_path, kind):
    text = in_blocks(kind).replace("\n  ", "\n\t", 1)
    place = place_of(text, "\t")
    assert f"file.yaml:{place}: a tab is used as indentation" in refusal(kind, tmp_path, text.encode(), "file.yaml")


@every_kind
def test_a_legacy_code_page(tmp_path, kind):
    message = refusal(kind, tmp_path, kind.text.encode("cp1252"), f"file{kind.suffix}")
    assert f"file{kind.suffix}:{place_of(kind.text, 'é')}: byte 0xE9 is not UTF-8" in message
    assert "save the file as UTF-8" in message


def with_day_or_month_first(kind):
    return re.sub(r"\d{4}-04-03", "03/04/2026", kind.text)


@pytest.mark.parametrize("kind", [CONTRACT, SNAPSHOT], ids=str)
def test_a_date_that_could_be_march_or_april(tmp_path, kind):
    text = with_day_or_month_first(kind)
    place = place_of(text, '"03/04')
    message = refusal(kind, tmp_path, text.encode(), "file.yaml")
    assert f"file.yaml:{place}: expected a date, found '03/04/2026'" in message
    assert "2026-08-01" in message


def test_such_a_date_in_a_description(tmp_path):
    message = refusal(DESCRIPTION, tmp_path, with_day_or_month_first(DESCRIPTION).encode(), "file.yaml")
    assert "file.yaml:5:5: cannot read the x-sunset '03/04/2026' as a date" in message
