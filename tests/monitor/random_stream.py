"""Streams with every operation, on a few lines that all cores fight over.

So that a history is enough to repeat a run, `cas` expects 0, `fetchadd` has one addend, each log
has one place, and `validate` comes only before `cancel`.
"""

import random

from replay import LOG_ADDRESS, LOG_SIZE

SHARED, OPEN, LARGE, ALONE = 0x0, 0x50, 0x100, 0x400


def access(dice, start, words):
    word = start + 4 * dice.randrange(words)
    byte, value = word + dice.randrange(4), dice.choice([0, dice.getrandbits(32)])
    return dice.choice(
        [
            f"ld [{word}], %r1",
            f"ldub [{byte}], %r1",
            f"lduh [{byte & ~1}], %r1",
            f"ldd [{word & ~7}], %r2",
            f"st {value}, [{word}]",
            f"stb {value}, [{byte}]",
            f"sth {value}, [{byte & ~1}]",
            f"std {value}, {dice.getrandbits(32)}, [{word & ~7}]",
            f"swapv {value}, [{word}], %r1",
            f"ldstub [{byte}], %r1",
            f"casv [{word}], 0, {dice.getrandbits(32)}, %r1",
            f"fetchadd [{word}], 0xc0000001, %r1",
            f"ll [{word}], %r1\nwait {dice.randint(1, 30)}\nsc {value}, [{word}], %r1",
        ]
    )


def random_stream(seed, cores, rounds):
    dice = random.Random(seed)

    def some(most, start=SHARED, words=12):
        return [access(dice, start, words) for _ in range(dice.randint(1, most))]

    lines = []
    for core in range(cores):
        lines.append(f"core {core}:")
        if core % 2:
            lines += [f"logaddr {LOG_ADDRESS + core * LOG_SIZE}", f"logsize {LOG_SIZE}"]
        # Alone on a line, these succeed.
        own = ALONE + 16 * core
        lines += [f"st 0, [{own}]", f"casv [{own}], 0, 1, %r1"]
        lines += [f"ll [{own}], %r1", f"sc 2, [{own}], %r1"]
        for turn in range(rounds):
            once = ["cmp %tries, 0", f"bne again-{turn}"]
            large = [f"st 1, [{LARGE + 16 * line}]" for line in range(18)]
            kinds = [
                [*some(3), f"ld [{SHARED}], %r1", f"release [{SHARED + 5}]", *some(2)],
                [*some(2), "begin", *some(2), "end", *some(1)],
                [*some(2), "begin open", *some(2, OPEN, 4), "end"],
                [*some(1), *once, "abort", f"again-{turn}:"],
                [*some(1), "begin", *some(1), *once, "abort", f"again-{turn}:", "end"],
                [*some(1), "validate %r1", "cancel"],
                large if turn == core + 6 else some(4),
            ]
            body = kinds[-1] if turn == core + 6 else kinds[(turn + core) % len(kinds)]
            lines += [*some(8), dice.choice(["membar", "wait 9"]), "begin", *body, "end"]
    return "\n".join(lines) + "\n"
