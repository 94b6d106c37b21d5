"""The generated driver itself, on a system with open nesting."""

from contextlib import asynccontextmanager, suppress

import cocotb
import pytest
from atomesh_driver import (
    AbortCause,
    Aborted,
    Cancelled,
    ErrorCause,
    Phase,
    PortError,
    PortTimeout,
    RequestLost,
    Starved,
    System,
)
from cocotb.simtime import get_sim_time
from cocotb.triggers import ClockCycles, gather
from steps import add_one, error_of

X, Y, Z = 0x0, 0x20, 0x40


@asynccontextmanager
async def start(dut):
    async with System(dut) as system:
        for address in X, Y, Z:
            await system.cores[0].store(address, 0, 8)
        await system.cores[0].membar()
        yield system.cores


@cocotb.test()
async def bytes_are_big_endian_and_atomics_return_the_old_value(dut):
    async with start(dut) as (a, b, _):
        await a.store(X, 0x0102030405060708, 8)
        await a.store(X + 1, -1, 1)
        await a.store(X + 6, 0xABCD, 2)
        await a.membar()
        assert await b.load(X, 8) == 0x01FF03040506ABCD
        assert [await b.load(X + at, size) for at, size in [(3, 1), (4, 2)]] == [4, 0x0506]
        assert await b.swap(Y, 5) == 0
        assert await b.fetch_add(Y, -2) == 5
        assert [await b.cas(Y, 4, 9), await b.cas(Y, 3, 8)] == [3, 3]
        assert await b.ldstub(Y + 2) == 0
        assert await b.load_linked(Y) == 0xFF08
        assert [await b.store_conditional(Y, 1), await b.store_conditional(Y, 2)] == [True, False]
        assert await error_of(b.load(X + 1)) == ErrorCause.ALIGNMENT
        assert await error_of(b.end()) == ErrorCause.MISUSE
        for arguments in (X, 256, 1), (X, 0, 3), (-4, 0):
            with pytest.raises(ValueError, match="core 1's st at"):
                await b.store(*arguments)


@cocotb.test()
async def hits_take_one_cycle_each(dut):
    async with start(dut) as (a, *_):
        before = get_sim_time("ns")
        for _ in range(5):
            await a.load(X)
        assert get_sim_time("ns") - before == 50


@cocotb.test()
async def rivals_retry_until_they_commit(dut):
    async with start(dut) as cores:
        await cores[1].place_log(0x800, 0x200)
        await gather(*[add_one(core, X, Y) for core in cores])
        assert await cores[0].load(Y) == len(cores)
        assert any(AbortCause.CONFLICT in core.aborts for core in cores)


@cocotb.test()
async def each_level_retries_its_own_aborts(dut):
    runs = []

    async def child(core):
        runs.append("child")
        await core.fetch_add(Y, 1)
        if runs == ["parent", "child"]:
            await core.abort()
        if len(runs) == 3:
            await b.swap(X, 7)
            assert core.doomed
            await core.validate()

    async def parent(core):
        runs.append("parent")
        seen = await core.load(X)
        await core.transaction(child)
        return seen

    async with start(dut) as (a, b, _):
        assert await a.transaction(parent) == 7
        assert runs == ["parent", "child", "child", "parent", "child"]
        assert a.aborts == [AbortCause.EXPLICIT, AbortCause.CONFLICT]
        assert await b.load(Y) == 1


@cocotb.test()
async def only_an_open_child_survives_a_cancel(dut):
    async def parent(core):
        await core.transaction(lambda core: core.store(X, 1))
        await core.transaction(lambda core: core.store(Y, 1), open=True)
        await core.cancel()

    async with start(dut) as (a, *_):
        with pytest.raises(Cancelled):
            await a.transaction(parent)
        assert [await a.load(X), await a.load(Y)] == [0, 1]


@cocotb.test()
async def a_released_line_does_not_abort_its_reader(dut):
    async def body(core):
        await core.load(X)
        await core.release(X + 9)
        await b.swap(X, 1)

    async with start(dut) as (a, b, _):
        await a.transaction(body, attempts=1)


@cocotb.test()
async def a_body_that_fails_or_hides_an_abort_leaves_no_store(dut):
    async def fails(core):
        await core.store(X, 1)
        raise KeyError

    async def hides(core):
        with suppress(Aborted):
            await core.abort()
        await core.store(X, 1)

    async with start(dut) as (a, *_):
        with pytest.raises(KeyError):
            await a.transaction(fails)
        with pytest.raises(RuntimeError, match="begins and ends do not match"):
            await a.transaction(lambda core: core.begin())
        with pytest.raises(Starved, match="core 0 has not committed in 2 attempts"):
            await a.transaction(hides, attempts=2)
        assert (await a.load(X), a.depth, a.phase) == (0, 0, Phase.PLAIN)


@cocotb.test()
async def a_wait_ends_in_a_timeout_or_a_reset(dut):
    async with start(dut) as (a, b, c):
        await a.begin()
        await a.store(X, 1)
        a.system.timeout = 90
        with pytest.raises(PortTimeout, match="core 1's ld at 0x0 has no response after 90 cycles"):
            await b.load(X)
        with pytest.raises(PortTimeout, match="core 1's membar is not taken after 90 cycles"):
            await b.membar()

        async def lose():
            with pytest.raises(RequestLost, match="core 2's ld at 0x0 was lost in a reset"):
                await c.load(X)

        a.system.timeout = 1000
        lost = cocotb.start_soon(lose())
        await ClockCycles(dut.clk_i, 3)
        with pytest.raises(RuntimeError, match="another task's request is outstanding"):
            await c.membar()
        await a.system.reset()
        await lost
        await a.store(X, 0)
        await add_one(a, X)
    with pytest.raises(RuntimeError, match="the history is complete"):
        await a.membar()


@cocotb.test()
async def a_test_may_end_while_cores_are_busy(dut):
    async def count_for_ever(core):
        while True:
            await core.fetch_add(X if core.index else Y, 1)

    async with start(dut) as cores:
        for core in cores:
            cocotb.start_soon(count_for_ever(core))
        await ClockCycles(dut.clk_i, 200)


@cocotb.test()
async def an_unknown_value_is_an_error(dut):
    """The monitor would end the simulation, so it is stopped first."""
    async with start(dut) as (a, *_):
        dut.history_stop_i.value = 1
        with pytest.raises(
            PortError, match="core0_rsp_rdata_o shows X{8} for core 0's ld at 0x400"
        ):
            await a.load(0x400, 1)
