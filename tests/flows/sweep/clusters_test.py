"""--slurm, when the array goes to another cluster than the one that squeue asks by itself."""

import shlex
import signal
import sys
from pathlib import Path

import pytest

SWEEP = ["sweep", "study.toml", "-o", "out", "--slurm", "--retries", "0"]


@pytest.fixture
def desk(desk):
    mock = shlex.join([sys.executable, "-B", str(Path(__file__).with_name("far_cluster.py"))])
    for name in ["sbatch", "squeue", "scancel"]:
        desk.write(f"bin/{name}", f'#!/bin/sh\nexec {mock} {name} "$@"\n')
        (desk.folder / "bin" / name).chmod(0o700)
    desk.environment["PATH"] = f"{desk.folder}/bin:{desk.environment['PATH']}"
    desk.environment["FAR"] = str(desk.folder)
    desk.write("study.toml", 'workloads = ["counter"]')
    return desk


def started_and_held(desk):
    sweep = desk.start(*SWEEP, "--sbatch=--clusters=far", "--sbatch=--hold")
    desk.wait_until((desk.folder / "array").exists)
    return sweep


@pytest.mark.parametrize(
    "options", [["--clusters=far"], ["--clusters=near,far", "--quiet", "--wait"], []]
)
def test_the_array_is_waited_for_where_it_went(desk, options):
    if not options:
        desk.environment["SBATCH_CLUSTERS"] = "far"
    assert "runs: 1 pass" in desk.atomesh(*SWEEP, *(f"--sbatch={each}" for each in options))


@pytest.mark.parametrize(("stop", "status"), [(signal.SIGINT, 130), (signal.SIGHUP, -1)])
def test_a_signal_to_stop_cancels_it_there(desk, stop, status):
    sweep = started_and_held(desk)
    sweep.send_signal(stop)
    desk.finish(sweep, status)
    assert not (desk.folder / "array").exists()


def test_a_sweep_that_was_killed_finds_it_there_without_the_option(desk):
    sweep = started_and_held(desk)
    desk.wait_until(lambda: '"seen": true' in desk.text("array") or sweep.poll() is not None)
    sweep.kill()
    desk.finish(sweep, -signal.SIGKILL)
    desk.write("release", "")
    assert "runs: 1 pass" in desk.atomesh(*SWEEP)
