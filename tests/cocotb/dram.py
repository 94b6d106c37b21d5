"""The AXI port against cocotbext-axi's RAM, which pauses each channel at random."""

import logging
import random

import cocotb
from cocotbext.axi import AxiBus, AxiRam
from cores import BEGIN, CANCEL, COUNT, END, ERROR_MEMORY, LD, MEMBAR, OK, ST, Response, Cores

BASE = 0x8000_3000
MEMORY, DIRECTORIES, DRAM = 0x1000, 0x1800, 0x2000


async def start(dut):
    """DRAM starts as junk, where the directories will be too."""
    logging.getLogger("cocotb.bench.m_axi").setLevel(logging.ERROR)
    ram = AxiRam(AxiBus.from_prefix(dut, "m_axi"), dut.clk_i, dut.rst_i, size=1 << 32)
    ram.write(BASE, random.randbytes(DRAM))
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
    # Each byte is at its own address, and a core's words are big-endian.
    expected = ram.read_dwords(BASE, MEMORY // 4, byteorder="big")

    async def work(core):
        # Each core has its own words, in lines that all share.
        for _ in range(4):
            for _ in range(10):
                word = random.randrange(core, 120, COUNT)
                assert await cores.ask(core, LD, 4 * word) == Response(0, expected[word])
                lane, byte = random.randrange(4), random.randrange(256)
                await cores.ask(core, ST, 4 * word + 3 - lane, byte << 8 * lane, size=0)
                expected[word] = expected[word] & ~(0xFF << 8 * lane) | byte << 8 * lane
            await cores.add_one(core, *counters)
        await evict_all(cores, core)

    for task in [cocotb.start_soon(work(core)) for core in range(COUNT)]:
        await task
    for address in counters:
        expected[address // 4] += 4 * COUNT
    assert ram.read_dwords(BASE, MEMORY // 4, byteorder="big") == expected
    assert not any(ram.read(BASE + DRAM, DRAM))
    assert not dut.m_axi_error.value


def break_dram(ram, way, start, end):
    interface = getattr(ram, f"{way}_if")
    sound = getattr(interface, f"_{way}")

    async def faulty(address, what):
        if start <= address - BASE < end:
            raise OSError("a bad row")
        return await sound(address, what)

    setattr(interface, f"_{way}", faulty)


async def expect_stopped(dut, cores, start, end):
    """Every core gets the error, even for a line that it has in its cache."""
    assert dut.m_axi_error.value
    assert start <= int(dut.m_axi_error_address.value) - BASE < end
    for core in range(COUNT):
        for op in LD, ST, END:
            assert (await cores.ask(core, op, 0)).status == ERROR_MEMORY


@cocotb.test(timeout_time=1, timeout_unit="ms")
@cocotb.parametrize(word=[0, 7])
async def a_line_with_a_bad_word_is_not_loaded(dut, word):
    ram, cores = await start(dut)
    break_dram(ram, "read", 0x120 + 4 * word, 0x124 + 4 * word)
    assert (await cores.ask(1, LD, 0)).status == OK
    assert (await cores.ask(0, LD, 0x120)).status == ERROR_MEMORY
    await expect_stopped(dut, cores, 0x120, 0x121)


@cocotb.test(timeout_time=1, timeout_unit="ms")
async def a_lost_write_is_not_read_back(dut):
    ram, cores = await start(dut)
    break_dram(ram, "write", 0x120, 0x140)
    await cores.ask(0, ST, 0x120, 1)
    await evict_all(cores, 0)
    assert (await cores.ask(1, LD, 0x120)).status == ERROR_MEMORY
    await expect_stopped(dut, cores, 0x120, 0x121)


@cocotb.test(timeout_time=1, timeout_unit="ms")
@cocotb.parametrize(way=["read", "write"])
async def a_bad_directory_entry_is_not_used(dut, way):
    ram, cores = await start(dut)
    assert (await cores.ask(0, LD, 0)).status == OK
    break_dram(ram, way, DIRECTORIES, DRAM)
    assert (await cores.ask(1, LD, 0x100)).status == ERROR_MEMORY
    await expect_stopped(dut, cores, DIRECTORIES, DRAM)


@cocotb.test(timeout_time=1, timeout_unit="ms")
@cocotb.parametrize(way=["read", "write"])
async def a_bad_log_ends_no_transaction(dut, way):
    ram, cores = await start(dut)
    break_dram(ram, way, MEMORY, DIRECTORIES)
    await cores.ask(0, BEGIN)
    # Write-back logs each line that is stored to, and write-through each that is touched.
    for address in 0, 32, 64:
        await cores.ask(0, ST, address, 1)
    for address in range(96, 20 * 128, 128):
        await cores.ask(0, LD, address)
    assert (await cores.ask(0, CANCEL)).status == ERROR_MEMORY
    await expect_stopped(dut, cores, MEMORY, DIRECTORIES)
