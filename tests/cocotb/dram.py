"""The AXI port against cocotbext-axi's RAM, which pauses each channel at random."""

import logging
import random

import cocotb
from cocotbext.axi import AxiBus, AxiRam
from cores import COUNT, LD, MEMBAR, ST, Answer, Cores

MEMORY = 4096


async def start(dut):
    """DRAM starts as junk, where the directories will be too."""
    logging.getLogger("cocotb.bench.m_axi").setLevel(logging.ERROR)
    ram = AxiRam(AxiBus.from_prefix(dut, "m_axi"), dut.clk_i, dut.rst_i, size=4 * MEMORY)
    ram.write(0, random.randbytes(4 * MEMORY))
    writes, reads = ram.write_if, ram.read_if
    for channel in writes.aw_channel, writes.w_channel, writes.b_channel, reads.ar_channel:
        channel.set_pause_generator(iter(lambda: random.random() < 0.4, None))
    reads.r_channel.set_pause_generator(iter(lambda: random.random() < 0.4, None))
    cores = Cores(dut)
    await cores.reset()
    return ram, cores


async def evict_all(cores, core):
    await cores.ask(core, MEMBAR)
    for address in range(MEMORY - 256, MEMORY, 32):
        await cores.ask(core, LD, address)


@cocotb.test(timeout_time=2, timeout_unit="ms")
async def cores_share_dram(dut):
    ram, cores = await start(dut)
    counters = range(0x400, 0x600, 0x80)
    expected = ram.read_dwords(0, MEMORY // 4)

    async def work(core):
        # Each core has its own words, in lines that all share.
        for _ in range(4):
            for _ in range(10):
                word = random.randrange(core, 120, COUNT)
                assert await cores.ask(core, LD, 4 * word) == Answer(0, expected[word])
                lane, byte = random.randrange(4), random.randrange(256)
                await cores.ask(core, ST, 4 * word + 3 - lane, byte << 8 * lane, size=0)
                expected[word] = expected[word] & ~(0xFF << 8 * lane) | byte << 8 * lane
            await cores.add_one(core, *counters)
        await evict_all(cores, core)

    for task in [cocotb.start_soon(work(core)) for core in range(COUNT)]:
        await task
    for address in counters:
        expected[address // 4] += 4 * COUNT
    assert ram.read_dwords(0, MEMORY // 4) == expected
    assert not dut.m_axi_error.value


@cocotb.test(timeout_time=1, timeout_unit="ms")
@cocotb.parametrize(way=["read", "write"])
async def the_first_error_is_kept(dut, way):
    ram, cores = await start(dut)
    interface = getattr(ram, f"{way}_if")
    sound = getattr(interface, f"_{way}")

    async def faulty(address, what):
        # Bank 0 has one bad line, and bank 1 has two.
        if 0x120 <= address < 0x180:
            raise OSError("a bad row")
        return await sound(address, what)

    setattr(interface, f"_{way}", faulty)
    for address in 0x100, 0x120, 0x140, 0x160:
        await cores.ask(0, LD, address)
        await cores.ask(0, ST, address, 1)
        await evict_all(cores, 0)
        assert dut.m_axi_error.value == (address > 0x100)
        if address == 0x120:
            assert dut.m_axi_error_address.value == 0x120
    assert dut.u_top.axi_error_address_o.value == 0x120 << 32 | 0x140
