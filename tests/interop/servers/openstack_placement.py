"""Unmodified OpenStack Placement on an empty SQLite file in the working folder. The token `admin` may do anything."""

import os
import socket
import sys
from pathlib import Path

import waitress
from placement import wsgi

SETTINGS = """
[DEFAULT]
log_file = placement.log
[api]
auth_strategy = noauth2
[placement_database]
connection = sqlite:///placement.db
sync_on_startup = true
"""

listener = socket.socket(fileno=int(sys.argv.pop()))
Path("placement.conf").write_text(SETTINGS)
os.environ["OS_PLACEMENT_CONFIG_DIR"] = os.getcwd()
waitress.serve(wsgi.init_application(), sockets=[listener], threads=1)
