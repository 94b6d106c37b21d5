"""A board for Verilator: LiteDRAM's memory model, and a serial port that is a stream of bytes."""

import os
from pathlib import Path
from typing import Any

from litedram import modules
from litedram.phy.model import SDRAMPHYModel, sdram_module_nphases
from litex.build.generic_platform import GenericPlatform, Pins, Subsignal
from litex.build.io import CRG
from litex.soc.integration.soc_core import SoCCore

# What the BIOS and programs count as a second. A real clock would make their timeouts last hours.
HERTZ = 1_000_000
# The clock for which the DRAM's timing is worked out.
DRAM_HERTZ = 50_000_000

# model_main.cc drives these.
PINS = [
    ("sys_clk", 0, Pins(1)),
    (
        "serial",
        0,
        *(
            Subsignal(f"{end}_{name}", Pins(width))
            for end in ("source", "sink")
            for name, width in (("valid", 1), ("ready", 1), ("data", 8))
        ),
    ),
]


class ModelPlatform(GenericPlatform):
    """Only writes Verilog. LiteX's own simulator has no pseudo-terminal."""

    def __init__(self) -> None:
        super().__init__("model", PINS, name="model")

    def build(self, soc: Any, build_dir: str, build_name: str, **_: Any) -> Any:
        fragment = soc.get_fragment()
        self.finalize(fragment)
        verilog = self.get_verilog(fragment, name=build_name, regular_comb=False)
        start = Path.cwd()
        os.chdir(build_dir)  # The memories' contents go to the working folder.
        verilog.write(f"{build_name}.v")
        os.chdir(start)
        return verilog.ns


class ModelSoC(SoCCore):
    def __init__(self, dram_part: str, **options: Any) -> None:
        platform = ModelPlatform()
        self.crg = CRG(platform.request("sys_clk"))
        super().__init__(platform, HERTZ, uart_name="sim", **options)

        part = getattr(modules, dram_part)
        dram = part(DRAM_HERTZ, f"1:{sdram_module_nphases[part.memtype]}")
        self.sdrphy = SDRAMPHYModel(dram, data_width=16, clk_freq=DRAM_HERTZ)
        self.add_sdram("sdram", phy=self.sdrphy, module=dram)

        # Every 100,000 cycles of the boot cost about a second.
        self.constants["MEMTEST_DATA_SIZE"] = 512
        self.add_config("BIOS_NO_CRC")
        self.add_config("BIOS_NO_BOOT")
