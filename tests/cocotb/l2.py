"""An L2 of two sets of two ways in each bank, in front of the RAM of dram.py."""

import cocotb
from dram import (
    BASE,
    MEMORY,
    evict_all,
    expect_stop_at_a_bad_word,
    expect_stop_at_a_lost_write,
    start,
)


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
    await expect_stop_at_a_bad_word(dut, word)


@cocotb.test(timeout_time=1, timeout_unit="ms")
async def a_lost_victim_is_not_read_back(dut):
    await expect_stop_at_a_lost_write(dut, flush)
