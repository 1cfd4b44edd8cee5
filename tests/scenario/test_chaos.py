"""The short form of scripts/chaos, and that its checker can fail."""

import sys

import pytest

from harness import ROOT
from serving import needs_faults

pytestmark = [needs_faults, pytest.mark.slow]


def chaos(interlock, kafka, *flags):
    script = ROOT / "tests/chaos/run.py"
    env = {"TEST_KAFKA": kafka.folder, "TEST_BINARY": interlock.binary, "TMPDIR": interlock.folder}
    return interlock.spawn(sys.executable, script, "--short", *flags, env=env).wait(timeout=480)


def test_the_promises_hold_through_a_crash_at_each_step_and_a_redis_that_forgets(interlock, kafka):
    result = chaos(interlock, kafka)
    assert result.status == 0 and "Every promise held" in result.stdout, result.stdout


@pytest.mark.parametrize(
    ("safeguard", "fault", "promise"),
    [
        ("journal", "crash_after_redis_commit", "one decision per record"),
        ("rebuild", "flush_redis", "the ledger equals what was allowed"),
    ],
)
def test_the_checker_fails_when_a_safeguard_is_taken_out(interlock, kafka, safeguard, fault, promise):
    result = chaos(interlock, kafka, "--without", safeguard, "--fault", fault)
    assert result.status == 1 and f"BREACH of '{promise}'" in result.stdout, result.stdout
