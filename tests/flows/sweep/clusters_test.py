"""--slurm, when the array goes to another cluster than the one that squeue asks by itself."""

import signal

import pytest

SWEEP = ["sweep", "study.toml", "-o", "out", "--slurm", "--retries", "0"]


@pytest.fixture
def workspace(workspace):
    workspace.use_far_cluster()
    workspace.write("study.toml", 'workloads = ["counter"]')
    return workspace


def started_and_held(workspace):
    sweep = workspace.start(*SWEEP, "--sbatch=--clusters=far", "--sbatch=--hold")
    workspace.wait_until((workspace.folder / "array").exists)
    return sweep


@pytest.mark.parametrize(
    "options", [["--clusters=far"], ["--clusters=near,far", "--quiet", "--wait"], []]
)
def test_the_array_is_waited_for_where_it_went(workspace, options):
    if not options:
        workspace.environment["SBATCH_CLUSTERS"] = "far"
    assert "runs: 1 pass" in workspace.atomesh(*SWEEP, *(f"--sbatch={each}" for each in options))


@pytest.mark.parametrize(("stop", "status"), [(signal.SIGINT, 130), (signal.SIGHUP, -1)])
def test_a_signal_to_stop_cancels_it_there(workspace, stop, status):
    sweep = started_and_held(workspace)
    sweep.send_signal(stop)
    workspace.finish(sweep, status)
    assert not (workspace.folder / "array").exists()


def test_a_sweep_that_was_killed_finds_it_there_without_the_option(workspace):
    sweep = started_and_held(workspace)
    workspace.wait_until(
        lambda: '"seen": true' in workspace.text("array") or sweep.poll() is not None
    )
    sweep.kill()
    workspace.finish(sweep, -signal.SIGKILL)
    workspace.write("release", "")
    assert "runs: 1 pass" in workspace.atomesh(*SWEEP)
