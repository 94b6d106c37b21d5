"""A target of litex-boards takes the installed package's CPU."""

import json
import os
import subprocess
import sys
from pathlib import Path

ATOMESH = Path(os.environ["ATOMESH"])

WITH_DMA = """
from litex.soc.integration.builder import Builder
from litex.soc.interconnect import wishbone
from litex_boards.targets.digilent_nexys4ddr import BaseSoC
soc = BaseSoC(cpu_type="atomesh", integrated_rom_size=0x10000)
soc.dma_bus.add_master("engine", wishbone.Interface())
Builder(soc, compile_software=False).build(run=False)
"""


def build_target(folder, *words):
    return python(
        folder,
        *["-m", "litex_boards.targets.digilent_nexys4ddr", "--cpu-type", "atomesh"],
        *["--build", "--no-compile", "--output-dir", "out", *words],
    )


def python(folder, *words):
    return subprocess.run(
        [sys.executable, *words],
        cwd=folder,
        env=os.environ | {"PATH": f"{ATOMESH.parent}:{os.environ['PATH']}"},
        capture_output=True,
        text=True,
    )


def test_another_board_tells_the_cluster_its_dram(tmp_path):
    (tmp_path / "two.toml").write_text("cores = 2\nbanks = 2\n")
    done = build_target(tmp_path, "--atomesh-config", "two.toml")
    assert done.returncode == 0, done.stderr[-3000:]

    gateware = tmp_path / "out/gateware"
    system = json.loads((gateware / "atomesh/manifest.json").read_text())["system"]
    assert (system["cores"], system["dram-size"]) == (2, 128 << 20)
    main_ram = json.loads((tmp_path / "out/csr.json").read_text())["memories"]["main_ram"]
    assert (main_ram["base"], main_ram["size"]) == (0x20000000, 113 << 20)
    assert "atomesh_cluster" in (gateware / "digilent_nexys4ddr.v").read_text()


def test_a_soc_without_dram_is_refused(tmp_path):
    done = build_target(tmp_path, "--integrated-main-ram-size", "4096")
    assert done.returncode != 0
    assert done.stderr.endswith("--cpu-type atomesh needs a board with DRAM\n")


def test_dma_that_would_pass_the_caches_by_is_refused(tmp_path):
    done = python(tmp_path, "-c", WITH_DMA)
    assert done.returncode != 0
    assert "--cpu-type atomesh has no port for DMA" in done.stderr


def test_a_missing_package_is_named(tmp_path):
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", tmp_path / "bare"], check=True)
    for command in ["board", "synth --board arty-a7"]:
        done = subprocess.run(
            [ATOMESH, *command.split(), "--cpu", "vexriscv"],
            cwd=tmp_path,
            env=os.environ | {"ATOMESH_PYTHON": str(tmp_path / "bare/bin/python")},
            capture_output=True,
            text=True,
        )
        assert done.returncode == 4
        assert "lacks the Python package litex; run scripts/install-fpga-tools" in done.stderr
