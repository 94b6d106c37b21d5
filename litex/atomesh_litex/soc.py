"""Writes a board's Verilog, BIOS and project, for `atomesh synth` and `atomesh board`."""

import argparse
import importlib
import os
import sys
from pathlib import Path
from typing import Any

from litex.soc.cores.cpu import CPUS
from litex.soc.integration.builder import Builder

from atomesh_litex.cpu import Atomesh
from atomesh_litex.design import Design
from atomesh_litex.model import ModelSoC

# For each board: its target in litex-boards, the options of that, and its DRAM.
BOARDS: dict[str, tuple[str, dict[str, str], str]] = {
    "ulx3s": ("radiona_ulx3s", {"device": "LFE5U-85F"}, "MT48LC16M16"),
    "arty-a7": ("digilent_arty", {"variant": "a7-35"}, "MT41K128M16"),
}

SOC_OPTIONS: dict[str, Any] = {
    "cpu_type": "atomesh",
    "integrated_rom_size": 64 * 1024,  # LiteX shrinks it to the BIOS's size.
    "with_ctrl": False,  # The cluster has its own register for a restart.
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("board", choices=BOARDS)
    parser.add_argument("design", type=Path, help="from `atomesh gen --cpu vexriscv`")
    parser.add_argument("output", type=Path)
    parser.add_argument("--mhz", type=int, help="the clock; without one, the board is a model")
    args = parser.parse_args()

    # The BIOS's makefiles call `meson` and `python3`, and need this Python's.
    os.environ["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    CPUS["atomesh"] = Atomesh
    Atomesh.generated = Design(args.design.resolve())

    target, options, dram_part = BOARDS[args.board]
    if args.mhz is None:
        soc = ModelSoC(dram_part, **SOC_OPTIONS)
    else:
        soc = importlib.import_module(f"litex_boards.targets.{target}").BaseSoC(
            sys_clk_freq=args.mhz * 1e6, with_led_chaser=False, **options, **SOC_OPTIONS
        )
    Builder(soc, output_dir=str(args.output)).build(build_name="soc", run=False)


if __name__ == "__main__":
    main()
