"""No history passes that is empty, cut short, or made of unknown values."""

import re

import pytest
from replay import Replay, rows_of

SYSTEM = "--cores 2 --banks 1 --line-words 2 --cache-size 16 --memory-size 64 --tm off"


@pytest.fixture(scope="module")
def replay(tmp_path_factory):
    replay = Replay(tmp_path_factory.mktemp("design"), SYSTEM)
    replay.icarus()
    return replay


def load_two_stores_and_a_load(replay):
    store = replay.request(0, "ST", 0x11, "xxxxxxxxxx5azzzz", size=1)
    last = replay.request(0, "ST", 0x20, 7)
    replay.load([], [store, replay.request(0, "LD", 0x11, "x" * 16, size=1), last])


def assert_incomplete(replay, why):
    verdict = replay.check()
    assert verdict.returncode == 2
    assert re.search(f"history.csv:2: the history is incomplete: {why}\n", verdict.stdout)


def test_a_stopped_history_has_the_stores_that_are_still_buffered(replay):
    load_two_stores_and_a_load(replay)
    replay.simulate(stop=30)
    assert replay.check().stdout == "history.csv: pass (requests 3, commits 0, aborts 0)\n"
    first, load, last = rows_of(replay.history)
    assert first["written"] == load["read"] == "0x5a"
    assert int(first["performed"]) > int(last["answered"]) and last["performed"] == ""


def test_a_stop_names_the_requests_that_have_no_response(replay):
    replay.load([replay.request(0, "MEMBAR")], [replay.request(2, "LD", 0x10)])
    assert "without the response to core 1's ld of cycle 2\n" in replay.simulate(stop=5)


def test_a_simulation_that_just_ends_leaves_its_history_incomplete(replay):
    load_two_stores_and_a_load(replay)
    replay.simulate(finish=100)
    assert_incomplete(replay, "the simulation ended before the monitor was stopped")


def test_an_empty_history_is_incomplete(replay):
    replay.load([], [])
    replay.simulate(stop=5)
    assert_incomplete(replay, "no request got a response")


@pytest.mark.parametrize(
    "port, fields",
    [
        ("req_valid_i", {"valid": "z"}),
        ("req_op_i", {"op": "0x"}),
        ("req_address_i", {"address": "0x000010"}),
        ("req_size_i", {"size": "x"}),
        ("req_uncached_i", {"uncached": "x"}),
        ("req_wdata_i", {"wdata": "000000000000000z"}),
        ("req_wdata_i", {"op": "CAS", "wdata": "x000000000000000"}),
        ("rsp_rdata_o", {"op": "LD"}),
    ],
)
def test_an_unknown_bit_names_its_core_cycle_and_port(replay, port, fields):
    replay.load([replay.request(0, "MEMBAR")], [replay.request(3, **{"op": "ST"} | fields)])
    why = f"in cycle {20 if port == 'rsp_rdata_o' else 3}, core 1 has X or Z on {port}.*"
    assert re.match(f"ERROR: history.csv: {why}", replay.simulate(stop=50))
    assert_incomplete(replay, why)


def test_a_code_that_is_no_operation_is_an_error(replay):
    replay.load([replay.request(1, 31)], [])
    replay.simulate(stop=50)
    assert_incomplete(replay, "in cycle 1, core 0 has a code on req_op_i that is no operation")


@pytest.mark.parametrize(
    "file, why",
    [("absent/h.csv", "cannot open"), ("/dev/full", "cannot write"), ("h" * 256, "longer than")],
    ids=["absent", "full", "long"],
)
def test_a_file_that_cannot_be_written_is_an_error(replay, file, why):
    load_two_stores_and_a_load(replay)
    assert re.search(f"ERROR: {file}: .*{why}", replay.simulate(stop=50, atomesh_history=file))


@pytest.mark.long
@pytest.mark.parametrize(
    "port", "req_ready_o req_resume_i rsp_valid_o rsp_status_o rsp_depth_o abort_o".split()
)
def test_a_port_that_is_forced_to_x_is_an_error(tmp_path, port):
    replay = Replay(tmp_path, SYSTEM)
    replay.icarus(f"-DFORCED={port}")
    replay.load([replay.request(0, "MEMBAR")] * 9, [])
    replay.simulate(stop=50)
    assert_incomplete(replay, f"in cycle 3, core 0 has X or Z on {port}")


@pytest.mark.long
def test_a_monitor_must_have_the_parameters_of_its_design(tmp_path):
    replay = Replay(tmp_path, SYSTEM)
    replay.icarus("-Preplay_tb.MONITOR_LINE_WORDS=1")
    load_two_stores_and_a_load(replay)
    replay.simulate(stop=50)
    assert_incomplete(replay, "the monitor must have the same parameters .*")
