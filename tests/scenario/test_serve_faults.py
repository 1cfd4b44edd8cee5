"""`serve` keeps its promises through crashes, pauses, outages and a Redis that forgets."""

import signal
from pathlib import Path

import pytest
from confluent_kafka import OFFSET_END, TopicPartition

from harness import Interlock, Kafka, Process, RedisServer, Topics, wait_for
from serving import Fleet, allowed, held, needs_faults, policy


@pytest.fixture
def fleet(interlock: Interlock, topics: Topics, redis_server: RedisServer, key: Path) -> Fleet:
    return Fleet(interlock, topics, key)


def wait_until_paused(node: Process) -> None:
    wait_for(lambda: Path(f"/proc/{node.pid}/stat").read_text().rsplit(")")[-1].split()[0] == "T", "the pause")


def drop_decisions(topics: Topics, partition: int, before: int = OFFSET_END) -> None:
    for deletion in topics.kafka.admin.delete_records([TopicPartition(topics.decisions, partition, before)]).values():
        deletion.result()


def test_sigkill_in_mid_stream_leaves_one_decision_each_and_exact_totals(
    fleet: Fleet, redis_server: RedisServer
) -> None:
    fleet.cap = 1500
    fleet.policy.write_text(policy(fleet.cap))
    fleet.pay(2000)
    node = fleet.start("--node", "a", "--batch-size", 1, ready=False)
    wait_for(lambda: redis_server.client.dbsize() > 50, "the first batches", 60)
    node.kill()
    assert redis_server.client.dbsize() < fleet.cap
    fleet.start("--node", "a")
    fleet.check()


@needs_faults
@pytest.mark.parametrize("point", ["after_redis_commit", "before_kafka_commit", "after_kafka_commit"])
def test_a_crash_between_redis_and_kafka_loses_and_doubles_nothing(fleet: Fleet, point: str) -> None:
    fleet.pay(150)
    assert fleet.start("--node", "a", ready=False, FAULT_CRASH=point).wait().status == -signal.SIGKILL
    successor = fleet.start("--node", "a")
    fleet.check()
    assert point == "after_kafka_commit" or "from the journal" in successor.log()


def test_unkeyed_records_on_many_workers_cannot_pass_a_shared_cap(fleet: Fleet) -> None:
    first, _, second = fleet.start_pair("--batch-size", 3)
    repeat = {"id": "same", "agent": "anyone", "tool": "pay", "args": {"amount": 0}}
    fleet.pay(400, key=None)
    fleet.pay(200)
    fleet.check()
    for partition in (0, 1):
        fleet.topics.publish([repeat], partition=partition)
    repeats = [d for d in fleet.topics.read_decisions(602) if d["action_id"] == "same"]
    assert sorted(decision["duplicate"] for decision in repeats) == [False, True]
    first.stop()
    second.stop()


@needs_faults
@pytest.mark.parametrize("point", ["before_redis_commit", "before_transaction"])
def test_a_node_that_wakes_from_a_pause_writes_to_neither_redis_nor_kafka(fleet: Fleet, point: str) -> None:
    sleeper = fleet.start(FAULT_PAUSE=point)
    fleet.pay(60)
    wait_until_paused(sleeper)
    successor = fleet.start()
    fleet.decisions()
    sleeper.signal(signal.SIGCONT)
    sleeper.wait_for_log("waits and tries again")
    successor.stop()
    fleet.pay(60)
    fleet.check()
    sleeper.stop()


def test_a_flushed_or_rolled_back_redis_is_rebuilt_before_the_next_decision(
    fleet: Fleet, redis_server: RedisServer
) -> None:
    node = fleet.start()
    fleet.pay(30)
    fleet.decisions()
    redis_server.client.flushall()
    fleet.pay(30)
    fleet.decisions()
    node.wait_for_log("rebuilt the ledger from 30 decisions")
    redis_server.client.save()
    fleet.pay(30, partition=0)
    fleet.decisions()
    redis_server.restart()
    fleet.pay(30, partition=1)  # whose own position survived
    fleet.check()
    node.wait_for_log("rebuilt the ledger from 90 decisions")

    fleet.sent = 0
    fleet.pay(1, partition=0)
    assert [d["action_id"] for d in fleet.topics.read_decisions(121) if d["duplicate"]] == ["a0"]
    node.stop()


def test_a_redis_outage_without_loss_is_waited_out_with_no_rebuild(fleet: Fleet, redis_server: RedisServer) -> None:
    node = fleet.start()
    fleet.pay(60)
    fleet.decisions()
    redis_server.client.save()
    redis_server.kill()
    fleet.pay(60)
    node.wait_for_log("cannot reach Redis")
    redis_server.start()
    fleet.check()
    assert "rebuilt" not in node.stop().stderr


@needs_faults
@pytest.mark.parametrize(("point", "counted"), [("before_confirm", 1), ("before_kafka_commit", 61)])
def test_a_rebuild_minds_the_batch_that_another_node_has_not_committed(
    fleet: Fleet, redis_server: RedisServer, point: str, counted: int
) -> None:
    """Before its last word with Redis the batch is aborted; after it, the rebuild waits and counts it."""
    patient = ("--session-timeout", "20s", "--kafka", "heartbeat.interval.ms=100")
    sleeper, partition, other = fleet.start_pair(*patient, FAULT_PAUSE=point)
    fleet.pay(1, partition=1 - partition)
    fleet.decisions()
    fleet.pay(60, partition=partition)
    wait_until_paused(sleeper)
    redis_server.client.flushall()
    fleet.pay(60, partition=1 - partition)
    renewals = set()

    def renewed_often() -> bool:
        renewals.add(redis_server.client.hget("interlock:ledger:state", "repair_until"))
        return len(renewals - {None}) > 3

    wait_for(renewed_often, "the repair to wait for the open transaction")
    sleeper.signal(signal.SIGCONT)
    fleet.check()
    assert int(other.wait_for_log(r"rebuilt the ledger from (\d+)")[1]) in range(min(counted, 2), counted + 1)


def test_ledger_rebuild_mends_a_damaged_ledger_under_a_running_node(fleet: Fleet, redis_server: RedisServer) -> None:
    fleet.start()
    fleet.pay(80)
    fleet.decisions()
    genuine = fleet.topics.kafka.read(fleet.topics.decisions)[0].value()
    forged = genuine.replace(b'"first_sequence":0', b'"first_sequence":500')
    assert forged != genuine
    fleet.topics.kafka.produce(fleet.topics.decisions, [b"noise", genuine, forged], partition=0)
    redis_server.client.delete(*redis_server.client.keys("interlock:ledger:*:t:*"))

    assert fleet.interlock.run("ledger", "rebuild", "--key", fleet.key).lines == [{"rebuilt": True, "decisions": 80}]
    fleet.pay(40)
    values = [message.value() for message in fleet.topics.kafka.read(fleet.topics.decisions, 123)]
    assert sum(b'"outcome":"allow"' in value for value in set(values) - {forged}) == 100


def test_a_topic_that_no_longer_reaches_back_stops_the_node_until_the_loss_is_accepted(
    fleet: Fleet, redis_server: RedisServer
) -> None:
    node = fleet.start()
    fleet.pay(20, partition=0)
    fleet.decisions()
    drop_decisions(fleet.topics, 0, before=5)
    redis_server.client.flushall()
    ended = node.wait()
    assert ended.status == 2
    assert "does not reach back far enough: decisions 0 to 4 of partition 0" in ended.stderr

    assert fleet.interlock.run("ledger", "rebuild", "--key", fleet.key, "--accept-loss").lines[0]["decisions"] == 15
    fleet.start()
    fleet.pay(1, partition=0)
    assert fleet.topics.read_decisions(16)[-1]["facts"]["fleet total"] == "15"


def test_decisions_that_no_longer_count_may_expire_from_the_topic(fleet: Fleet, redis_server: RedisServer) -> None:
    fleet.policy.write_text(fleet.policy.read_text().replace("24h", "1s"))
    brief = ("--id-lifetime", "1s", "--hold-lifetime", "1s")
    node = fleet.start(*brief)
    fleet.pay(5, partition=0)
    fleet.decisions()
    node.stop()
    drop_decisions(fleet.topics, 0)
    redis_server.client.flushall()
    rebuild = ("ledger", "rebuild", "-p", fleet.policy, "--key", fleet.key, *brief)
    wait_for(lambda: fleet.interlock.run(*rebuild, status=None).status == 0, "the decisions to stop counting")
    fleet.start(*brief)
    fleet.pay(1, partition=0)
    (decision,) = fleet.topics.read_decisions(1)
    assert (decision["offset"], decision["receipt"]["first_sequence"]) == (5, 5)


def test_a_run_that_outlasts_its_first_decisions_stops_a_rebuild(fleet: Fleet) -> None:
    fleet.policy.write_text(policy(100, window="run").replace("per: fleet", "per: run"))
    node = fleet.start()
    payment = {"agent": "a", "tool": "pay", "args": {"amount": 1}}
    fleet.topics.publish([{**payment, "run": run} for run in ("ended", "long", "long", "long")], partition=0)
    assert len(allowed(fleet.topics.read_decisions(4))) == 4
    node.stop()
    brief = ("--id-lifetime", "1s", "--hold-lifetime", "1s", "--run-lifetime", "1s")
    rebuild = ("ledger", "rebuild", "-p", fleet.policy, "--key", fleet.key, *brief)
    drop_decisions(fleet.topics, 0, before=1)
    wait_for(lambda: fleet.interlock.run(*rebuild, status=None).status == 0, "the ended run to stop counting")

    drop_decisions(fleet.topics, 0, before=2)
    assert "the first decisions of 1 of the runs' totals are gone" in fleet.interlock.run(*rebuild, status=2).stderr
    assert fleet.interlock.run(*rebuild, "--accept-loss").lines[0]["decisions"] == 2


def test_a_rebuild_needs_the_key_that_signed_the_decisions(fleet: Fleet, redis_server: RedisServer) -> None:
    node = fleet.start()
    fleet.pay(90)
    fleet.decisions()
    node.stop()
    redis_server.client.flushall()
    former, fleet.key = fleet.key, fleet.key.with_name("next.key")
    fleet.interlock.run("keygen", fleet.key)
    assert "--other-key" in fleet.start(ready=False).wait().stderr
    assert "no known key" in fleet.start("--group", fleet.topics.prefix, ready=False).wait().stderr
    fleet.start("--other-key", f"{former}.pub", "--group", fleet.topics.prefix)
    fleet.pay(30)
    fleet.check()


def test_a_redis_that_starts_to_evict_gets_no_decision_until_it_is_mended(
    fleet: Fleet, redis_server: RedisServer
) -> None:
    node = fleet.start()
    redis_server.client.config_set("maxmemory-policy", "allkeys-lru")
    fleet.pay(120)
    node.wait_for_log("may evict")
    assert not allowed(fleet.topics.read_decisions())
    redis_server.client.config_set("maxmemory-policy", "noeviction")
    fleet.check()
    assert held(node) == [0, 1]


@needs_faults
@pytest.mark.slow
def test_a_kafka_outage_is_waited_out_and_does_not_hinder_a_stop(
    interlock: Interlock, private_kafka: Kafka, redis_server: RedisServer, key: Path
) -> None:
    topics = Topics(private_kafka).create()
    interlock.env.update(topics.env)
    fleet = Fleet(interlock, topics, key)
    node = fleet.start("--transaction-timeout", "2s", FAULT_PAUSE="before_kafka_commit")
    fleet.pay(60)
    wait_until_paused(node)
    private_kafka.control("kill")
    node.signal(signal.SIGCONT)
    node.wait_for_log("waits and tries again")
    private_kafka.control("start")
    fleet.pay(100)
    fleet.check()
    private_kafka.control("kill")
    node.stop()
