"""The monitor's history of a run is the harness's, and any part of that run passes the check."""

import random

import pytest
from random_stream import random_stream
from replay import ATOMESH, LOG_ADDRESS, Replay, must, rows_of

pytestmark = pytest.mark.long

CORES = 3
SYSTEM = (
    f"--cores {CORES} --banks 2 --line-words 4 --cache-size 128 --memory-size 4K --log-size 256 "
    "--log-buffer 16 --speculative-lines 8 --serial-after 3 --memory-init image.raw "
)
VARIANTS = {
    "write-back": "--nesting open",
    "write-through": "--protocol write-through",
    "lazy": "--protocol lazy",
    "herlihy-moss": "--protocol herlihy-moss",
    "unbuffered-bus": "--protocol write-through --network bus --write-buffer 0",
}


class Run:
    def __init__(self, folder, variant):
        dice = random.Random(1)
        words = [dice.choice([bytes(4), dice.randbytes(4)]) for _ in range(LOG_ADDRESS // 4)]
        (folder / "image.raw").write_bytes(b"".join(words))
        (folder / "random.stream").write_text(random_stream(1, CORES, rounds=10))
        flags = SYSTEM + VARIANTS[variant]
        must(ATOMESH, "run", "random.stream", *flags.split(), "--history", "h.csv", folder=folder)
        self.variant = variant
        self.rows = rows_of(folder / "h.csv")
        self.requests = [row for row in self.rows if row["op"] != "init"]
        self.end = max(int(row["performed"] or row["answered"]) for row in self.requests)
        self.end = max(self.end, int(self.rows[-1]["answered"]))
        self.replay = Replay(folder, flags)
        self.replay.load_history(self.rows, CORES)

    def passes(self, **plusargs):
        self.replay.simulate(**plusargs)
        verdict = self.replay.check()
        assert verdict.returncode == 0, (plusargs, verdict.stdout)
        return rows_of(self.replay.history)

    def awkward_cycles(self):
        """Those in which a store is buffered, or a request has taken effect and has no response."""
        apart = [row for row in self.requests if row["performed"] not in ("", row["answered"])]
        return sorted({int(row[end]) - 1 for row in apart for end in ("performed", "answered")})


@pytest.fixture(scope="module", params=VARIANTS)
def run(request, tmp_path_factory):
    return Run(tmp_path_factory.mktemp(request.param), request.param)


def test_the_stream_has_every_operation_and_outcome(run):
    ok = [row for row in run.requests if row["status"] == "ok"]
    names = {op.name.lower().replace("_", "-") for op in run.replay.ops}
    assert {row["op"] for row in ok} == names - {"abort", "cancel"}
    assert {row["size"] for row in ok if row["op"] in ("ld", "st")} == set("1248")
    for op in "cas", "sc":
        assert {bool(row["written"]) for row in ok if row["op"] == op} == {False, True}
    # An abort for capacity leads to serial mode.
    assert {"abort:explicit", "abort:capacity"} < {row["status"] for row in run.requests}
    child_aborts = [row for row in run.requests if row["status"] != "ok" and row["depth"] != "0"]
    assert bool(child_aborts) == (run.variant == "write-back")


def test_icarus_gives_the_history_of_the_harness(run):
    run.replay.icarus()
    assert run.passes(stop=run.end) == run.rows


@pytest.fixture(scope="module")
def verilated(run):
    run.replay.verilator()
    return run


def test_verilator_gives_the_history_of_the_harness(verilated):
    assert verilated.passes(stop=verilated.end) == verilated.rows


def test_a_stop_in_mid_run_keeps_exactly_what_has_taken_effect(verilated):
    for stop in verilated.awkward_cycles()[5::3]:
        expected = []
        for row in verilated.rows:
            if row["performed"] and int(row["performed"]) <= stop:
                expected.append(row)
            elif int(row["answered"]) <= stop:
                expected.append(row | {"performed": ""})
        assert verilated.passes(stop=stop) == expected


def test_a_run_passes_wherever_it_is_reset(verilated):
    cut_off = 0
    for reset in verilated.awkward_cycles()[5::3]:
        rows = verilated.passes(reset=reset, stop=reset + 1000)
        (place,) = [index for index, row in enumerate(rows) if row["op"] == "reset"]
        assert rows[place]["answered"] == str(reset)
        assert place == sum(int(row["answered"]) <= reset for row in verilated.rows)
        cut_off += rows[place]["performed"] != ""
    assert cut_off > 0 or verilated.variant in ("write-back", "herlihy-moss")
