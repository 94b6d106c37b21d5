"""Uncached accesses, against a plain VCI target."""

import random
from contextlib import asynccontextmanager

import cocotb
from atomesh_driver import AbortCause, ErrorCause, Op, System
from cocotb.triggers import ClockCycles, Event, FallingEdge, gather
from steps import add_one, error_of

READ, WRITE = 1, 2
DEVICE, BROKEN = 0xFEDC_BA90, 0x8000_0000


class Target:
    """Keeps each command, and answers a read with their number. It may answer at once."""

    def __init__(self, dut):
        self.dut = dut
        self.commands = []
        self.awake = Event()
        self.awake.set()
        dut.device_cmdack_i.value = dut.device_rspval_i.value = 0
        dut.device_reop_i.value = 1

    async def serve(self):
        dut = self.dut
        while True:
            await FallingEdge(dut.clk_i)
            dut.device_cmdack_i.value = dut.device_rspval_i.value = 0
            if not dut.device_cmdval_o.value or random.random() < 0.5:
                continue
            assert dut.device_eop_o.value
            assert dut.device_plen_o.value == int(dut.device_be_o.value).bit_count()
            cell = [dut.device_srcid_o, dut.device_cmd_o, dut.device_address_o, dut.device_be_o]
            if dut.device_cmd_o.value == WRITE:
                cell.append(dut.device_wdata_o)
            self.commands.append(tuple(int(signal.value) for signal in cell))
            dut.device_cmdack_i.value = 1
            while not self.awake.is_set() or random.random() < 0.5:
                await FallingEdge(dut.clk_i)
                dut.device_cmdack_i.value = 0
            assert dut.device_rspack_o.value
            dut.device_rspval_i.value = 1
            dut.device_rdata_i.value = len(self.commands)
            dut.device_rerror_i.value = self.commands[-1][2] == BROKEN


@asynccontextmanager
async def start(dut):
    target = Target(dut)
    async with System(dut) as system:
        cocotb.start_soon(target.serve())
        for address in 0, 0x20, 0x40:
            await system.cores[0].store(address, 0)
        await system.cores[0].membar()
        yield target, system.cores


@cocotb.test(timeout_time=1, timeout_unit="ms")
async def each_access_is_one_command(dut):
    async with start(dut) as (target, (a, b, c)):
        await b.store(DEVICE + 2, 0xABCD, 2, uncached=True)
        assert await c.load(DEVICE + 7, 1, uncached=True) == 2
        assert await c.load(0x20, uncached=True) == 3
        assert await error_of(a.load(BROKEN, uncached=True)) == ErrorCause.DEVICE
        assert await error_of(a.request(Op.SWAP, DEVICE, uncached=True)) == ErrorCause.ADDRESS
        assert await error_of(a.load(DEVICE, 8, uncached=True)) == ErrorCause.ADDRESS
        assert await error_of(a.load(DEVICE)) == ErrorCause.ADDRESS
    assert target.commands == [
        (1, WRITE, DEVICE, 0b0011, 0xABCD),
        (2, READ, DEVICE + 4, 0b0001),
        (2, READ, 0x20, 0b1111),
        (0, READ, BROKEN, 0b1111),
    ]
    with open("history.csv") as history:
        assert [",".join(row.split(",")[3:10]) for row in history][-7:] == [
            "st-io,0xfedcba92,2,,0xabcd,0,ok",
            "ld-io,0xfedcba97,1,0x2,,0,ok",
            "ld-io,0x20,4,0x3,,0,ok",
            "ld-io,0x80000000,4,,,0,error:device",
            "swap-io,0xfedcba90,4,,,0,error:address",
            "ld-io,0xfedcba90,8,,,0,error:address",
            "ld,0xfedcba90,4,,,0,error:address",
        ]


@cocotb.test(timeout_time=1, timeout_unit="ms")
async def an_access_waits_for_earlier_stores(dut):
    async with start(dut) as (target, (a, b, c)):
        await a.begin()
        await a.store(0x20, 1)
        await b.store(0x20, 2)
        doorbell = cocotb.start_soon(b.store(DEVICE, 1, uncached=True))
        await ClockCycles(dut.clk_i, 200)
        assert target.commands == []
        await a.end()
        await doorbell
        assert await c.load(0x20) == 2


@cocotb.test(timeout_time=1, timeout_unit="ms")
async def a_slow_device_does_not_hold_up_memory(dut):
    async with start(dut) as (target, (a, b, c)):
        target.awake.clear()
        reads = [cocotb.start_soon(core.load(DEVICE, uncached=True)) for core in (a, b)]
        for _ in range(3):
            await add_one(c, 0, 0x20)
        assert not any(read.done() for read in reads)
        target.awake.set()
        assert sorted(await gather(*reads)) == [1, 2]


@cocotb.test(timeout_time=2, timeout_unit="ms")
async def a_transaction_does_its_io_once_and_alone(dut):
    async def print_a_ticket(core):
        ticket = await core.load(0x40)
        await core.store(0x40, ticket + 1)
        await core.store(DEVICE, ticket, uncached=True)
        assert await error_of(core.cancel()) == ErrorCause.SERIAL

    async def work(core):
        for _ in range(4):
            await core.transaction(print_a_ticket)
            await add_one(core, 0, 0x20)

    async with start(dut) as (target, cores):
        await gather(*map(work, cores))
        assert [command[4] for command in target.commands] == list(range(4 * len(cores)))
        assert [core.aborts.count(AbortCause.IO) for core in cores] == [4] * len(cores)
        assert await cores[0].load(0x20) == 4 * len(cores)
