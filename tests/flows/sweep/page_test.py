"""The page of a sweep, and its plots."""

import json
import statistics
from xml.etree import ElementTree

import pytest
from browser import chromium

SVG = "{http://www.w3.org/2000/svg}"


def shapes(workspace, plot, tag):
    return list(ElementTree.parse(workspace.folder / f"out/plots/{plot}.svg").iter(SVG + tag))


def texts(workspace, plot):
    return [shape.text for shape in shapes(workspace, plot, "text")]


def tooltips(workspace, plot):
    """Those of the bars, curves and points. The first <title> is the whole picture's."""
    return [shape.text for shape in shapes(workspace, plot, "title")[1:]]


def bar_width(polygon):
    xs = [float(point.split(",")[0]) for point in polygon.get("points").split()]
    return max(xs) - min(xs)


def mean_cycles(workspace, **axes):
    rows = [row for row in workspace.json()["runs"] if axes.items() <= row.items()]
    return statistics.mean(row["cycles"] for row in rows)


def test_the_plots_show_the_numbers_of_the_table(workspace):
    workspace.write(
        "study.toml",
        """
        workloads = ["bank"]
        seeds = [1, 2, 3]
        system = { protocol = ["write-back", "write-through"] }
        plot = { columns = ["commits"] }
        """,
    )
    workspace.sweep()
    back = mean_cycles(workspace, protocol="write-back")
    ratio = mean_cycles(workspace, protocol="write-through") / back
    for plot, value in [("study.time", ratio), ("study.speed-up", 1 / ratio)]:
        assert texts(workspace, plot)[1:] == [
            "bank",
            "write-back",
            "1",
            "write-through",
            f"{value:.3g}",
        ]
        first, second = map(bar_width, shapes(workspace, plot, "polygon"))
        assert second / first == pytest.approx(value, rel=0.01)

    rows = workspace.json()["runs"][:3]
    useful = sum(row["cycles_useful"] for row in rows) / sum(4 * row["cycles"] for row in rows)
    assert f"useful: {useful:.1%}" in tooltips(workspace, "study.breakdown")
    assert len(tooltips(workspace, "study.spread")) == 6
    assert f"±{max(abs(row['cycles'] / back - 1) for row in rows):.1%}" in texts(
        workspace, "study.spread"
    )
    assert texts(workspace, "study.commits").count("400") == 2


@pytest.mark.parametrize("block, speed_up", [("all", "4"), ("0", "1")])
def test_the_work_of_a_stream_is_that_of_the_cores_that_it_names(workspace, block, speed_up):
    workspace.write("a.stream", f"core {block}:\n wait 1000")
    workspace.write("study.toml", 'workloads = ["a.stream"]\nsystem = { cores = [4, 1] }')
    workspace.sweep()
    assert tooltips(workspace, "study.speed-up")[-1] == f"defaults: {speed_up}"


def test_speed_up_over_cores_is_for_the_same_work(workspace):
    workspace.write("study.toml", 'workloads = ["hash-table"]\nsystem = { cores = [4, 1] }')
    workspace.sweep()
    speed_up = 4 * mean_cycles(workspace, cores=1) / mean_cycles(workspace, cores=4)
    tips = tooltips(workspace, "study.speed-up")
    assert tips == ["defaults", "defaults: 1", f"defaults: {speed_up:.3g}"]
    assert texts(workspace, "study.speed-up")[-4:] == ["1", "4", "hash-table", "cores"]


def test_a_system_that_did_not_pass_has_no_figure_and_is_no_reference(workspace):
    workspace.write(
        "study.toml",
        'workloads = ["counter"]\nmax-cycles = 5000\nset = { think = [10000, 0], ops = 5 }',
    )
    workspace.sweep()
    assert texts(workspace, "study.time")[2:] == ["think 10000", "timeout", "think 0", "1"]
    assert "Runs that did not pass" in workspace.text("out/index.html")


def test_groups_share_runs_and_those_with_one_name_share_plots(workspace):
    groups = [("a", "tm"), ("a", "mcs"), ("b", "tm")]
    workspace.write(
        "study.toml",
        'workloads = ["counter"]\n'
        + "".join(f'[[group]]\nname = "{name}"\nset.sync = "{sync}"\n' for name, sync in groups),
    )
    assert "runs: 2 pass" in workspace.sweep()
    assert {"tm", "mcs"} < set(texts(workspace, "a.time"))
    assert texts(workspace, "b.time")[1:] == ["counter", "defaults", "1"]


def test_a_users_text_stays_text(workspace):
    stream = '=1+1,"<img src=x onerror=alert(1)>&amp;.stream'
    group = "@SUM(A1)</h2><script>alert(2)</script>\n{0} ../é"
    about = "</p><b>bold</b> {title}"
    workspace.write(stream, "core 0:\n wait 10\n")
    workspace.write(
        "study.toml",
        f"about = {json.dumps(about)}\n[[group]]\nname = {json.dumps(group)}\n"
        f"workloads = [{json.dumps(stream)}]",
    )
    workspace.sweep()
    (row,) = workspace.rows()
    assert (row["group"], row["workload"], row["status"]) == ("'" + group, "'" + stream, "pass")
    assert (workspace.json()["runs"][0]["group"], workspace.json()["runs"][0]["workload"]) == (
        group,
        stream,
    )

    plots = list((workspace.folder / "out/plots").iterdir())
    assert len(plots) == 3 and all(ElementTree.parse(plot) for plot in plots)
    with chromium() as window:
        page = window.new_page()
        complaints = []
        page.on("console", lambda message: complaints.append(message.text))
        page.goto((workspace.folder / "out/index.html").as_uri())
        assert page.locator("script, img, b").count() == 0
        assert page.text_content("h2") == group
        assert page.text_content("p") == about
        assert page.text_content("td") == stream
        assert page.locator("svg").count() == 3
        assert complaints == []


def test_gnuplot_interprets_nothing_in_a_label(workspace):
    names = ["`echo a`@b$c.stream", "'\"#;%s[0]~.stream", "&#x41;\\U+221E\\n{/x}a_b^c.stream"]
    for name in names:
        workspace.write(name, "core 0:\n wait 10\n")
    workspace.write("study.toml", f"workloads = {json.dumps(names)}")
    workspace.sweep()
    assert set(names) < set(texts(workspace, "study.time"))


def test_a_missing_gnuplot_is_reported_before_any_run(workspace):
    workspace.write("study.toml", 'workloads = ["counter"]')
    workspace.environment["PATH"] = "/nowhere"
    assert "apt-get install gnuplot-nox" in workspace.sweep(status=4)
    assert not (workspace.folder / "out").exists()


def test_a_failure_of_gnuplot_loses_no_run(workspace):
    workspace.write("study.toml", 'workloads = ["counter"]')
    workspace.write("bin/gnuplot", "#!/bin/sh\necho no terminal >&2\nexit 1\n")
    (workspace.folder / "bin/gnuplot").chmod(0o755)
    workspace.environment["PATH"] = f"{workspace.folder}/bin:{workspace.environment['PATH']}"
    assert "gnuplot failed: no terminal" in workspace.sweep(status=4)
    (workspace.folder / "bin/gnuplot").unlink()
    assert "1 of 1 runs are in out already" in workspace.sweep()
    assert texts(workspace, "study.time")[1:] == ["counter", "defaults", "1"]
