"""Runs a cocotb module of this folder in Icarus, and checks its history: run.py ATOMESH MODULE."""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner

SYSTEM = "--cores 3 --banks 2 --cache-size 128 --memory-size 4K --log-size 512 --log-buffer 16"
EAGER = ["--protocol write-back", "--protocol write-through"]
DRAM = "--memory axi --directory-cache 4 --dram-base 0x80003000 --dram-size 8K"
FLAGS = {
    "dram": [
        f"--protocol write-back {DRAM}",
        f"--protocol write-through {DRAM}",
        f"--protocol write-through {DRAM} --axi-bits 128",
        f"--protocol write-back {DRAM} --axi-bits 64 --link-bits 128",
    ],
    "l2": [f"{protocol} {DRAM} --l2-size 128 --l2-ways 2" for protocol in EAGER],
    "devices": [f"{protocol} --devices on" for protocol in EAGER],
    "driver": ["--nesting open --icache-size 64"],
}
PORT = re.compile(r"^ +(input|output) +wire +(\[.*\])? *(\w+)", re.MULTILINE)


def ports_of(design, source):
    """The direction, range and name of each port that the design has."""
    command = ["verilator", "-E", "-P", "-Irtl", source]
    return PORT.findall(subprocess.check_output(command, cwd=design, text=True))


def bench(design):
    """The top with its AXI masters joined, under the names that cocotbext-axi looks for."""
    top = ports_of(design, "tb/atomesh_named_top.v")
    ports = [" ".join(port) for port in top if not port[2].startswith("axi_")]
    body = [f"wire {bits} {name};" for _, bits, name in top if name.startswith("axi_")]
    wiring = []
    for way, bits, name in ports_of(design, "rtl/atomesh_axi_share.v"):
        signal = name
        if name.startswith("axi_"):
            signal = f"m_{name[:-2]}"
            ports.append(f"{way} {bits} {signal}")
        elif name.startswith("bank_"):
            signal = f"axi_{name[5:-1]}{'o' if way == 'input' else 'i'}"
        wiring.append(f".{name}({signal})")
    body.append(f"atomesh_axi_share u_share ({', '.join(wiring)});")
    body.append(f"atomesh_named_top u_top ({', '.join(f'.{name}({name})' for *_, name in top)});")
    head = f'`include "atomesh_defs.vh"\nmodule bench #(`ATOMESH_PARAMS) ({", ".join(ports)});'
    return "\n".join([head, *body, "endmodule\n"])


def run(atomesh, module, flags, folder):
    subprocess.run([atomesh, "gen", *f"{SYSTEM} {flags}".split(), "-o", folder], check=True)
    top = "atomesh_named_top"
    names = [*(folder / "files.f").read_text().split(), "tb/atomesh_monitor.v", f"tb/{top}.v"]
    if DRAM in flags:
        (folder / "bench.v").write_text(bench(folder))
        top, names = "bench", [*names, "bench.v"]
    sys.path.append(str(folder / "tb"))

    icarus = get_runner("icarus")
    icarus.build(
        sources=[folder / name for name in names],
        includes=[folder / "rtl"],
        build_args=["-g2005"],
        hdl_toplevel=top,
        build_dir=folder / "sim",
        timescale=("1ns", "1ns"),
    )
    results = icarus.test(
        test_module=module,
        hdl_toplevel=top,
        seed=1,
        extra_env={"PYTHONDONTWRITEBYTECODE": "1"},
    )
    tests, failed = get_results(results)
    check = subprocess.run([atomesh, "check", folder / "sim/history.csv"])
    return tests > 0 and failed == 0 and check.returncode == 0


if __name__ == "__main__":
    for each in FLAGS[sys.argv[2]]:
        with tempfile.TemporaryDirectory() as scratch:
            if not run(sys.argv[1], sys.argv[2], each, Path(scratch)):
                sys.exit(f"{sys.argv[2]} fails with {each}")
