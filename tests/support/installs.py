"""The ways to install. The tests in tests/interop run these very lines, and the manual may show no other."""

CMAKE = "cmake -B build && cmake --build build -j2 && cmake --install build --prefix ~/.local"
DEB = "sudo apt install ./dist/pinproof_*.deb"
WHEEL = "pip install dist/pinproof-*.whl"
HOME_PREFIX = "mkdir -p ~/.local && export PATH=~/.local/bin:$PATH"
TARBALL = "tar -xzf dist/pinproof-*.tar.gz -C ~/.local --strip-components=1"
NPM = "npm install --save-dev ./dist/pinproof-*.tgz"
GIT = "pip install git+URL"

COMMANDS = {command for way in (CMAKE, DEB, WHEEL, HOME_PREFIX, TARBALL, NPM, GIT) for command in way.split(" && ")}
