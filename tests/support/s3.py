"""An S3 server on loopback: moto, with a new bucket for each use."""

import os
import secrets
import subprocess
import sys
from contextlib import contextmanager
from urllib.request import ProxyHandler, Request, build_opener

_SERVE = """
import sys
from moto.server import ThreadedMotoServer
server = ThreadedMotoServer("127.0.0.1", 0, verbose=False)
server.start()
print(server.get_host_and_port()[1], flush=True)
sys.stdin.read()
"""
# In a process of its own, so that it reads none of the machine's AWS settings, nor a test's.
_VARIABLES = {
    "AWS_EC2_METADATA_DISABLED": "true",
    "AWS_CONFIG_FILE": os.devnull,
    "AWS_SHARED_CREDENTIALS_FILE": os.devnull,
}


@contextmanager
def s3_server():
    """Yields its address."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", _SERVE], env=_VARIABLES, **pipes) as process:
        try:
            yield f"http://127.0.0.1:{int(process.stdout.readline())}"
        finally:
            process.kill()


def new_bucket(address):
    """Returns the settings that name it."""
    url = f"{address}/luys-{secrets.token_hex(4)}"
    build_opener(ProxyHandler({})).open(Request(url, method="PUT")).close()
    return {"s3_url": f"{url}/photos", "s3_access_key": "sample-key", "s3_secret_key": "sample-secret"}
