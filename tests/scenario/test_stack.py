"""The tests' own ground: a real broker that hides aborted records, and a harness that can fail."""

import pytest
from confluent_kafka import Producer

from harness import ROOT


def test_the_broker_hides_an_aborted_transaction(kafka, topics):
    producer = Producer({**kafka.config, "transactional.id": topics.prefix})
    producer.init_transactions()
    for value, end in ((b"aborted", producer.abort_transaction), (b"kept", producer.commit_transaction)):
        producer.begin_transaction()
        producer.produce(topics.decisions, value, partition=0)
        producer.flush()
        end()
    assert [message.value() for message in kafka.read(topics.decisions, 1)] == [b"kept"]


def test_a_sanitizer_report_fails_the_test(interlock):
    process = interlock.spawn("sh", "-c", "echo '==1==ERROR: AddressSanitizer: heap-use-after-free' >&2")
    with pytest.raises(AssertionError, match="a sanitizer reported"):
        process.wait()
    interlock.processes.clear()


def test_a_stack_keeps_its_address_over_a_restart_and_leaves_nothing(interlock, tmp_path):
    def stack(*words):
        result = interlock.spawn(ROOT / "scripts/stack", *words, "--dir", tmp_path / "stack").wait()
        assert result.status == 0, result.stderr
        return result.stdout

    def redis(*words):
        return interlock.spawn("redis-cli", "-p", port, *words).wait().stdout.strip()

    port = stack("up", "--only", "redis").strip().removeprefix("export INTERLOCK_REDIS=127.0.0.1:")
    try:
        redis("set", "kept", "yes")
        stack("restart", "redis")
        assert redis("get", "kept") == "yes"
    finally:
        stack("down")
    assert redis("ping") == ""
    assert not (tmp_path / "stack").exists()
