"""The page of a sweep, and its plots."""

import json
import statistics
from xml.etree import ElementTree

import pytest
from browser import chromium

SVG = "{http://www.w3.org/2000/svg}"


def shapes(desk, plot, tag):
    return list(ElementTree.parse(desk.folder / f"out/plots/{plot}.svg").iter(SVG + tag))


def texts(desk, plot):
    return [shape.text for shape in shapes(desk, plot, "text")]


def mean_cycles(desk, **axes):
    rows = [row for row in desk.json()["runs"] if axes.items() <= row.items()]
    return statistics.mean(row["cycles"] for row in rows)


def test_the_plots_show_the_numbers_of_the_table(desk):
    desk.write(
        "study.toml",
        """
        workloads = ["bank"]
        seeds = [1, 2, 3]
        system = { protocol = ["write-back", "write-through"] }
        plot = { columns = ["commits"] }
        """,
    )
    desk.sweep()
    back = mean_cycles(desk, protocol="write-back")
    ratio = mean_cycles(desk, protocol="write-through") / back
    for plot, value in [("study.time", ratio), ("study.speed-up", 1 / ratio)]:
        assert texts(desk, plot)[1:] == ["bank", "write-back", "1", "write-through", f"{value:.3g}"]
        _, first, second = (bar.get("width") for bar in shapes(desk, plot, "rect"))
        assert float(second) / float(first) == pytest.approx(value, rel=0.01)

    rows = desk.json()["runs"][:3]
    useful = sum(row["cycles_useful"] for row in rows) / sum(4 * row["cycles"] for row in rows)
    assert f"useful: {useful:.1%}" in [tip.text for tip in shapes(desk, "study.breakdown", "title")]
    assert len(shapes(desk, "study.spread", "circle")) == 6
    assert f"±{max(abs(row['cycles'] / back - 1) for row in rows):.1%}" in texts(
        desk, "study.spread"
    )
    assert texts(desk, "study.commits").count("400") == 2


@pytest.mark.parametrize("block, speed_up", [("all", "4"), ("0", "1")])
def test_the_work_of_a_stream_is_that_of_the_cores_that_it_names(desk, block, speed_up):
    desk.write("a.stream", f"core {block}:\n wait 1000")
    desk.write("study.toml", 'workloads = ["a.stream"]\nsystem = { cores = [4, 1] }')
    desk.sweep()
    assert shapes(desk, "study.speed-up", "title")[-1].text == f"defaults: {speed_up}"


def test_speed_up_over_cores_is_for_the_same_work(desk):
    desk.write("study.toml", 'workloads = ["hash-table"]\nsystem = { cores = [4, 1] }')
    desk.sweep()
    speed_up = 4 * mean_cycles(desk, cores=1) / mean_cycles(desk, cores=4)
    tips = [tip.text for tip in shapes(desk, "study.speed-up", "title")]
    assert tips == ["defaults: 1", f"defaults: {speed_up:.3g}"]
    assert texts(desk, "study.speed-up")[-3:] == ["1", "4", "cores"]


def test_a_system_that_did_not_pass_has_no_figure_and_is_no_reference(desk):
    desk.write(
        "study.toml",
        'workloads = ["counter"]\nmax-cycles = 5000\nset = { think = [10000, 0], ops = 5 }',
    )
    desk.sweep()
    assert texts(desk, "study.time")[2:] == ["think 10000", "timeout", "think 0", "1"]
    assert "Runs that did not pass" in desk.text("out/index.html")


def test_groups_share_runs_and_those_with_one_name_share_plots(desk):
    groups = [("a", "tm"), ("a", "mcs"), ("b", "tm")]
    desk.write(
        "study.toml",
        'workloads = ["counter"]\n'
        + "".join(f'[[group]]\nname = "{name}"\nset.sync = "{sync}"\n' for name, sync in groups),
    )
    assert "runs: 2 pass" in desk.sweep()
    assert {"tm", "mcs"} < set(texts(desk, "a.time"))
    assert texts(desk, "b.time")[1:] == ["counter", "defaults", "1"]


def test_a_users_text_stays_text(desk):
    stream = '=1+1,"<img src=x onerror=alert(1)>&amp;.stream'
    group = "@SUM(A1)</h2><script>alert(2)</script>\n{0} ../é"
    about = "</p><b>bold</b> {title}"
    desk.write(stream, "core 0:\n wait 10\n")
    desk.write(
        "study.toml",
        f"about = {json.dumps(about)}\n[[group]]\nname = {json.dumps(group)}\n"
        f"workloads = [{json.dumps(stream)}]",
    )
    desk.sweep()
    (row,) = desk.rows()
    assert (row["group"], row["workload"], row["status"]) == ("'" + group, "'" + stream, "pass")
    assert (desk.json()["runs"][0]["group"], desk.json()["runs"][0]["workload"]) == (group, stream)

    plots = list((desk.folder / "out/plots").iterdir())
    assert len(plots) == 3 and all(ElementTree.parse(plot) for plot in plots)
    with chromium() as window:
        page = window.new_page()
        complaints = []
        page.on("console", lambda message: complaints.append(message.text))
        page.goto((desk.folder / "out/index.html").as_uri())
        assert page.locator("script, img, b").count() == 0
        assert page.text_content("h2") == group
        assert page.text_content("p") == about
        assert page.text_content("td") == stream
        assert page.locator("svg").count() == 3
        assert complaints == []
