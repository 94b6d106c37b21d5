"""Follows each page of the manual word by word, in a folder that looks like a built checkout."""

import os
import re
import shutil
import subprocess
from contextlib import ExitStack
from pathlib import Path

import pytest
from cluster import slurm
from manual import PAGES, ROOT, as_pattern, blocks, commands, links

BUILD = Path(os.environ["ATOMESH"]).parent
STUDIES = sorted(ROOT.glob("docs/studies/*.toml"))

# These take minutes, or change the machine. Each is left to a test that has it, in these words.
ELSEWHERE = {
    "scripts/test": (".ci/run", "scripts/test"),
    "scripts/test --full mutants": ("tests/full/mutants", "all mutants"),
    "scripts/quickstart": ("tests/full/install", "scripts/quickstart"),
    "scripts/package": ("tests/full/install", "scripts/package"),
    "sudo apt-get install ./build/atomesh_*.deb": ("tests/full/install", "apt-get install"),
    "sudo apt-get install iverilog gtkwave": ("scripts/packages.txt", "gtkwave"),
    "scripts/study": ("tests/full/study", "scripts/study"),
    "atomesh sweep docs/studies/2-locks.toml -o out/study/2-locks": (
        "scripts/study",
        'sweep "$study" -o "$out/$name"',
    ),
    "atomesh synth --preset fpga --target xc7": ("tests/full/fpga", "synth xc7 --target xc7"),
    "atomesh synth --preset fpga --target ecp5": ("tests/full/fpga", "--target ecp5"),
    "scripts/place-unit design atomesh_bank_unit id_i=0": (
        "tests/full/fpga",
        "atomesh_bank_unit id_i=0",
    ),
    "scripts/place-unit design atomesh_router FLIT_W=37 X_W=2 Y_W=2 position_i=5": (
        "tests/full/fpga",
        "atomesh_router FLIT_W=37",
    ),
    "atomesh synth --preset fpga --board ulx3s": ("tests/full/fpga", "--board ulx3s"),
    "atomesh synth --board ulx3s --cpu vexriscv -o soc": ("tests/full/soc", "--board ulx3s --cpu"),
    "atomesh board --cpu vexriscv": ("tests/board/load_test.py", '"board", "--cpu", "vexriscv"'),
    "atomesh load counter.elf --port /dev/ttyUSB0": ("tests/board/load_test.py", '"--port", port'),
    "python3 -m litex_boards.targets.digilent_nexys4ddr --cpu-type atomesh --build --no-compile": (
        "tests/board/package_test.py",
        "litex_boards.targets.digilent_nexys4ddr",
    ),
    "atomesh prove": ("tests/full/proofs", "prove --protocol $protocol\n"),
    "atomesh prove --protocol lazy": ("tests/full/proofs", "prove --protocol $protocol\n"),
    "atomesh prove --caches 3 --lines 1": ("tests/full/proofs", "--caches 3 --lines 1"),
    "atomesh prove --banks 1 --bank-mshrs 1": ("tests/full/proofs", "--banks 1 --bank-mshrs 1"),
}

EXIT_CODES = {
    "atomesh check faulty.csv": 1,
    "atomesh gen --mesh 2x2 --banks 7 -o design": 2,
    "atomesh explain wait-chain --max-cycles 400": 3,
    "atomesh run random --rtl design": 1,
    "atomesh regress --rtl design --junit results.xml --shrink-seconds 5": 1,
}

# The others build many models.
QUICK = {
    "docs/how-to/use-your-own-testbench.md",
    "docs/tutorial.md",
    "docs/reference/history.md",
    "docs/reference/streams.md",
}

PRELUDE = """
set -o pipefail
gtkwave() { xvfb-run --auto-servernum gtkwave --exit "$@"; }
man() { command man --local-file build/atomesh.1; }
"""


def follow(page, folder, environment):
    state = PRELUDE
    for text, printed in commands(page):
        if text in ELSEWHERE:
            continue
        if re.fullmatch(r"cd \S+|(export )?\w+=\S+", text):
            state += text + "\n"
            continue
        # A recipe for several machines is followed on each.
        for shard in "1234" if "$SHARD" in text else "1":
            done = subprocess.run(
                ["bash", "-c", state + text],
                cwd=folder,
                env=environment | {"SHARD": shard},
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                errors="replace",
            )
            said = f"$ {text}\n{done.stdout[-5000:]}"
            assert done.returncode == EXIT_CODES.get(text, 0), said
            assert printed is None or re.fullmatch(as_pattern(printed), done.stdout), said


@pytest.mark.parametrize(
    "page",
    [
        pytest.param(page, marks=[] if page in QUICK else [pytest.mark.long])
        for page in PAGES
        if any(commands(page))
    ],
)
def test_the_commands_of_a_page_work(page, tmp_path):
    shutil.copytree(ROOT / "docs", tmp_path / "docs")
    for name in ["scripts", "tests"]:
        shutil.copytree(ROOT / name, tmp_path / name)
    (tmp_path / "build").symlink_to(BUILD)
    (tmp_path / "out").mkdir()

    with ExitStack() as stack:
        needs_slurm = any("--slurm" in command.text for command in commands(page))
        environment = stack.enter_context(slurm()) if needs_slurm else dict(os.environ)
        environment |= {
            "PATH": f"{BUILD}:{os.environ['PATH']}:{BUILD}/venv/bin",
            "HOME": str(tmp_path),
            "ATOMESH_BUILD_DIR": str(BUILD),
        }
        if any("cache clear" in command.text for command in commands(page)):
            environment["ATOMESH_CACHE"] = str(tmp_path / "cache")
        follow(page, tmp_path, environment)


@pytest.mark.parametrize("page", PAGES)
def test_no_command_hides_in_a_block_of_another_kind(page):
    for language, text in blocks(page):
        if language not in ("sh", "console"):
            assert not re.search(r"^(\$ |atomesh |scripts/)", text, re.M), text


def test_what_is_left_to_another_test_is_shown_and_is_there():
    shown = {command.text for page in PAGES for command in commands(page)}
    assert set(ELSEWHERE) | set(EXIT_CODES) <= shown
    for test, words in ELSEWHERE.values():
        assert words in (ROOT / test).read_text()


@pytest.mark.parametrize("page", PAGES)
def test_the_links_of_a_page_lead_somewhere(page):
    for target, anchor in links(page):
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text().lower(), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings]


def test_the_index_leads_to_every_page():
    indexed = {target for page in ["README.md", "docs/README.md"] for target, _ in links(page)}
    assert set(PAGES.values()) - indexed == {ROOT / "README.md"}


@pytest.mark.parametrize("study", STUDIES, ids=lambda it: it.stem)
def test_a_study_has_jobs_and_no_illegal_combination(study):
    listed = subprocess.run([BUILD / "atomesh", "sweep", study, "--list"], capture_output=True)
    assert (listed.returncode, listed.stderr) == (0, b"")
    assert b" --preset paper " in listed.stdout
