// What --rtl reads from a design's folder.
#include "gen/output/design_folder.hpp"

#include <cstdlib>

#include <boost/algorithm/string/replace.hpp>
#include <doctest/doctest.h>

#include "gen/emit/generate.hpp"
#include "gen/output/output.hpp"
#include "tests/support/temp_folder.hpp"

namespace atomesh::test {
namespace {

using Names = std::set<std::string>;

struct EditedDesign : TempFolder {
  EditedDesign() { generate({}); }

  void generate(const gen::Settings& settings) const {
    const gen::System system = gen::resolve(settings);
    gen::write_design(path() / "design", system, gen::generate(system));
  }
  void append(const std::string& name, const std::string& text) {
    write("design/" + name, read("design/" + name) + text);
  }
  void replace(const std::string& name, const std::string& from, const std::string& to) {
    REQUIRE(read("design/" + name).find(from) != std::string::npos);
    write("design/" + name, boost::replace_all_copy(read("design/" + name), from, to));
  }

  [[nodiscard]] gen::System system() const { return gen::read_design(path() / "design"); }
  [[nodiscard]] gen::UserRtl rtl() const { return *system().rtl; }

  void check_refused(const char* words, const gen::Settings& settings = {}) const {
    CHECK_THROWS_WITH_AS(gen::design_under(system(), settings), doctest::Contains(words),
                         std::invalid_argument);
  }
};

TEST_CASE_FIXTURE(EditedDesign, "line ends and a byte order mark are no edit of a design") {
  const std::string digest = rtl().digest;
  for (const char* name : {"files.f", "manifest.json", "atomesh.toml", "rtl/atomesh_l1.v"})
    replace(name, "\n", "\r\n");
  write("design/files.f", "\xef\xbb\xbf" + read("design/files.f"));
  append("README.md", "Mine.\n");
  CHECK(rtl().changes() == "as generated");
  CHECK(rtl().digest == digest);
}

TEST_CASE_FIXTURE(EditedDesign, "each file that a list or a source names is part of the design") {
  setenv("IP_ROOT", (path() / "ip").c_str(), 1);
  replace("files.f", "rtl/atomesh_fifo.v", "// the queue\n\t\"../my ip/fifo.v\"  # is mine");
  append("files.f", "/* two\nlines */ +incdir+${IP_ROOT}/include+none +define+A=1+B -F ../ip/ip.f");
  write("my ip/fifo.v", "`include \"depth.vh\"\nmodule atomesh_fifo; leaf u(); endmodule");
  write("ip/include/depth.vh", "`define ROM \"rom.hex\"");
  write("ip/include/rom.hex", "00");
  write("ip/ip.f", "-y cells -Wno-fatal spare.v");
  write("ip/cells/leaf.v", "module leaf; endmodule");
  write("ip/cells/unneeded.v", "");
  write("ip/spare.v", "module spare; endmodule");

  const gen::UserRtl found = rtl();
  const Names added{"../ip/cells/leaf.v", "../ip/include/depth.vh", "../ip/include/rom.hex",
                    "../ip/ip.f",         "../ip/spare.v",          "../my ip/fifo.v"};
  CHECK(found.added == added);
  CHECK(found.edited == Names{"files.f"});
  CHECK(found.removed == Names{"rtl/atomesh_fifo.v"});
  CHECK(found.outside_top == Names{"../ip/spare.v"});
  CHECK(found.files.at(found.lists.at("files.f").front()).text == "`define A 1\n`define B\n");
  CHECK(found.placed("added/up/my_ip/fifo.v:2: why") == (path() / "my ip/fifo.v:2: why").string());

  Names digests{found.digest};
  for (const std::string& name : added) {
    append(name, name.ends_with(".f") ? " -DC" : "\n// more");
    CHECK_MESSAGE(digests.insert(rtl().digest).second, name);
  }
}

TEST_CASE_FIXTURE(EditedDesign, "a bad list is refused, with its line") {
  write("design/files.f", "/* one\ntwo */\nrtl/mine.v");
  check_refused("design/files.f:3: there is no file rtl/mine.v");
  write("design/files.f", "\n--top-module mine");
  check_refused("design/files.f:2: --top-module: unknown option");
  write("design/files.f", "$NO_SUCH_VARIABLE/a.v");
  check_refused("the environment has no variable NO_SUCH_VARIABLE");
  remove(path() / "design/manifest.json");
  check_refused("it has no manifest.json");
  remove_all(path() / "design");
  check_refused("there is no such folder");
}

TEST_CASE_FIXTURE(EditedDesign, "either copy of the header sets the sizes of the system") {
  replace("rtl/atomesh_defs.vh", "CORES            = 4,", "CORES = 6,");
  gen::System edited = system();
  CHECK(edited.rtl->files.at("rtl/atomesh_defs.v").text == read("design/rtl/atomesh_defs.vh"));
  edited.rtl = nullptr;
  CHECK(edited == gen::resolve({.flags = {{"cores", "6"}}}));

  replace("rtl/atomesh_defs.vh", "WAYS             = 1,", "WAYS = 3,");
  check_refused("rtl/atomesh_defs.vh: WAYS = 3");
  append("rtl/atomesh_defs.v", "// mine\n");
  check_refused("have different edits");
}

TEST_CASE_FIXTURE(EditedDesign, "settings must agree with the design") {
  generate({.preset = "tiny"});
  const gen::System design = system();
  CHECK(gen::design_under(design, {.base = {"scenario", "ways = 2"},
                                   .preset = "tiny",
                                   .file = path() / "design/atomesh.toml",
                                   .flags = {{"memory-size", "1024K"}}}) == design);
  check_refused("--cores 4: the design in", {.flags = {{"cores", "4"}}});
  check_refused("--preset fpga: the design in", {.preset = "fpga"});
  check_refused("has ways = 1", {.file = write("other.toml", "ways = 2")});
}

TEST_CASE_FIXTURE(EditedDesign, "a design whose Verilog is not from its description is refused") {
  const std::string policy = "module mine (\n`include \"atomesh_policy_ports.vh\"\n);\nendmodule\n";
  generate({.flags = {{"policy", write("mine.v", policy)}}});
  CHECK(gen::design_under(system(), {.flags = {{"policy", path() / "mine.v"}}}).rtl);
  append("policy.v", "// better\n");
  check_refused("design/policy.v has changed since the Verilog was generated");
  write("design/policy.v", policy);
  replace("atomesh.toml", "cores = 4", "cores = 3");
  check_refused("design/atomesh.toml has changed");

  remove_all(path() / "design");
  gen::Files older = gen::generate(gen::resolve({}));
  older.at("rtl/atomesh_l1_table.v") += "// with other rows\n";
  gen::write_design(path() / "design", gen::resolve({}), older);
  check_refused("another version of atomesh wrote it");
}

}  // namespace
}  // namespace atomesh::test
