"""A generated design in replay_tb.v, and the requests that repeat a history there."""

import csv
import os
import runpy
import subprocess
from pathlib import Path

ATOMESH = os.environ["ATOMESH"]
ROOM = 4096
LOG_ADDRESS, LOG_SIZE = 0x800, 0x100


def run(*command, folder):
    return subprocess.run(
        [str(word) for word in command],
        cwd=folder,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        timeout=600,
    )


def must(*command, folder):
    done = run(*command, folder=folder)
    assert done.returncode == 0, done.stdout
    return done.stdout


def rows_of(path):
    """Without the blanks that the monitor leaves."""
    return list(csv.DictReader(filter(None, map(str.strip, path.read_text().splitlines()))))


class Replay:
    def __init__(self, folder, flags):
        self.folder = folder
        self.history = folder / "history.csv"
        must(ATOMESH, "gen", *flags.split(), "-o", "design", folder=folder)
        self.ops = runpy.run_path(folder / "design/tb/atomesh_codes.py")["Op"]
        self.sources = [
            *(f"design/{name}" for name in (folder / "design/files.f").read_text().split()),
            "design/tb/atomesh_monitor.v",
            Path(__file__).with_name("replay_tb.v"),
        ]

    def icarus(self, options=""):
        flags = f"-g2005 -Idesign/rtl -s replay_tb -o replay.vvp {options}".split()
        must("iverilog", *flags, *self.sources, folder=self.folder)
        self.simulator = ["vvp", "-n", "replay.vvp"]

    def verilator(self):
        flags = "--binary -Idesign/rtl --top-module replay_tb -MAKEFLAGS OPT_FAST=-O0".split()
        must("verilator", *flags, *self.sources, folder=self.folder)
        self.simulator = ["obj_dir/Vreplay_tb"]

    def request(self, cycle, op, address=0, wdata=0, size=4, valid="1", uncached="0"):
        """A text for a number may have x and z among its digits."""
        fields = [(self.ops.__members__.get(op, op), 2), (size, 1), (address, 8), (wdata, 16)]
        if size in (1, 2, 4, 8):
            fields[1] = size.bit_length() - 1, 1
        digits = [it if isinstance(it, str) else f"{it:0{width}x}" for it, width in fields]
        return f"{cycle:08x}{valid}{uncached}{''.join(digits)}"

    def load(self, *requests_of_cores):
        with open(self.folder / "requests.hex", "w") as file:
            for core, requests in enumerate(requests_of_cores):
                assert len(requests) < ROOM
                print(f"@{core * ROOM:x}", *requests, "f" * 37, sep="\n", file=file)

    def load_history(self, rows, cores):
        """A history lacks some operands. random_stream.py keeps to the values assumed here."""
        requests, previous = [[] for _ in range(cores)], [None] * cores
        for row in (row for row in rows if row["op"] != "init"):
            core, op = int(row["core"]), row["op"].upper().replace("-", "_")
            address, value = int(row["address"] or "0", 16), int(row["written"] or "0", 16)
            size = 4 if op == "RELEASE" else int(row["size"] or 4)
            if op == "ABORT" and previous[core] == "VALIDATE":
                op = "CANCEL"
            previous[core] = op if row["status"] == "ok" else None
            if op == "RELEASE":
                address += 5
            log = LOG_ADDRESS + core * LOG_SIZE
            value = {"FETCHADD": 0xC000_0001, "LOGADDR": log, "LOGSIZE": LOG_SIZE}.get(op, value)
            wdata = value << 8 * (4 - size - address % 4) if size < 4 else value
            requests[core].append(self.request(int(row["issued"]), op, address, wdata, size))
        self.load(*requests)

    def simulate(self, **plusargs):
        self.history.unlink(missing_ok=True)
        words = [f"+{name}={value}" for name, value in plusargs.items()]
        return must(*self.simulator, *words, folder=self.folder)

    def check(self):
        return run(ATOMESH, "check", self.history.name, folder=self.folder)
