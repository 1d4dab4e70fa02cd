"""Each way of installing, tried outside the checkout. `./dev interop` has run `./dev package`."""

import shutil
import subprocess
import sys

from support import PINPROOF, ROOT, environment
from support.check import write


def run(*command, cwd, **variables):
    done = subprocess.run(command, cwd=cwd, env=environment(**variables), capture_output=True, text=True, timeout=1800)
    assert done.returncode == 0, done.stdout[-4000:] + done.stderr[-4000:]
    return done.stdout


def verdict_of(program, folder):
    return run(program, "check", "layers", "--mock", cwd=folder).splitlines()[-1].split(":")[0]


def package(pattern):
    [path] = (ROOT / "dist").glob(pattern)
    return path


def test_cmake_install_gives_the_program_and_a_package_for_another_project(tmp_path):
    run("cmake", "--install", PINPROOF.parent, "--prefix", tmp_path / "prefix", cwd=tmp_path)
    assert verdict_of(tmp_path / "prefix/bin/pinproof", tmp_path) == "Conforms"

    project = shutil.copytree(ROOT / "examples/googletest", tmp_path / "project")
    lists = project / "CMakeLists.txt"
    lists.write_text(
        "cmake_minimum_required(VERSION 3.25)\nproject(theirs CXX)\nfind_package(pinproof 0.1 REQUIRED)\n"
        + lists.read_text()
    )
    run("cmake", "-B", "build", "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={tmp_path / 'prefix'}", cwd=project)
    run("cmake", "--build", "build", cwd=project)
    assert "[  PASSED  ]" in run(project / "build/client_test", cwd=tmp_path)


def test_the_deb_names_its_libraries_and_runs(tmp_path):
    deb = package("pinproof_*.deb")
    depends = run("dpkg-deb", "--field", deb, "Depends", cwd=tmp_path)
    assert all(library in depends for library in ("libcurl", "libcpp-httplib", "libyaml"))
    run("dpkg-deb", "--extract", deb, tmp_path, cwd=tmp_path)
    assert verdict_of(tmp_path / "usr/bin/pinproof", tmp_path) == "Conforms"


def installed_by_pip(folder, requirement, **variables):
    run(sys.executable, "-m", "venv", "venv", cwd=folder)
    run(folder / "venv/bin/pip", "install", "--quiet", requirement, cwd=folder, **variables)
    return folder / "venv/bin"


def test_the_wheel_has_the_program_and_the_plugin(tmp_path):
    scripts = installed_by_pip(tmp_path, package("pinproof-*.whl"))
    assert verdict_of(scripts / "pinproof", tmp_path) == "Conforms"
    theirs = """
        import pytest

        @pytest.mark.pinproof("railway")
        def test_it(pinproof_mock):
            assert pinproof_mock.versions == ["2.3", "3.0", "3.1"]
    """
    assert "1 passed" in run(scripts / "pytest", write(tmp_path / "test_theirs.py", theirs), cwd=tmp_path)


def test_pip_installs_from_a_git_url(tmp_path):
    # Unoptimised, to spare minutes: the wheel's test has the real build.
    scripts = installed_by_pip(tmp_path, f"git+{ROOT.as_uri()}", CMAKE_ARGS="-DCMAKE_CXX_FLAGS_RELEASE=-O0")
    assert verdict_of(scripts / "pinproof", tmp_path) == "Conforms"
