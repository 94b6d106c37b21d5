"""The AXI port against cocotbext-axi's RAM, which pauses each channel at random."""

import logging
import random
from contextlib import asynccontextmanager, suppress

import cocotb
from atomesh_driver import ErrorCause, Op, Refused, System
from cocotb.triggers import RisingEdge, gather
from cocotbext.axi import AxiBus, AxiRam
from steps import add_one, error_of

BASE = 0x8000_3000
MEMORY, DIRECTORIES, DRAM = 0x1000, 0x1800, 0x2000


async def watch_for_axi3(dut):
    """Bursts have up to 16 beats, and `awid` can serve as `wid`."""
    addresses, beats = [], []
    while True:
        await RisingEdge(dut.clk_i)
        if dut.m_axi_arvalid.value == 1:
            assert int(dut.m_axi_arlen.value) < 16
        if dut.m_axi_awvalid.value == 1 and dut.m_axi_awready.value == 1:
            assert int(dut.m_axi_awlen.value) < 16
            addresses += [int(dut.m_axi_awid.value)] * (int(dut.m_axi_awlen.value) + 1)
        if dut.m_axi_wvalid.value == 1 and dut.m_axi_wready.value == 1:
            beats.append(int(dut.m_axi_awid.value))
        while addresses and beats:
            assert addresses.pop(0) == beats.pop(0)


@asynccontextmanager
async def start(dut):
    """DRAM starts as junk, where the directories will be too."""
    logging.getLogger("cocotb.bench.m_axi").setLevel(logging.ERROR)
    ram = AxiRam(AxiBus.from_prefix(dut, "m_axi"), dut.clk_i, dut.rst_i, size=1 << 32)
    ram.write(BASE, random.randbytes(DRAM))
    writes, reads = ram.write_if, ram.read_if
    for channel in writes.aw_channel, writes.w_channel, writes.b_channel, reads.ar_channel:
        channel.set_pause_generator(iter(lambda: random.random() < 0.4, None))
    reads.r_channel.set_pause_generator(iter(lambda: random.random() < 0.4, None))
    cocotb.start_soon(watch_for_axi3(dut))
    async with System(dut) as system:
        yield ram, system.cores


async def evict_all(core):
    await core.membar()
    for address in range(MEMORY - 256, MEMORY, 32):
        await core.load(address)


@cocotb.test(timeout_time=2, timeout_unit="ms")
async def cores_share_dram(dut):
    counters = range(0x400, 0x600, 0x80)

    async def work(core):
        # Each core has its own words, in lines that all share.
        for _ in range(4):
            for _ in range(10):
                word = random.randrange(core.index, 120, len(cores))
                assert await core.load(4 * word) == expected[word]
                lane, byte = random.randrange(4), random.randrange(256)
                await core.store(4 * word + 3 - lane, byte, 1)
                expected[word] = expected[word] & ~(0xFF << 8 * lane) | byte << 8 * lane
            await add_one(core, *counters)
        await evict_all(core)

    async with start(dut) as (ram, cores):
        # Each byte is at its own address, and a core's words are big-endian.
        expected = ram.read_dwords(BASE, MEMORY // 4, byteorder="big")
        await gather(*map(work, cores))
    for address in counters:
        expected[address // 4] += 4 * len(cores)
    assert ram.read_dwords(BASE, MEMORY // 4, byteorder="big") == expected
    assert not any(ram.read(BASE + DRAM, DRAM))
    assert not dut.m_axi_error.value


def break_dram(ram, way, start, end):
    interface = getattr(ram, f"{way}_if")
    sound = getattr(interface, f"_{way}")

    async def faulty(address, what):
        size = what if way == "read" else len(what)
        if start - size < address - BASE < end:
            raise OSError("a bad row")
        return await sound(address, what)

    setattr(interface, f"_{way}", faulty)


async def expect_stopped(dut, cores, start, end):
    """Every core gets the error, even for a line that it has in its cache."""
    assert dut.m_axi_error.value
    assert start <= int(dut.m_axi_error_address.value) - BASE < end
    for core in cores:
        for op in Op.LD, Op.ST, Op.END:
            assert await error_of(core.request(op)) == ErrorCause.MEMORY


async def expect_stop_at_a_bad_word(dut, word):
    async with start(dut) as (ram, cores):
        break_dram(ram, "read", 0x120 + 4 * word, 0x124 + 4 * word)
        await cores[1].load(0)
        assert await error_of(cores[0].load(0x120)) == ErrorCause.MEMORY
        await expect_stopped(dut, cores, 0x120, 0x121)


async def expect_stop_at_a_lost_write(dut, evict):
    async with start(dut) as (ram, cores):
        break_dram(ram, "write", 0x120, 0x140)
        await cores[0].store(0x120, 1)
        with suppress(Refused):
            await evict(cores[0])
        assert await error_of(cores[1].load(0x120)) == ErrorCause.MEMORY
        await expect_stopped(dut, cores, 0x120, 0x121)


@cocotb.test(timeout_time=1, timeout_unit="ms")
@cocotb.parametrize(word=[0, 7])
async def a_line_with_a_bad_word_is_not_loaded(dut, word):
    await expect_stop_at_a_bad_word(dut, word)


@cocotb.test(timeout_time=1, timeout_unit="ms")
async def a_lost_write_is_not_read_back(dut):
    await expect_stop_at_a_lost_write(dut, evict_all)


@cocotb.test(timeout_time=1, timeout_unit="ms")
@cocotb.parametrize(way=["read", "write"])
async def a_bad_directory_entry_is_not_used(dut, way):
    async with start(dut) as (ram, cores):
        await cores[0].load(0)
        break_dram(ram, way, DIRECTORIES, DRAM)
        if way == "write":
            # An entry's write is posted, so the load that has changed it may still succeed.
            with suppress(Refused):
                await evict_all(cores[1])
        assert await error_of(cores[1].load(0x100)) == ErrorCause.MEMORY
        await expect_stopped(dut, cores, DIRECTORIES, DRAM)


@cocotb.test(timeout_time=1, timeout_unit="ms")
@cocotb.parametrize(way=["read", "write"])
async def a_bad_log_ends_no_transaction(dut, way):
    async with start(dut) as (ram, cores):
        break_dram(ram, way, MEMORY, DIRECTORIES)
        await cores[0].begin()
        # Write-back logs each line that is stored to, and write-through each that is touched.
        with suppress(Refused):
            for address in 0, 32, 64:
                await cores[0].store(address, 1)
            for address in range(96, 20 * 128, 128):
                await cores[0].load(address)
        assert await error_of(cores[0].cancel()) == ErrorCause.MEMORY
        await expect_stopped(dut, cores, MEMORY, DIRECTORIES)
