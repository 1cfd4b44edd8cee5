"""`doctor` on real services, sound and broken."""

import pytest

from harness import ROOT, free_port

POLICY = ROOT / "examples/quickstart/policy.yaml"


@pytest.fixture
def doctor(interlock, unmade_topics, redis_server, key):
    """Runs it on sound files, and gives the findings that are not ok as "STATUS CHECK: MESSAGE -> REMEDY"."""
    interlock.run("stamp-keygen", "stamp.keys")
    interlock.env.update(
        INTERLOCK_POLICY=POLICY, INTERLOCK_KEY=key, INTERLOCK_STAMP_KEYS="stamp.keys", INTERLOCK_REMOTE="none"
    )

    def run(*flags, status, **options):
        findings = interlock.run("doctor", *flags, status=status, **options).lines
        line = "{status} {check}: {message} -> {remedy}\n"
        return "".join(line.format(**finding) for finding in findings if finding["status"] != "ok")

    return run


def test_missing_topics_are_created_only_on_request(doctor, kafka, unmade_topics):
    assert f"no topic {unmade_topics.actions} that this user may see -> run" in doctor(status=1)
    assert kafka.partition_count(unmade_topics.actions) == 0
    assert "problem" not in doctor("--create-topics", status=0)
    assert kafka.partition_count(unmade_topics.decisions) == kafka.partition_count(unmade_topics.actions) > 0
    assert "has one replica" in doctor("--strict", status=1)


def test_unfit_topics_are_named_with_the_command_that_mends_them(doctor, kafka, unmade_topics):
    kafka.create_topic(unmade_topics.actions, 2, {"cleanup.policy": "compact"})
    unfit = {"retention.ms": "3600000", "retention.bytes": "1000000", "unclean.leader.election.enable": "true"}
    kafka.create_topic(unmade_topics.decisions, 1, {**unfit, "max.message.bytes": "1000"})
    found = doctor(status=1)
    assert "keeps records for 1h" in found
    assert f"--topic {unmade_topics.actions} --add-config cleanup.policy=delete" in found
    assert f"--topic {unmade_topics.decisions} --partitions 2" in found
    for name in (*unfit, "max.message.bytes"):
        assert f"--add-config {name}=" in found


def test_retention_has_to_cover_the_longest_window(doctor, interlock, kafka, unmade_topics):
    kafka.create_topic(unmade_topics.decisions, 1, {"retention.ms": str(20 * 86_400_000)})
    assert "retention" not in doctor(status=1)
    monthly = interlock.write("monthly.yaml", POLICY.read_text().replace("window: day", "window: month"))
    assert "problem retention" in doctor("-p", monthly, status=1)


def test_a_redis_that_may_evict_is_a_problem(doctor, redis_server):
    redis_server.client.config_set("maxmemory-policy", "allkeys-lru")
    found = doctor(status=1)
    assert "problem redis: maxmemory_policy is allkeys-lru" in found
    assert "warning redis: aof_enabled is 0" in found


def test_keys_that_are_open_or_of_the_wrong_kind_are_found(doctor, key):
    key.chmod(0o644)
    found = doctor("--approver-key", "stamp.keys", "--stamp-lifetime", "2d", status=1)
    assert "problem approver_key" in found
    assert "set stamp_lifetime below id_lifetime" in found
    assert f"chmod o-rwx {key}" in found or "problem key" in found


def test_each_service_that_is_down_is_reported(doctor):
    nobody = f"127.0.0.1:{free_port()}"
    flags = ["--brokers", nobody, "--kafka-timeout", "200ms", "--redis", nobody, "--remote", f"http://{nobody}"]
    found = doctor(*flags, env={"INTERLOCK_REMOTE_TOKEN": "a-token-that-is-secret"}, status=1)
    assert [line.split(":")[0] for line in found.splitlines()] == ["problem brokers", "problem redis", "problem remote"]
    assert "a-token-that-is-secret" not in found


def test_the_verifier_has_to_take_the_token(doctor, interlock):
    token = {"INTERLOCK_REMOTE_TOKEN": "the-right-token-of-the-test"}
    url = interlock.start("verifier", "--listen", "127.0.0.1:0", env=token).wait_for_log(r"http://[\d.:]+")[0]
    assert "remote" not in doctor("--remote", url, "--create-topics", env=token, status=0)
    assert "problem remote" in doctor("--remote", url, env={"INTERLOCK_REMOTE_TOKEN": "another"}, status=1)
