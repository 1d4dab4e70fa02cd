"""Every command, file and output that the README, docs/ and `--help` show is run, loaded or held to the real thing.

`kind_of` sorts the fenced blocks, and a test below takes each kind. The files that they need are in tests/manual/.
"""

import json
import re
import shutil

import pytest
import yaml
from support import ROOT, installs, pinproof
from support.check import check, write
from support.manual import BLOCKS, PROPS, WALKTHROUGHS, Reader, commands_in, reader_in, steps_in, strangers_in
from support.mock import running_mock

CONTRACT_KEYS = set(json.loads((ROOT / "schemas/contract.schema.json").read_text())["properties"])
SUBCOMMANDS = pinproof("completion", "--", "").stdout.split()
# Every other command exits 0.
FINDS_VIOLATIONS = re.compile(r"pinproof (check .* --fault |diff released\.yaml )")
INSTALLS = re.compile(r"(sudo|apt|cmake|pip|tar|npm install|mkdir -p) ")


def kind_of(block):
    if block.page in WALKTHROUGHS and block.language == "console":
        return "walkthrough"
    if block.language in ("sh", "console"):
        return "commands"
    if block.language in ("cmake", "cpp", "js", "python"):
        return "code"
    if block.language == "text" and block.text.startswith("# yaml-language-server:"):
        return "editor's line"
    if block.text.split()[-1:] == ["formats"] and block.page == "docs/architecture.md":
        return "layers"
    if block.language in ("", "json", "markdown", "text"):
        return "output"
    if block.language != "yaml":
        return block.language
    keys = set(next(yaml.safe_load_all(block.text)))
    marks = {"pinproof_baseline": "baseline", "pinproof_policy": "policy"}
    marks |= {"steps": "scenario", "every_response": "scenario", "pinproof": "contract"}
    if block.page == "docs/ci.md":
        return "pipeline"
    return next((kind for key, kind in marks.items() if key in keys), "fragment" if keys <= CONTRACT_KEYS else "yaml")


def each(kind):
    return pytest.mark.parametrize("block", [block for block in BLOCKS if kind_of(block) == kind], ids=str)


def test_no_block_is_of_a_kind_that_nothing_holds():
    held = {"commands", "span", "output", "code", "layers", "editor's line"}
    held |= {"contract", "fragment", "scenario", "baseline", "policy"}
    held |= {"pipeline"}  # by test_ci_page.py
    held |= {"walkthrough"}  # by test_walkthroughs.py
    assert [str(block) for block in BLOCKS if kind_of(block) not in held] == []


# Commands


def hold_command_for_a_checkout(command):
    """These take minutes. .ci/run runs the slow ones, and test_installs.py the installs."""
    for part in command.split(" && "):
        if not part.startswith("./dev "):
            assert part in installs.COMMANDS
            continue
        _, verb, *arguments = part.split()
        assert f"\ndo_{verb}() {{" in (ROOT / "dev").read_text(), part
        if verb == "bench":
            assert all((ROOT / "bench" / f"{name}.py").exists() for name in arguments if name.islower()), part
        for name in re.findall(r"\btest_\w+", part):
            assert any((ROOT / "tests").rglob(f"{name}.py")), part


def is_for_a_checkout(command):
    return command.startswith("./dev ") or INSTALLS.match(command)


def follow(commands, folder):
    """Runs them in turn, and gives what they printed."""
    printed = ""
    with reader_in(folder) as reader:
        for command in commands:
            if is_for_a_checkout(command):
                hold_command_for_a_checkout(command)
                continue
            if " node " in command and not shutil.which("node"):
                pytest.skip("node is not installed")
            for written in re.findall(r" -o ([\w.-]+)", command):
                (folder / written).unlink(missing_ok=True)
            status, output = reader.run(command)
            assert status == (1 if FINDS_VIOLATIONS.search(command) else 0), f"{command}\n{output}"
            printed += output
    return printed


@each("commands")
def test_the_commands_run(block, tmp_path):
    if block.language == "sh":
        follow(commands_in(block.text), tmp_path)
    else:
        commands, outputs = zip(*steps_in(block.text), strict=True)
        assert follow(commands, tmp_path) == "".join(outputs)


@pytest.mark.parametrize("subcommand", SUBCOMMANDS)
def test_the_examples_of_the_help_run(subcommand, tmp_path):
    examples = re.split(r"\nExamples?:\n", pinproof(subcommand, "--help").stdout)[1]
    assert f"pinproof {subcommand} " in examples
    follow(commands_in(examples), tmp_path)


@pytest.mark.parametrize(
    ("command", "strangers"),
    [
        ("pinproof check api.yaml --url http://127.0.0.1:1 --report json=run.json", set()),
        ("pinproof check api.yaml --url https://api.invalid/v1", {"https://api.invalid", "api.invalid"}),
        ("pinproof check api.yaml --url http://127.0.0.1:12", {"http://127.0.0.1:12", "127.0.0.1"}),
        ("curl api.invalid/v1 localhost:2 [::1]:2", {"api.invalid", "localhost", "[::1]"}),
        ("pinproof list suites | mail ops && git pull", {"mail", "git"}),
    ],
)
def test_the_guard_sees_other_hosts_and_programs(command, strangers):
    assert strangers_in(command, "http://127.0.0.1:1") == strangers


def test_a_command_that_names_another_host_is_refused(tmp_path):
    with pytest.raises(AssertionError, match="not run"):
        Reader(tmp_path, "http://127.0.0.1:1").aimed("curl https://example.com.invalid")


@pytest.fixture(scope="module")
def flags():
    return {name: set(pinproof("completion", "--", name, "--").stdout.split()) for name in SUBCOMMANDS}


@pytest.mark.parametrize("page", sorted({block.page for block in BLOCKS}))
def test_the_commands_and_flags_in_running_text_exist(page, flags):
    anywhere = {"--version", "--collect-only"}.union(*flags.values())
    for span in (block for block in BLOCKS if (block.page, block.language) == (page, "span")):
        named = set(re.findall(r"(?<!\S)--[a-z][\w-]*", span.text))
        if is_for_a_checkout(span.text):
            hold_command_for_a_checkout(span.text)
        elif span.text.startswith("--"):
            assert named <= anywhere, str(span)
        elif subcommand := re.match(r"pinproof ([a-z]+)", span.text):
            assert named <= flags[subcommand[1]], str(span)


# Files


@each("contract")
def test_the_contract_conforms_to_its_own_mock(block, tmp_path):
    contract = write(tmp_path / "api.yaml", block.text)
    assert pinproof("lint", contract, "--strict").returncode == 0
    verdict = check(contract, "--mock", "--strict")
    assert verdict.status == 0, verdict.console
    assert "shapes/route-at-version" in verdict.scenarios("pass")


@each("fragment")
def test_the_fragment_is_sound_within_some_contract(block, tmp_path):
    for folder in (PROPS / "contexts", ROOT / "tests/descriptions"):
        shutil.copytree(folder, tmp_path, dirs_exist_ok=True)
    objections = []
    for context in ("numbered", "dated", "majors"):
        write(tmp_path / "api.yaml", f"pinproof: 1\nextends: {context}.yaml\n{block.text}")
        run = pinproof("lint", "api.yaml", cwd=tmp_path)
        if run.returncode == 0:
            return
        objections.append(f"within {context}.yaml: {run.stdout}{run.stderr}")
    pytest.fail("\n".join(objections))


@each("scenario")
def test_the_scenario_passes(block, tmp_path):
    ids = {scenario["id"] for scenario in yaml.safe_load_all(block.text)}
    only = [f"--only={name}" for name in ids]
    verdict = check("nevermined", "--mock", "--scenarios", write(tmp_path / "mine.yaml", block.text), *only)
    assert (verdict.status, verdict.scenarios("pass")) == (0, ids)


@each("baseline")
def test_the_baseline_excuses_a_planted_fault(block, tmp_path):
    known = write(tmp_path / "known.yaml", block.text)
    verdict = check("layers", "--mock", "--fault=not-found-after-sunset", "--only=deprecation", "--baseline", known)
    assert verdict.ids("fail")
    assert verdict.status == 0


@each("policy")
def test_the_policy_is_read(block, tmp_path):
    description = PROPS / "project/released.yaml"
    run = pinproof("diff", description, description, "--policy", write(tmp_path / "ours.yaml", block.text))
    assert (run.returncode, run.stderr) == (0, "")


@each("editor's line")
def test_the_editors_line_names_a_schema(block):
    assert (ROOT / block.text.split("PATH/TO/")[1].strip()).is_file()


@each("layers")
def test_each_layer_is_drawn_above_or_beside_those_that_it_uses(block):
    row_of = {layer: row for row, line in enumerate(block.text.splitlines()) for layer in line.split()}
    for layer, row in row_of.items():
        used = re.findall(r"\bpinproof_([a-z]+)\b(?!\()", (ROOT / layer / "CMakeLists.txt").read_text())
        assert all(row_of[other] >= row for other in used if (ROOT / other).is_dir()), layer


# Output and code


def is_excerpt(shown, whole):
    """Whether the lines come in that order. Indentation does not count, and `...` stands for the rest of a line."""
    lines = (line.strip() for line in whole.splitlines())
    wanted = [line.strip() for line in shown.splitlines() if line.strip()]
    return all(any(it == one or (one.endswith("...") and it.startswith(one[:-3])) for it in lines) for one in wanted)


def steady(output):
    """Without what differs from run to run, or from a mock to staging."""
    output = re.sub(r"https?://[\w.:]+", "URL", output)
    output = re.sub(r"\(\d+ requests in [\d.]+ m?s\)", "", output)
    return json.dumps(json.loads(output)) if output.startswith('{"') else output


def a_failed_check():
    with running_mock("layers", "--fault=not-found-after-sunset", "--now=2026-10-01") as mock:
        flags = ["--url", mock.url, "--only=deprecation", "--only=errors"]
        return pinproof("check", "layers", *flags, env={"PINPROOF_KEY_DEFAULT": mock.keys["default"]}).stdout


def a_mocks_log():
    with running_mock("nevermined") as mock:
        mock.get("/api/v1/x402/permissions", mock.bearer())
        mock.process.terminate()
        mock.process.wait()
        return mock.log


def a_journal():
    with running_mock(PROPS / "contexts/numbered.yaml", "--now=2026-08-01") as mock:
        mock.get("/widgets", mock.bearer() | {"Api-Version": "v1.0", "Host": "localhost"})
        return mock.get("/_pinproof/journal").body.decode()


@pytest.fixture(scope="module")
def real_outputs():
    outputs = [
        a_failed_check(),
        a_mocks_log(),
        a_journal(),
        pinproof("changelog", "layers").stdout,
        pinproof("lint", "api.yaml", cwd=PROPS / "mistake").stderr,
        # Other tests hold the program to these.
        *(path.read_text() for path in (ROOT / "tests/mistakes").glob("*.txt")),
    ]
    return [steady(output) for output in outputs]


@each("output")
def test_the_output_is_real(block, real_outputs):
    shown = steady(block.text)
    nearest = max(real_outputs, key=lambda output: len(set(shown.splitlines()) & set(output.splitlines())))
    assert any(is_excerpt(shown, output) for output in real_outputs), f"the nearest is:\n{nearest[:3000]}"


@each("code")
def test_the_code_is_from_a_file_that_is_run(block):
    sources = [*EXAMPLES, *(ROOT / "mockserver/faults/topics").iterdir()]
    assert any(is_excerpt(block.text, source.read_text()) for source in sources)


# examples/

EXAMPLES = sorted(path for path in (ROOT / "examples").rglob("*") if path.is_file() and path.suffix != ".pyc")


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_the_example_file_is_run(path):
    name = str(path.relative_to(ROOT))
    match path.parent.name:
        case "contracts":
            verdict = check(path, "--mock", "--strict")
            assert verdict.status == 0, verdict.console
        case "apis":
            assert "examples/apis" in (ROOT / "tests/test_api_examples.py").read_text()
        case "store" if path.name == "sdk.py":
            assert "\nfrom sdk import " in (path.parent / "test_sdk.py").read_text()
        case "bookshop" | "store":
            assert any(name in block.text for block in BLOCKS if kind_of(block) == "walkthrough"), "nothing runs it"
        case "googletest":
            assert "add_subdirectory(examples/googletest)" in (ROOT / "CMakeLists.txt").read_text()
            assert path.name == "CMakeLists.txt" or path.name in (path.parent / "CMakeLists.txt").read_text()
        case "pytest":
            assert name in (ROOT / "tests/test_plugin.py").read_text()
        case "npm":
            assert name in (ROOT / "tests/interop/test_packages.py").read_text()
        case _:
            assert any(name in block.text for block in BLOCKS if kind_of(block) == "commands"), "nothing runs it"
