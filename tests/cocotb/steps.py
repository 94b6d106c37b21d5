"""What the tests of several modules do on a core."""

import pytest
from atomesh_driver import Refused


async def add_one(core, *addresses):
    """Adds 1 to each word, in one transaction."""

    async def body(core):
        for address in addresses:
            await core.store(address, await core.load(address) + 1)

    await core.transaction(body)


async def error_of(request):
    with pytest.raises(Refused) as refused:
        await request
    return refused.value.cause
