"""Runs nginx as a reverse proxy on loopback, with a prefix of its own and certificates from a private authority."""

import os
import shutil
import socket
import subprocess
import tempfile
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from string import Template

from support import environment
from support.servers import INSTALLED

NGINX = shutil.which("nginx", path=f"{INSTALLED}/nginx/usr/sbin:{os.environ['PATH']}")
BASE_PATH = "/gateway/api"
CONFIGURATION = Template("""
daemon off;
# Root's workers would run as nobody, who cannot enter the prefix. For anyone else this line has no effect.
user root;
pid nginx.pid;
events {}
http {
  client_body_temp_path body;
  proxy_temp_path proxy;
  fastcgi_temp_path fastcgi;
  uwsgi_temp_path uwsgi;
  scgi_temp_path scgi;
  log_format brief '$status $server_protocol $sent_http_content_encoding $upstream_cache_status';
  access_log access.log brief;
  proxy_cache_path cache keys_zone=responses:1m;
  limit_req_zone $server_port zone=everyone:1m rate=50r/s;
  server {
    listen 127.0.0.1:$port ssl http2;
    ssl_certificate $certificates/server.pem;
    ssl_certificate_key $certificates/server.key;
    ssl_client_certificate $certificates/authority.pem;
    gzip on;
    gzip_types application/json;
    gzip_min_length 1;
    gzip_vary on;
    $directives
    location $base_path/ {
      proxy_pass $upstream/;
    }
  }
}
""")


def issue_certificates(folder):
    """Writes NAME.pem and NAME.key for an authority, and for a server and a client that it vouches for."""

    def issue(name, *options):
        request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2"
        names = ["-subj", f"/CN={name}", "-out", f"{name}.pem", "-keyout", f"{name}.key"]
        subprocess.run(["openssl", *request.split(), *names, *options], cwd=folder, check=True, capture_output=True)

    signed = ["-CA", "authority.pem", "-CAkey", "authority.key", "-addext", "basicConstraints=CA:FALSE"]
    issue("authority")
    issue("server", *signed, "-addext", "subjectAltName=IP:127.0.0.1")
    issue("client", *signed)


@dataclass
class Served:
    """One line of the access log. What does not apply is a dash."""

    status: str
    protocol: str
    encoding: str
    cache: str


@dataclass
class Proxy:
    url: str
    log_file: Path

    @property
    def log(self):
        return [Served(*line.split()) for line in self.log_file.read_text().splitlines()]


@contextmanager
def running_nginx(upstream, certificates, directives=""):
    """Serves `upstream` under BASE_PATH with TLS, HTTP/2 and gzip. `directives` go into the server's block."""
    with tempfile.TemporaryDirectory() as folder:
        with socket.create_server(("127.0.0.1", 0)) as listener:
            listener.setblocking(False)
            port = listener.getsockname()[1]
            values = {"port": port, "upstream": upstream, "certificates": certificates, "directives": directives}
            Path(folder, "nginx.conf").write_text(CONFIGURATION.safe_substitute(values, base_path=BASE_PATH))
            # nginx takes over the sockets that this variable lists, so requests simply wait until it is up.
            process = subprocess.Popen(
                [NGINX, "-p", folder, "-c", "nginx.conf", "-e", "error.log"],
                env=environment(NGINX=f"{listener.fileno()};"),
                pass_fds=[listener.fileno()],
            )
        with process:
            try:
                yield Proxy(f"https://127.0.0.1:{port}{BASE_PATH}", Path(folder, "access.log"))
            finally:
                process.terminate()
