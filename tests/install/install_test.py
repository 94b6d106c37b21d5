"""What is installed from this build. tests/full/install starts from a clone, and changes users."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

BUILD = Path(os.environ["ATOMESH"]).parent
EXAMPLES = Path(__file__).parents[2] / "docs/examples"


def output_of(*command, status=0, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout + done.stderr


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    """Moved since it was installed, to a path with a space."""
    folder = tmp_path_factory.mktemp("install")
    output_of("cmake", "--install", BUILD, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "the prefix")


def test_the_man_page_has_each_command_and_flag_that_help_has(prefix):
    program = prefix / "bin/atomesh"
    page = output_of(
        *["man", "--warnings", "--manpath", prefix / "share/man", "atomesh"],
        env=os.environ | {"MANWIDTH": "200", "LC_ALL": "C"},
    )
    assert "warning" not in page
    assert output_of(program, "--version").split()[1] in page
    names = re.findall(r"^  (\w+)  ", output_of(program, "--help").split("Commands:")[1], re.M)
    assert "sweep" in names and "slurm-task" not in page
    for name in names:
        assert re.search(rf"^   atomesh {name}\b", page, re.M)
        for flag in re.findall(r"^  (?:-\w,)?(--[\w-]+)", output_of(program, name, "--help"), re.M):
            assert flag in page


def test_a_users_build_follows_its_configuration_and_the_files_that_it_names(prefix, tmp_path):
    source, build = tmp_path / "my chip", tmp_path / "build"
    shutil.copytree(EXAMPLES / "cmake", source)
    lists = source / "CMakeLists.txt"
    lists.write_text(lists.read_text().replace("CONFIG system.toml", "CONFIG sub/system.toml"))
    (source / "sub").mkdir()
    policy = Path(shutil.copy(EXAMPLES / "policies/favour_overflow.v", source / "sub/mine.v"))
    (source / "sub/system.toml").write_text('policy = "mine.v"\n')

    def ways():
        return json.loads((build / "memory/manifest.json").read_text())["system"]["ways"]

    output_of("cmake", "-GNinja", "-S", source, "-B", build, f"-DCMAKE_PREFIX_PATH={prefix}")
    assert "testbench.vvp" in output_of("cmake", "--build", build)
    assert "no work to do" in output_of("cmake", "--build", build)
    assert ways() == 1

    (source / "sub/system.toml").write_text('policy = "mine.v"\nways = 2\n')
    assert "testbench.vvp" in output_of("cmake", "--build", build)
    assert ways() == 2

    policy.write_text(policy.read_text() + "// changed\n")
    assert "testbench.vvp" in output_of("cmake", "--build", build)
    assert (build / "memory/policy.v").read_text().endswith("// changed\n")

    (source / "sub/system.toml").write_text("ways = 3\n")
    assert "sub/system.toml:1" in output_of("cmake", "--build", build, status=1)


def test_the_debian_package_has_the_files_and_names_what_they_need(tmp_path):
    output_of("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", tmp_path)
    (package,) = tmp_path.glob("atomesh_*.deb")
    contents = output_of("dpkg-deb", "--contents", package)
    for file in ["bin/atomesh", "man1/atomesh.1.gz", "AtomeshConfig.cmake", "docs/tutorial.md"]:
        assert file + "\n" in contents
    depends = re.findall(
        r"(?:^|, )([^ ,\n]+)", output_of("dpkg-deb", "--field", package, "Depends")
    )
    assert {"verilator", "g++", "gcc-sparc64-linux-gnu", "newlib-source", "libc6"} <= set(depends)
    assert {"gnuplot-nox", "libcsv3", "libglib2.0-0"} <= set(depends)
