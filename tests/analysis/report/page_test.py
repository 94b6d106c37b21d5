"""`atomesh run --report`, as a reader sees it in Chromium."""

import os
import re
import signal
from subprocess import PIPE, Popen

import pytest
from browser import painted

TINY = ["--preset", "tiny"]
MANY_CORES = ["--cores", "65", "--banks", "1", "--mesh", "9x8"]
BUS = (  # The system of tests/system/bus_test.cpp, whose model is then built once.
    "--network bus --banks 2 --ways 2 --cache-size 256 --fifo-depth 2 --log-size 512 "
    "--log-buffer 16 --serial-after 3 --serial-grace 400"
).split()


def numbers(text):
    return [int(digits.replace(",", "")) for digits in re.findall(r"\d[\d,]*", text)]


def view(tab):
    painted(tab)
    return numbers(tab.inner_text("#view"))


def table(tab, name):
    return [row.split("\t") for row in tab.locator(f"#{name} tbody tr").all_inner_texts()]


def chart(tab):
    """The texts of each row, less its cycle."""
    return tab.locator("#chart .events > g").evaluate_all("""(rows) => rows.map((row) =>
        [...row.querySelectorAll('text:not(.faint)')].map((text) => text.textContent).join(' '))""")


def click_marker(tab, number):
    painted(tab)
    place = tab.evaluate("(n) => timeline.placeOf(run.aborts.find((a) => a.number === n))", number)
    corner = tab.locator("#lanes").bounding_box()
    tab.mouse.click(corner["x"] + place["x"], corner["y"] + place["y"])


def assert_in_order(rows, *patterns):
    rest = iter(rows)
    for pattern in patterns:
        assert any(re.search(pattern, row) for row in rest), f"{pattern} in {rows}"


def assert_lanes_add_up(tab, result):
    lanes = tab.evaluate("""run.lanes.map((lane) => Object.fromEntries(
        lane.totals(0, Infinity).map((cycles, part) => [run.parts[part], cycles])))""")
    assert lanes == [core["cycles"] for core in result.cores]


def test_a_click_on_an_abort_opens_its_chart(report, tab, tmp_path):
    # The second abort costs more, so the page opens with that one.
    (tmp_path / "two.stream").write_text("""
        core 0:
            begin
            cmp %tries, 0
            bne retry
            ld [0x100], %r1
            signal read
            await committed
            validate %r2
        retry:
            end
            begin
            wait 900
            cancel
            end
        core 1:
            await read
            begin
            st 8, [0x104]
            end
            signal committed
        """)
    report("two.stream", "--cores", "2")
    assert tab.inner_text("#explanation h2") == "Abort 2"

    click_marker(tab, 1)
    assert tab.inner_text("#explanation h2") == "Abort 1"
    assert "false sharing" in tab.inner_text("#points")
    heads = [head.strip() for head in tab.locator("#chart .head").all_text_contents()]
    assert heads == ["core 0, victim", "bank 0", "core 1"]
    assert_in_order(
        chart(tab),
        r"ld 0x100 +two\.stream:6",
        "^GetS$",
        "sharers: core 0",
        r"^GrantE \+ data$",
        "^I → E",
        "^E · R",
        r"two\.stream:19.* st 0x104",
        "^GetX$",
        "^Full$",
        "^E → I",
        "^Ack$",
        "sharers: core 1",
    )
    assert "E → I" in tab.locator("#chart .events .decisive").first.text_content()
    assert tab.inner_text("#aborts [aria-current=true] td") == "1"


def test_the_chart_of_a_cycle_has_the_whole_ring(report, tab):
    report("three-way-cycle")
    heads = [head.strip() for head in tab.locator("#chart .head").all_text_contents()]
    assert heads == ["core 2, victim", "bank 0", "core 0", "core 1"]
    assert_in_order(chart(tab), "Take 0x100", "Take 0x180", "Take 0x140", "abort:cycle")


def test_lists_and_maps_agree_with_the_result(report, tab, aborted_rows):
    result = report("bank", *TINY, "--set", "ops=20", "--history", "history.csv")
    assert 5 < result.aborts <= 200
    assert numbers(tab.inner_text("#counts")) == [result.cycles, result.commits, result.aborts]
    assert_lanes_add_up(tab, result)

    aborts = table(tab, "aborts")
    costs = [numbers(row[4])[0] for row in aborts]
    assert costs == sorted(costs, reverse=True)
    assert {int(row[0]): (row[1], f"abort:{row[2]}") for row in aborts} == {
        number: (row["core"], row["status"]) for number, row in enumerate(aborted_rows(), 1)
    }
    lines = table(tab, "lines")
    assert sum(int(row[3]) for row in lines) == result.aborts
    assert sum(map(int, tab.locator("#rivals [class^=on-]").all_text_contents())) == result.aborts

    tab.click("#lines tbody tr")
    assert table(tab, "aborts") == [row for row in aborts if row[3] == lines[0][0]]
    tab.click("#rivals .pair")
    count = int(tab.locator("#rivals [class^=on-]").first.text_content())
    assert len(table(tab, "aborts")) == count
    tab.click("text=Show all")
    assert table(tab, "aborts") == aborts


def test_the_mesh_shows_the_flits_of_a_miss(report, tab, tmp_path):
    (tmp_path / "miss.stream").write_text("core 0:\n ld [0x120], %r1\n")  # Bank 1 has that line.
    report("miss.stream", "--cores", "2")
    assert tab.inner_text("#explanation h2") == "No aborts"
    for plane, link, load in [("request", 0, "0 to router 1\n1 flit,"), ("forward", 1, "9 flits")]:
        tab.click(f"#planes >> text={plane}")
        tab.locator("#mesh path").nth(link).hover()
        assert load in tab.inner_text("#tip")


def test_the_banks_are_listed_with_the_busiest_first(report, tab, tmp_path):
    (tmp_path / "miss.stream").write_text("core 0:\n ld [0x120], %r1\n")
    result = report("miss.stream", "--cores", "2")
    busy = 100 * result.utilization["banks"][1]["busy"] / result.cycles
    rows = [row.split("\t")[:3] for row in tab.locator("#banks tbody tr").all_inner_texts()]
    assert rows == [["1", "1", f"{busy:.1f}%"], ["0", "0", "0.0%"]]


def test_the_bus_shows_the_flits_of_a_miss(report, tab, tmp_path):
    (tmp_path / "miss.stream").write_text("core 1:\n ld [0x120], %r1\n")
    report("miss.stream", *BUS)
    assert "the bus carried 10 flits" in tab.inner_text("#mesh")
    for plane, link, load in [
        ("request", 1, "cache 1 to the bus\n1 flit,"),
        ("forward", 5, "bank 1 to the bus\n9 flits"),
    ]:
        tab.click(f"#planes >> text={plane}")
        tab.locator("#mesh path").nth(link).hover()
        assert load in tab.inner_text("#tip")


def test_mouse_and_keys_zoom_and_pan(report, tab):
    cycles = report("counter", *TINY, "--set", "ops=20").cycles
    assert view(tab) == [0, cycles]
    tab.keyboard.press("+")
    start, end = view(tab)
    assert (start, end) == pytest.approx((cycles / 4, 3 * cycles / 4), abs=1)
    tab.keyboard.press("ArrowRight")
    assert view(tab)[0] == pytest.approx(start + cycles / 16, abs=1)
    tab.keyboard.press("0")

    box = tab.locator("#lanes").bounding_box()
    tab.mouse.move(box["x"] + 300, box["y"] + 10)
    tab.keyboard.down("Control")
    tab.mouse.wheel(0, -100)
    tab.keyboard.up("Control")
    tab.wait_for_selector("#view:not(:has-text('Cycles 0 '))")
    start, end = view(tab)
    assert end - start == pytest.approx(cycles / 2, abs=2)
    tab.mouse.down()
    tab.mouse.move(box["x"] + 100, box["y"] + 10)
    tab.mouse.up()
    assert view(tab)[0] > start

    tab.goto(f"{tab.url}#abort=3")
    tab.wait_for_selector("#explanation h2:text-is('Abort 3')")
    tab.keyboard.press("n")
    assert tab.inner_text("#explanation h2") != "Abort 3"
    tab.keyboard.press("p")
    assert tab.inner_text("#explanation h2") == "Abort 3"


def test_users_text_stays_text(report, tab, tmp_path):
    folder = tmp_path / "<!--<script><"
    folder.mkdir()
    name = f"{folder.name}/script><img src=a.png>{{{{data}}}}&amp;\"\\'"
    (tmp_path / os.fsdecode(name.encode() + b"\xff.stream")).write_text(
        "core 0:\n begin\n cancel\n end\n expect 1 == 2\n"
    )
    report(name.encode() + b"\xff.stream", "--cores", "2", status=1)

    assert tab.text_content("#workload") == f"{name}\ufffd.stream"
    assert tab.title().startswith(name)
    for place in ["#message", "#points", "#chart"]:
        assert "<img src=a.png>" in tab.text_content(place)
    assert tab.locator("img").count() == 0
    assert tab.locator("script").count() == 2


@pytest.mark.parametrize(
    "status, stream, flags",
    [
        ("deadlock", "core 0:\n await never\n core 1:\n await never\n signal never", []),
        ("livelock", "core 0:\n begin\n abort\n end", []),
        ("timeout", "core 0:\n begin\n st 1, [0]\n wait 900\n end", ["--max-cycles", "99"]),
    ],
)
def test_a_hang_is_reported(report, tab, tmp_path, status, stream, flags):
    (tmp_path / "hang.stream").write_text(stream)
    result = report("hang.stream", "--cores", "2", *flags, status=3)
    assert tab.inner_text("#status") == status
    assert tab.text_content("#message") == result.message
    assert "hang.stream:" in tab.inner_text("#points")
    assert_lanes_add_up(tab, result)


def test_ctrl_c_leaves_a_report(tab, tmp_path):
    (tmp_path / "ever.stream").write_text("core 0:\nl: fetchadd [0], 1, %r1\n ba l\n")
    command = "run ever.stream --cores 2 --history /dev/stdout --report report.html".split()
    with Popen([os.environ["ATOMESH"], *command], cwd=tmp_path, stdout=PIPE) as running:
        running.stdout.readline()
        running.send_signal(signal.SIGINT)
        running.stdout.read()
    assert running.returncode == 130
    tab.goto((tmp_path / "report.html").as_uri())
    painted(tab)
    assert tab.inner_text("#status") == "interrupted"
    assert view(tab)[1] > 0


def test_a_run_of_no_cycles(report, tab, tmp_path):
    (tmp_path / "none.stream").write_text("core 0:\n")
    assert report("none.stream", "--cores", "2").cycles == 0
    assert view(tab) == [0, 0]


def test_many_cores_scroll_and_are_grouped(report, tab):
    report("counter", *MANY_CORES, "--set", "ops=1")
    assert "stands for 4 cores" in tab.inner_text("#rivals")
    first, second = tab.evaluate("run.aborts.filter((a) => a.core === 64).map((a) => a.number)")[:2]
    tab.goto(f"{tab.url}#abort={first}")
    tab.wait_for_selector(f"#explanation h2:text-is('Abort {first}')")
    tab.keyboard.press("0")
    click_marker(tab, second)
    assert tab.inner_text("#explanation h2") == f"Abort {second}"


@pytest.mark.large
def test_the_chart_of_a_wide_hang_is_cut(report, tab, tmp_path):
    (tmp_path / "wide.stream").write_text(
        "core 0:\n begin\n st 1, [0]\n signal held\n wait 9000\n end\n"
        "core 1-64:\n await held\n ld [0], %r1\n"
    )
    report("wide.stream", *MANY_CORES, "--max-cycles", "6000", status=3)
    assert len(chart(tab)) == 1000
    assert "leaves out" in tab.inner_text("#explanation .note")


@pytest.mark.large
def test_a_long_run_says_what_it_summarizes(report, tab, tmp_path):
    (tmp_path / "long.stream").write_text("""
        core 0:
            mov 160000, %r1
        again:
            begin
            cancel
            end
            sub %r1, 1, %r1
            cmp %r1, 0
            bne again
        core 1:
            mov 600000, %r1
        again:
            begin
            end
            sub %r1, 1, %r1
            cmp %r1, 0
            bne again
        """)
    result = report("long.stream", "--cores", "2", "--no-check")
    assert (tmp_path / "report.html").stat().st_size < 20e6
    assert "added up over" in tab.inner_text("#limits")
    assert "150,000 costliest of the 160,000 aborts" in tab.inner_text("#limits")
    assert "a column shows the share" in tab.inner_text("#summarized")
    assert_lanes_add_up(tab, result)
    tab.goto(f"{tab.url}#abort=100000")
    tab.wait_for_selector("#explanation code:text-is('atomesh explain --abort 100000')")
