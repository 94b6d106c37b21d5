"""A cocotb test in which each core moves money between accounts, and audits them."""

import random

import cocotb
from atomesh_driver import Core, System
from cocotb.handle import HierarchyObject
from cocotb.triggers import ClockCycles, gather

ACCOUNTS = [0x100, 0x120]  # Each has a line of its own.
BALANCE = 1000
ROUNDS = 3


async def transfer(core: Core) -> None:
    payer, payee = random.sample(ACCOUNTS, 2)
    amount = random.randint(1, 100)
    await core.fetch_add(payer, -amount)
    await core.fetch_add(payee, amount)


async def audit(core: Core) -> None:
    for account in ACCOUNTS:
        await core.load(account)
    await ClockCycles(core.system.clk, 150)  # Time for another core to interfere.


async def work(core: Core) -> None:
    for _ in range(ROUNDS):
        await ClockCycles(core.system.clk, random.randint(1, 100))
        await core.transaction(transfer)
        await core.transaction(audit)


@cocotb.test()
async def cores_move_money(dut: HierarchyObject) -> None:
    """This asserts nothing itself: `atomesh check` judges every value in its history."""
    async with System(dut) as system:
        first = system.cores[0]
        for account in ACCOUNTS:
            await first.store(account, BALANCE)
        await first.membar()
        await gather(*map(work, system.cores))
