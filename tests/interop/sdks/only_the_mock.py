"""Once imported, this process can reach the mock and nothing else. An SDK's default is its provider's real host."""

import os
import sys
from urllib.parse import urlsplit

MOCK = urlsplit(os.environ["PINPROOF_URL"])
assert MOCK.hostname == "127.0.0.1"


def refuse_other_addresses(event, arguments):
    if event in ("socket.connect", "socket.sendto", "socket.sendmsg"):
        address = arguments[1]
    elif event in ("socket.getaddrinfo", "socket.gethostbyname", "socket.gethostbyaddr"):
        address = arguments[:2]
    else:
        return
    if address != (MOCK.hostname, MOCK.port):
        # Not an exception, which an SDK might swallow.
        print(f"{address} is not the mock", file=sys.stderr, flush=True)
        os._exit(99)


sys.addaudithook(refuse_other_addresses)
