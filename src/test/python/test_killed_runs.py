"""Publishing with real processes: killed, stopped, and running at once."""

import shutil
import signal

import pytest
from books import DATES, rows, staging, whole_run, write_book
from processes import LAUNCHER, finish, output_of, started, wait_until

BACKFILL = ["--from", DATES[0], "--to", DATES[-1]]


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    return [LAUNCHER, "run", *write_book(tmp_path_factory.mktemp("book"))]


@pytest.fixture(scope="module")
def earlier(run, tmp_path_factory):
    output = tmp_path_factory.mktemp("earlier")
    finish(*run, "--output", output, *BACKFILL)
    return output


@pytest.fixture
def output(earlier, tmp_path):
    return shutil.copytree(earlier, tmp_path / "out")


def run_ids(output):
    return [whole_run(output, as_of)["run_id"] for as_of in DATES]


def has_staged(output):
    return any(output.glob("_staging-*/staged/runs/*"))


@pytest.mark.slow
def test_a_run_killed_before_the_move_changes_nothing_and_blocks_nobody(run, earlier, output):
    with started(*run, "--output", output, *BACKFILL) as process:
        wait_until(lambda: has_staged(output), process)
        process.kill()
    assert staging(output)
    assert run_ids(output) == run_ids(earlier)

    finish(*run, "--output", output)
    assert not staging(output)
    assert run_ids(output)[:-1] == run_ids(earlier)[:-1]
    assert run_ids(output)[-1] != run_ids(earlier)[-1]


def test_the_next_command_mends_a_run_killed_during_the_move(run, earlier, output):
    def stopped_in_mid_move():
        if not any(output.glob("_staging-*/replaced/tranche_prices/*")):
            return False
        process.send_signal(signal.SIGSTOP)
        if len(rows(output, "runs")) < len(DATES):
            return True
        process.send_signal(signal.SIGCONT)
        return False

    with started(*run, "--output", output, *BACKFILL) as process:
        wait_until(stopped_in_mid_move, process, pause=0.001)
        process.kill()
    (unmarked,) = (as_of for as_of in DATES if not rows(output, "runs", as_of))

    assert "first" in finish(LAUNCHER, "show", "--output", output, "--as-of", unmarked)
    cut = DATES.index(unmarked)
    assert run_ids(output)[cut:] == run_ids(earlier)[cut:]
    assert not set(run_ids(output)[:cut]) & set(run_ids(earlier))
    assert not staging(output)


@pytest.mark.slow
def test_a_run_asked_to_stop_tidies_up(run, earlier, output):
    with started(*run, "--output", output, *BACKFILL) as process:
        wait_until(lambda: has_staged(output), process)
        process.terminate()
        assert "\tat " not in output_of(process, exit_code=128 + signal.SIGTERM)
    assert not staging(output)
    assert run_ids(output) == run_ids(earlier)


@pytest.mark.slow
def test_runs_at_once_keep_their_own_dates_and_never_mix_shared_ones(run, tmp_path):
    with (
        started(*run, "--output", tmp_path / "out", "--from", DATES[0], "--to", DATES[3]) as early,
        started(*run, "--output", tmp_path / "out", "--from", DATES[1], "--to", DATES[4]) as late,
    ):
        printed = [output_of(early), output_of(late)]
    first, *shared, last = (whole_run(tmp_path / "out", as_of)["run_id"] for as_of in DATES[:5])
    assert first in printed[0]
    assert last in printed[1]
    assert set(shared) in ({first}, {last})
    assert not staging(tmp_path / "out")
