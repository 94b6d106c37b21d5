"""An L2 of two sets of two ways in each bank, in front of the RAM of dram.py."""

from contextlib import suppress

import cocotb
from atomesh_driver import ErrorCause, Refused
from dram import BASE, MEMORY, break_dram, evict_all, expect_stopped, start
from steps import error_of


async def flush(core):
    """The second pass pushes out of the L2 what the first has pushed out of the L1."""
    await evict_all(core)
    for address in range(MEMORY - 1024, MEMORY - 256, 32):
        await core.load(address)


@cocotb.test(timeout_time=1, timeout_unit="ms")
async def a_store_reaches_dram_when_its_line_leaves_the_l2(dut):
    async with start(dut) as (ram, cores):
        line = bytearray(ram.read(BASE + 0x120, 32))
        await cores[0].store(0x125, line[5] ^ 1, 1)
        await cores[0].membar()
        assert await cores[1].load(0x125, 1) == line[5] ^ 1
        assert ram.read(BASE + 0x120, 32) == line
        await flush(cores[0])
        line[5] ^= 1
        assert ram.read(BASE + 0x120, 32) == line


@cocotb.test(timeout_time=1, timeout_unit="ms")
@cocotb.parametrize(word=[0, 7])
async def a_fill_with_a_bad_word_is_not_loaded(dut, word):
    async with start(dut) as (ram, cores):
        break_dram(ram, "read", 0x120 + 4 * word, 0x124 + 4 * word)
        await cores[1].load(0)
        assert await error_of(cores[0].load(0x120)) == ErrorCause.MEMORY
        await expect_stopped(dut, cores, 0x120, 0x121)


@cocotb.test(timeout_time=1, timeout_unit="ms")
async def a_lost_victim_is_not_read_back(dut):
    async with start(dut) as (ram, cores):
        break_dram(ram, "write", 0x120, 0x140)
        await cores[0].store(0x120, 1)
        with suppress(Refused):
            await flush(cores[0])
        assert await error_of(cores[1].load(0x120)) == ErrorCause.MEMORY
        await expect_stopped(dut, cores, 0x120, 0x121)
