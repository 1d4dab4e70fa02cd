"""The ways to install. tests/interop/test_installs.py runs these very lines, and the manual may show no other."""

CMAKE = "cmake -B build && cmake --build build -j2 && cmake --install build --prefix ~/.local"
DEB = "sudo apt install ./dist/pinproof_*.deb"
WHEEL = "pip install dist/pinproof-*.whl"
GIT = "pip install git+URL"

COMMANDS = {command for way in (CMAKE, DEB, WHEEL, GIT) for command in way.split(" && ")}
