"""What is shipped, run outside the checkout: the .deb, `cmake --install`, and docker-compose.yml."""

import re
import shlex
import shutil
import subprocess

import pytest
import yaml

from harness import ROOT, free_port, wait_for

RELEASE = ROOT / "build"
ACTIONS = ROOT / "examples/quickstart/actions.jsonl"
QUICKSTART_RESULTS = {
    "a1": "SAT",
    "a2": "SAT",
    "a3": "SAT",
    "a4": "UNSAT",
    "b1": "UNSAT",
    "b2": "SATISFIABLE",
    "b3": "NO_TRANSLATION",
}


def output(*command, **options):
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True, **options).stdout


def results(decisions):
    return {decision["action_id"]: decision["result"] for decision in decisions}


def check_tree(interlock, prefix, final_prefix):
    """Checks an installed tree, and makes its binary the one under test."""
    interlock.binary = prefix / "bin/interlock"
    assert "INTERLOCK" in output("man", "-l", prefix / "share/man/man1/interlock.1.gz")
    assert "complete " in (prefix / "share/bash-completion/completions/interlock").read_text()
    assert (prefix / "share/interlock/schemas/decision.avsc").exists()
    assert (
        f"ExecStart={final_prefix}/bin/interlock serve "
        in (prefix / "lib/systemd/system/interlock.service").read_text()
    )
    example = prefix / "share/interlock/examples/quickstart"
    decided = interlock.run("dev", "-p", "policy.yaml", "actions.jsonl", cwd=example).lines
    assert results(decided) == QUICKSTART_RESULTS


def start_unit(interlock, prefix, name, *flags):
    command = re.search(r"^ExecStart=(.*)", (prefix / f"lib/systemd/system/{name}.service").read_text(), re.MULTILINE)
    return interlock.start(*shlex.split(command[1].replace("/etc/interlock/", ""))[1:], *flags)


# One test, since both ways of installing write the same files in the build folder.
@pytest.mark.slow
def test_the_installed_binary_runs_dev_and_the_units_commands(interlock, topics, redis_server, tmp_path):
    output("cmake", "--install", RELEASE, "--prefix", tmp_path / "local")
    check_tree(interlock, tmp_path / "local", tmp_path / "local")

    output("cpack", "-B", tmp_path / "cpack", cwd=RELEASE)
    package = next((tmp_path / "cpack").glob("interlock_*.deb"))
    depends = set(re.findall(r"(?:^|, )([\w.+-]+)", output("dpkg-deb", "--field", package, "Depends")))
    assert {"librdkafka1", "libz3-4", "cvc5", "tzdata"} <= depends
    assert not [name for name in depends if name.endswith("-dev") or "asan" in name]
    output("dpkg-deb", "--extract", package, tmp_path / "deb")
    prefix = tmp_path / "deb/usr"
    check_tree(interlock, prefix, "/usr")

    shutil.copy(prefix / "share/interlock/interlock.yaml", tmp_path)
    shutil.copy(prefix / "share/interlock/examples/quickstart/policy.yaml", tmp_path)
    interlock.run("keygen", "signing.key")
    interlock.run("stamp-keygen", "stamp.keys")
    interlock.write("verifier.token", "a-token-for-this-test-only\n")
    verifier = start_unit(interlock, prefix, "interlock-verifier", "--listen", "127.0.0.1:0")
    url = verifier.wait_for_log(r"http://[\d.:]+")[0]
    node = start_unit(interlock, prefix, "interlock", "--remote", url, "--monitor", "127.0.0.1:0")
    decided = interlock.run("submit", "-c", "interlock.yaml", "--wait", ACTIONS, status=None).lines
    assert results(decided) == QUICKSTART_RESULTS
    node.stop()
    verifier.stop()


class Compose:
    """Runs docker-compose.yml's services as processes. Only addresses and the volumes' paths are changed."""

    def __init__(self, interlock, topics, redis_server):
        self.interlock = interlock
        self.services = yaml.safe_load(output("docker-compose", "--profile", "tools", "config", cwd=ROOT))["services"]
        verifier = f"127.0.0.1:{free_port()}"
        self.addresses = {
            "kafka:9092": topics.kafka.brokers,
            "redis:6379": redis_server.address,
            "verifier:8470": verifier,
            "0.0.0.0:8470": verifier,
            "0.0.0.0:9470": "127.0.0.1:0",
        }
        del interlock.env["INTERLOCK_BROKERS"], interlock.env["INTERLOCK_REDIS"]
        interlock.env["PATH"] = f"{interlock.binary.parent}:{interlock.env['PATH']}"

    def start(self, name, **options):
        service = self.services[name]
        changes = dict(self.addresses)
        for source, target, *_ in (volume.split(":") for volume in service["volumes"]):
            folder = self.interlock.folder / source
            folder.mkdir(exist_ok=True)
            changes[target] = str(folder)
        pattern = re.compile("|".join(rf"(?<![\w.]){re.escape(text)}" for text in changes))

        def local(text):
            return pattern.sub(lambda found: changes[found[0]], text)

        env = {variable: local(value) for variable, value in service.get("environment", {}).items()}
        env["INTERLOCK_NODE"] = service.get("hostname")
        command = [*service.get("entrypoint", ["interlock"]), *map(local, service["command"])]
        return self.interlock.spawn(*command, env=env, **options)


@pytest.mark.slow
def test_the_compose_files_commands_and_settings_work_together(interlock, unmade_topics, redis_server, kafka):
    compose = Compose(interlock, unmade_topics, redis_server)
    redis_server.restart(*compose.services["redis"]["command"][1:])
    for _ in range(2):  # it runs at every `up`
        assert compose.start("keys").wait().status == 0
    verifier = compose.start("verifier")
    verifier.wait_for_log("http")
    nodes = [compose.start("node-1"), compose.start("node-2")]
    wait_for(lambda: kafka.partition_count(unmade_topics.decisions), "a node to create the topics")
    gate = compose.start("gate")
    with ACTIONS.open("rb") as actions:
        assert "UNSAT" in compose.start("submit", stdin=actions).wait().stdout
    assert results(unmade_topics.read_decisions(8)) == QUICKSTART_RESULTS
    wait_for(lambda: '"a3"' in gate.stdout(), "the gate to execute")
    assert '"a4"' not in gate.stdout()
    for process in (gate, *nodes, verifier):
        process.stop()
