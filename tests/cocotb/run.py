"""Runs a cocotb module of this folder in Icarus, under each protocol: run.py ATOMESH MODULE."""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner

SYSTEM = "--cores 3 --banks 2 --cache-size 128 --memory-size 4K --log-size 512 --log-buffer 16"
FLAGS = {
    "dram": "--memory axi --directory-cache 4 --dram-base 0x80003000 --dram-size 8K",
    "devices": "--devices on",
}
PORT = re.compile(r"^ +(input|output) +wire +(\[.*\])? *(\w+)", re.MULTILINE)


def ports_of(rtl, module):
    """The direction, range and name of each port that the design has."""
    source = rtl / f"{module}.v"
    return PORT.findall(
        subprocess.check_output(["verilator", "-E", "-P", f"-I{rtl}", source], text=True)
    )


def bench(rtl):
    """atomesh_top with its AXI masters joined, under the names that cocotbext-axi looks for."""
    top = ports_of(rtl, "atomesh_top")
    ports = [" ".join(port) for port in top if not port[2].startswith("axi_")]
    body = [f"wire {bits} {name};" for _, bits, name in top if name.startswith("axi_")]
    if body:
        wiring = []
        for way, bits, name in ports_of(rtl, "atomesh_axi_share"):
            signal = name
            if name.startswith("axi_"):
                signal = f"m_{name[:-2]}"
                ports.append(f"{way} {bits} {signal}")
            elif name.startswith("bank_"):
                signal = f"axi_{name[5:-1]}{'o' if way == 'input' else 'i'}"
            wiring.append(f".{name}({signal})")
        body.append(f"atomesh_axi_share u_share ({', '.join(wiring)});")
    body.append(f"atomesh_top u_top ({', '.join(f'.{name}({name})' for *_, name in top)});")
    head = f'`include "atomesh_defs.vh"\nmodule bench #(`ATOMESH_PARAMS) ({", ".join(ports)});'
    return "\n".join([head, *body, "endmodule\n"])


def run(atomesh, module, protocol, folder):
    flags = f"{SYSTEM} {FLAGS[module]} --protocol {protocol}".split()
    subprocess.run([atomesh, "gen", *flags, "-o", folder], check=True)
    (folder / "bench.v").write_text(bench(folder / "rtl"))
    sources = [folder / name for name in [*(folder / "files.f").read_text().split(), "bench.v"]]

    icarus = get_runner("icarus")
    icarus.build(
        sources=sources,
        includes=[folder / "rtl"],
        build_args=["-g2005"],
        hdl_toplevel="bench",
        build_dir=folder / "sim",
        timescale=("1ns", "1ns"),
    )
    results = icarus.test(
        test_module=module,
        hdl_toplevel="bench",
        seed=1,
        extra_env={"PYTHONDONTWRITEBYTECODE": "1"},
    )
    tests, failed = get_results(results)
    return tests > 0 and failed == 0


if __name__ == "__main__":
    for each in ["write-back", "write-through"]:
        with tempfile.TemporaryDirectory() as scratch:
            if not run(sys.argv[1], sys.argv[2], each, Path(scratch)):
                sys.exit(f"{sys.argv[2]} fails under {each}")
