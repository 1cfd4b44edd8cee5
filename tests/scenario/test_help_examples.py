"""The example in each command's --help, run by a shell as a user would paste it."""

import json
import os
import re
import signal
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from harness import ROOT, command_names

# These run until they are stopped; this is what they log once they work.
READY = {"serve": r"is ready", "verifier": r"http://"}
# Their examples show a finding.
FINDINGS = {"policy diff"}


class Model(BaseHTTPRequestHandler):
    """Stands in for the model that `policy draft` asks."""

    def do_POST(self):
        self.rfile.read(int(self.headers["Content-Length"]))
        policy = (ROOT / "examples/quickstart/policy.yaml").read_text()
        body = json.dumps({"choices": [{"finish_reason": "stop", "message": {"content": policy}}]}).encode()
        self.send_response(200)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)


@pytest.fixture
def model_url():
    with HTTPServer(("127.0.0.1", 0), Model) as server:
        threading.Thread(target=server.serve_forever, args=(0.02,)).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def served_policy_hash(interlock):
    interlock.run("keygen", "served.key")
    policy = ROOT / "examples/quickstart/policy.yaml"
    node = interlock.start("serve", "-p", policy, "--key", "served.key", "--remote", "none", "--trust-agents")
    node.wait_for_log(READY["serve"])
    return re.search(r"hash (\w+)", node.stop().stderr)[1]


@pytest.mark.parametrize("name", command_names())
def test_the_example_works(interlock, topics, redis_server, model_url, tmp_path, name):
    example = interlock.run(*name.split(), "--help").stdout.split("\nExample:\n")[1].strip()
    assert f"interlock {name}" in example
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    (tmp_path / "build").mkdir()
    env = {"PATH": f"{interlock.binary.parent}:{os.environ['PATH']}", "INTERLOCK_LISTEN": "127.0.0.1:0"}
    if "$POLICY_HASH" in example:
        env["POLICY_HASH"] = served_policy_hash(interlock)
    script = "trap : TERM; " + re.sub(r"https?://[^/\s]+", model_url, example)
    shell = interlock.spawn("bash", "-o", "pipefail", "-c", script, env=env)
    if name in READY:
        shell.wait_for_log(READY[name])
        os.killpg(shell.pid, signal.SIGTERM)
    result = shell.wait()
    assert result.status in ((0, 1) if name in FINDINGS else (0,)), result.stderr
