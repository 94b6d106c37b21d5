// --config DIR/atomesh.toml, once the files in DIR are not as they were generated.
#include <doctest/doctest.h>

#include "gen/config/settings.hpp"
#include "gen/emit/generate.hpp"
#include "gen/output/output.hpp"
#include "tests/cli/refused.hpp"
#include "tests/cli/run_folder.hpp"

namespace atomesh::test {
namespace {

struct DesignFolder : RunFolder {
  DesignFolder() { REQUIRE(shell(R"("$0" gen -o design)").status == 0); }

  void edit(const std::string& name) { write(name, read(name) + "// mine\n"); }

  /// Gives what the refusal says.
  std::string refusal(const std::string& arguments) {
    const auto before = files();
    const Finished finished = shell("\"$0\" " + arguments);
    INFO(arguments, ": ", finished.err);
    CHECK(finished.status == 2);
    CHECK(finished.out.empty());
    CHECK(files() == before);
    return finished.err;
  }
};

TEST_CASE_FIXTURE(DesignFolder, "no command gives a verdict on a design that was edited") {
  edit("design/rtl/atomesh_l1.v");
  edit("design/files.f");
  remove(path() / "design/rtl/atomesh_defs.vh");
  write("suite.toml", "workloads = ['counter']\nsystem = { config = 'design/atomesh.toml' }");
  std::vector<std::string> commands{"regress suite.toml", "sweep suite.toml -o out"};
  for (const std::string command :
       {"run counter", "explain counter", "build", "progress", "prove", "synth --target xc7"}) {
    commands.push_back(command + " --config design/atomesh.toml");
  }
  for (const std::string& command : commands) {
    CHECK(has_text(refusal(command),
                   ":\n  design/files.f was edited\n  design/rtl/atomesh_l1.v was edited\n"
                   "  design/rtl/atomesh_defs.vh was deleted\n"
                   "To use the changes, give --rtl design "));
  }

  // The remedy that the message names.
  CHECK(shell(R"("$0" gen --config design/atomesh.toml -o clean)").status == 0);
  CHECK(run(0, {"counter", "--config", "clean/atomesh.toml"}).err.empty());
}

TEST_CASE_FIXTURE(DesignFolder, "no program runs on a fresh cluster in place of an edited one") {
  REQUIRE(shell(R"("$0" gen --cpu vexriscv -o design)").status == 0);
  edit("design/cluster/atomesh_cpu_tile.v");
  CHECK(has_text(refusal("run kmeans --set cpu=vexriscv --config design/atomesh.toml"),
                 "design/cluster/atomesh_cpu_tile.v was edited"));
}

TEST_CASE_FIXTURE(DesignFolder, "an edit shows through a link, and without the manifest") {
  edit("design/rtl/atomesh_top.v");
  create_symlink("design/atomesh.toml", path() / "link.toml");
  CHECK(has_text(refusal("run counter --config link.toml"), "rtl/atomesh_top.v was edited"));
  remove(path() / "design/manifest.json");
  CHECK(has_text(refusal("run counter --config design/atomesh.toml"),
                 "design/rtl/atomesh_top.v was edited"));
}

TEST_CASE_FIXTURE(DesignFolder, "CRLF and a byte order mark are no edit, and hide none") {
  REQUIRE(shell(R"(find design -type f | xargs sed -i '1s/^/\xef\xbb\xbf/; s/$/\r/')").status == 0);
  const std::string command = "prove --emit model.m --config design/atomesh.toml";
  CHECK(shell("\"$0\" " + command).status == 0);

  edit("design/rtl/atomesh_top.v");
  const std::string only_change = ":\n  design/rtl/atomesh_top.v was edited\nTo use";
  CHECK(has_text(refusal(command), only_change));
  remove(path() / "design/manifest.json");
  CHECK(has_text(refusal(command), only_change));
}

TEST_CASE_FIXTURE(DesignFolder, "files that a command does not regenerate may be edited") {
  for (const char* name : {"README.md", "tb/atomesh_tb.v", "board/ulx3s.lpf"}) {
    edit(std::string("design/") + name);
  }
  write("design/rtl/mine.v", "");
  CHECK(run(0, {"counter", "--config", "design/atomesh.toml"}).err.empty());
  CHECK(has_text(refusal("synth --board ulx3s --config design/atomesh.toml"),
                 "design/board/ulx3s.lpf was edited"));

  write("project/atomesh.toml", read("design/atomesh.toml"));
  write("project/rtl/mine.v", "");
  CHECK(run(0, {"counter", "--config", "project/atomesh.toml"}).err.empty());
}

TEST_CASE_FIXTURE(RunFolder, "a design from another version runs, with a note that it differs") {
  const gen::System system = gen::resolve({});
  gen::Files design = gen::generate(system);
  design.at("rtl/atomesh_l1.v") += "// as it once was\n";
  gen::write_design(path() / "old", system, design);
  CHECK(has_text(run(0, {"counter", "--config", "old/atomesh.toml"}).err, "gives other Verilog"));
}

}  // namespace
}  // namespace atomesh::test
