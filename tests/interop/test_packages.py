"""The packages that carry their own libraries, each in a tree that has none of them. `./dev interop` builds dist/."""

import shutil
import subprocess
import sys
import sysconfig
import time
from pathlib import Path

import pytest
from support import ROOT, installs
from support.bare import BareTree
from support.check import write
from support.mock import running_mock

CERTIFICATE = "-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=mock -addext subjectAltName=DNS:staging"
CHECK = "pinproof check railway --only resolution --rate 0"
STORES = {
    "debian": "/etc/ssl/certs/ca-certificates.crt",
    "fedora": "/etc/pki/ca-trust/extracted/pem/tls-ca-bundle.pem",
    "rhel": "/etc/pki/tls/certs/ca-bundle.crt",
    "suse": "/etc/ssl/ca-bundle.pem",
    "alpine": "/etc/ssl/cert.pem",
}


def certificate_in(folder):
    command = ["openssl", "req", "-x509", *CERTIFICATE.split(), "-out", "ca.pem", "-keyout", "key.pem"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    return folder / "ca.pem"


@pytest.fixture(scope="module")
def certificate(tmp_path_factory):
    return certificate_in(tmp_path_factory.mktemp("certificate"))


@pytest.fixture(scope="module")
def staging(certificate):
    """The variables for a target that serves HTTPS under a host name."""
    with running_mock("railway", "--tls-cert", certificate, "--tls-key", certificate.with_name("key.pem")) as mock:
        keys = {f"PINPROOF_KEY_{name.upper()}": secret for name, secret in mock.keys.items()}
        yield keys | {"PINPROOF_URL": mock.url.replace("127.0.0.1", "staging")}


def new_tree(tmp_path_factory):
    tree = BareTree(tmp_path_factory.mktemp("tree"))
    shutil.copytree(ROOT / "dist", tree.home / "dist")
    tree.place("/etc/hosts").write_text("127.0.0.1 localhost staging\n")
    # A module that the tree lacks, as the bundled C library may be unable to load one of another distribution.
    tree.place("/etc/nsswitch.conf").write_text("hosts: resolve [!UNAVAIL=return] files\n")
    return tree


def install(tree, line, **variables):
    started = time.monotonic()
    tree.run(line, **variables)
    seconds = time.monotonic() - started
    print(f"{seconds:.1f} s: {line}")
    assert seconds < 30
    return tree


@pytest.fixture(scope="module")
def tarball(tmp_path_factory):
    """This tree has no shared library at all."""
    tree = new_tree(tmp_path_factory)
    (tree.home / ".local/share").mkdir(0o700, parents=True)
    return install(tree, f"{installs.HOME_PREFIX} && {installs.TARBALL} && pinproof --version")


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    tree = new_tree(tmp_path_factory)
    python, library = Path(sys.executable).resolve(), Path(sysconfig.get_path("stdlib"))
    # Leaves out ssl and hashlib's OpenSSL, which pinproof must bring itself.
    modules = [path for name in ("zlib", "_ctypes", "pyexpat") for path in library.glob(f"lib-dynload/{name}.*")]
    tree.add_program(python, modules=modules)
    tree.share(library)
    download = [sys.executable, "-m", "pip", "download", "-q", "--dest", tree.home / "wheels", "pip", "pytest"]
    subprocess.run(download, check=True)
    offline = {"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": "/home/wheels"}
    tree.run(f"{python} -m venv --without-pip .local; python $(echo wheels/pip-*.whl)/pip install pip", **offline)
    return install(tree, installs.WHEEL, **offline)


@pytest.fixture(scope="module")
def npm(tmp_path_factory):
    tree = new_tree(tmp_path_factory)
    runners = ROOT / "build/npm/node_modules"
    tree.add_program(Path(shutil.which("node")).resolve(), "/usr/bin/node", modules=runners.glob("**/*-gnu.node"))
    command = Path(shutil.which("npm")).resolve()
    tree.share(command.parent.parent)
    # Debian keeps parts of Node and of npm here.
    if Path("/usr/share/nodejs").is_dir():
        tree.share(Path("/usr/share/nodejs"))
    tree.place("/usr/bin/npm").symlink_to(command)
    tree.share(runners, "/node_modules")
    write(tree.home / "package.json", '{"private": true}')
    tree.place("/home/.local/bin").symlink_to("../node_modules/.bin")
    return install(tree, installs.NPM, npm_config_offline="true", npm_config_update_notifier="false")


@pytest.fixture(params=["tarball", "wheel", "npm"])
def tree(request):
    tree = request.getfixturevalue(request.param)
    for folder in ("etc/ssl", "etc/pki", "trusted"):
        shutil.rmtree(tree.root / folder, ignore_errors=True)
    return tree


def conforms(output):
    return output.splitlines()[-1].startswith("Conforms: ")


@pytest.mark.parametrize("distribution", STORES)
def test_it_trusts_the_certificates_of_each_distribution(tree, staging, certificate, distribution):
    shutil.copy(certificate, tree.place(STORES[distribution]))
    assert conforms(tree.run(CHECK, **staging))


def test_record_trusts_the_certificates_of_another_distribution(tarball, staging, certificate):
    record = f'pinproof record --url "$PINPROOF_URL" -o /tmp/traffic.har -- {CHECK}'
    for folder in ("etc/ssl", "etc/pki"):
        shutil.rmtree(tarball.root / folder, ignore_errors=True)
    assert tarball.attempt(record, **staging).returncode == 3
    shutil.copy(certificate, tarball.place(STORES["suse"]))
    assert "Conforms: " in tarball.run(record, **staging)


def test_it_trusts_the_file_or_the_folder_that_a_variable_names(tree, staging, certificate):
    shutil.copy(certificate, tree.place("/trusted/ca.pem"))
    subprocess.run(["openssl", "rehash", tree.root / "trusted"], check=True)
    assert conforms(tree.run(CHECK, **staging, SSL_CERT_FILE="/trusted/ca.pem"))
    assert conforms(tree.run(CHECK, **staging, SSL_CERT_DIR="/missing:/trusted"))


def test_it_says_why_it_does_not_trust_a_target(tree, staging, certificate, tmp_path):
    def complaint(**variables):
        done = tree.attempt(CHECK, **staging, **variables)
        assert done.returncode == 3
        return done.stderr

    assert "this system has no CA certificates; install ca-certificates, or pass --cacert" in complaint()
    shutil.copy(certificate_in(tmp_path), tree.place(STORES["suse"]))
    assert "--cacert trusts a private CA" in complaint()
    shutil.copy(certificate, tree.place(STORES["suse"]))
    assert "/missing.pem (--cacert or SSL_CERT_FILE must name a PEM file)" in complaint(SSL_CERT_FILE="/missing.pem")


def test_each_library_comes_from_the_package_with_its_licence(tree):
    lib = next(tree.home.glob("**/lib/pinproof"))
    docs = lib.parent.parent / "share/doc/pinproof"
    rows = [
        line.split() for line in (docs / "NOTICE").read_text().split("FILE PACKAGE SOURCE=VERSION\n")[1].splitlines()
    ]
    assert {row[0] for row in rows} == {path.name for path in lib.iterdir()} > {"libcurl.so.4", "libc.so.6"}
    assert all("copyright" in (docs / "licenses" / row[1]).read_text().lower() for row in rows)
    assert "GNU LESSER GENERAL PUBLIC LICENSE" in (docs / "licenses/common/LGPL-2.1").read_text()

    inside = f"/{lib.relative_to(tree.root)}"
    loaded = tree.run(f"{inside}/ld.so --library-path {inside} --list {inside}/pinproof").splitlines()
    assert [line for line in loaded if inside not in line and "linux-vdso" not in line] == []


def test_the_launcher_works_by_any_path_and_leaves_commands_alone(tarball):
    tarball.run("mkdir 'my tools'; tar -xzf dist/*.tar.gz -C 'my tools' --strip-components=1")
    for start in (
        "'my tools/bin/pinproof'",
        "ln -s 'my tools/bin/pinproof' link; ./link",
        "cd .local/bin; sh pinproof",
    ):
        done = tarball.attempt(f"{start} mock railway -- sh -c 'echo \"[$LD_LIBRARY_PATH]\" \"$1\"; exit 7' sh 'a  b'")
        assert (done.returncode, done.stdout) == (7, "[] a  b\n")


def test_the_tarball_leaves_a_private_folder_private(tarball):
    assert (tarball.home / ".local/share").stat().st_mode & 0o777 == 0o700


def test_the_wheel_has_the_plugin(wheel):
    assert [path for path in (ROOT / "dist").glob("*.whl") if "manylinux" in path.name]
    theirs = """
        import pytest

        @pytest.mark.pinproof("railway")
        def test_it(pinproof_mock):
            assert pinproof_mock.versions == ["2.3", "3.0", "3.1"]
    """
    write(wheel.home / "test_theirs.py", theirs)
    assert "1 passed" in wheel.run("pytest test_theirs.py")


@pytest.mark.parametrize(
    ("file", "command", "success"),
    [
        ("examples/npm/client.test.mjs", "node --test --test-reporter=tap", "# pass 4\n# fail 0"),
        ("tests/interop/npm/api.test.mjs", "node --test --test-reporter=tap", "# pass 7\n# fail 0"),
        ("tests/interop/npm/jest.test.js", "/node_modules/.bin/jest", "2 passed, 2 total"),
        ("tests/interop/npm/vitest.test.ts", "/node_modules/.bin/vitest run", "2 passed (2)"),
    ],
    ids=["example", "node:test", "jest", "vitest"],
)
def test_the_npm_api_works_in_each_runner(npm, file, command, success):
    name = Path(shutil.copy(ROOT / file, npm.home)).name
    assert success in npm.run(f"{command} ./{name} 2>&1", NO_COLOR="1")


def test_the_npm_types_accept_right_calls_and_reject_wrong_ones(npm):
    shutil.copy(ROOT / "tests/interop/npm/types.mts", npm.home)
    options = "--noEmit --strict --module nodenext --target es2022 --lib es2022 --typeRoots none"
    assert npm.run(f"/node_modules/.bin/tsc {options} types.mts") == ""
