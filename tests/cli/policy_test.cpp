// --policy FILE.v: which files it reads, what it says of their mistakes, and what gen makes of
// them.
#include <sstream>

#include <boost/algorithm/string/replace.hpp>

#include "tests/cli/refused.hpp"
#include "tests/cli/run_folder.hpp"

namespace atomesh::test {
namespace {

/// With this as its fifth line.
std::string policy_with(const std::string& line) {
  return "// A \"module\" of mine\nmodule mine #(parameter PAUSE = 0)\n"
         "  `include \"atomesh_policy_ports.vh\"\n"
         "  assign {priority_o, pause_o} = PAUSE;\n  " +
         line + "\n  assign verdict_o = `ATOMESH_HOLDER_ABORTS;\nendmodule\n";
}

const std::string kSoundPolicy = policy_with("assign busy_o = 0;");

struct PolicyFolder : RunFolder {
  void gen(std::vector<std::string> arguments) {
    arguments.insert(arguments.begin(), "gen");
    const Finished made = run_atomesh(arguments, path());
    REQUIRE_MESSAGE(made.status == 0, made.err);
  }
};

TEST_CASE_FIXTURE(PolicyFolder, "a file that holds no policy is refused") {
  using namespace std::string_literals;
  const auto check = [&](const std::string& text, const std::string& cause) {
    write("p.v", text);
    check_refused(*this, {"gen", "--policy", "p.v", "-o", "out"}, "--policy p.v: " + cause);
  };
  check_refused(*this, {"gen", "--policy", "p.v", "-o", "out"}, "--policy p.v: p.v: cannot read");
  check("", "the file is empty");
  check("\xef\xbb\xbf \r\n", "the file is empty");
  check("\xff\xfem\0o\0d\0"s, "the file is UTF-16");
  check(std::string(300'000, ' ') + kSoundPolicy, "p.v: the file is too large");
  for (const std::string& text :
       {"module mine; endmodule"s, "/*" + kSoundPolicy + "*/", kSoundPolicy + kSoundPolicy,
        R"(`include "atomesh_policy_ports.vh")"s}) {
    check(text, "one module must begin with");
  }
}

TEST_CASE_FIXTURE(PolicyFolder,
                  "a mistake in a policy is bad input, and is reported with its line") {
  const std::string loop = "wire a = !busy_o; assign busy_o = a ^ won_i;";
  for (const auto& [line, message] :
       {std::pair<std::string, std::string>{"assign busy_o = ;", "my/p.v:5: syntax error"},
        {"assign busy_o = wun_i;", "my/p.v:5: Can't find definition of variable: 'wun_i'"},
        {"assign busy_o = `ATOMESH_NOTHING;", "my/p.v:5: Define or directive not defined"},
        {"helper u (busy_o);", "my/p.v:5: Cannot find file containing module"},
        {"assign bsy_o = 0;", "my/p.v:5: Signal definition not found"},
        {"", "my/p.v: Signal is not driven: 'busy_o'"},
        {loop, "Circular combinational logic"}}) {
    write("my/p.v", policy_with(line));
    const Finished failed = run(2, {"counter", "--policy", "my/p.v"});
    CHECK_MESSAGE(failed.err.starts_with("atomesh: my/p.v"), failed.err);
    CHECK_MESSAGE(has_text(failed.err, message), failed.err);
  }

  write("p.v", policy_with("assign busy_o = ;"));
  check_refused(*this, {"synth", "--preset", "fpga", "--target", "xc7", "--policy", "p.v"},
                "p.v:5: syntax error");
}

TEST_CASE_FIXTURE(PolicyFolder, "a policy's name, line ends and byte order mark change no byte") {
  gen({"--policy", write("p.v", kSoundPolicy), "-o", "plain"});
  CHECK(read("plain/policy.v") == kSoundPolicy);
  CHECK(has_text(read("plain/rtl/atomesh_policy.v"), "\nmodule atomesh_policy #("));

  write("in/Other.V", "\xef\xbb\xbf" + boost::replace_all_copy(kSoundPolicy, "\n", "\r\n"));
  gen({"--config", write("in/system.toml", "policy = 'Other.V'"), "-o", "windows"});
  CHECK(files("windows") == files("plain"));

  gen({"--config", "plain/atomesh.toml", "-o", "again"});
  gen({"--config", "plain/atomesh.toml", "-o", "plain"});
  CHECK(files("again") == files("windows"));
  CHECK(files("plain") == files("windows"));
}

TEST_CASE_FIXTURE(PolicyFolder, "gen removes its copy of a policy, but never the user's own") {
  write("p.v", kSoundPolicy);
  gen({"--policy", "p.v", "-o", "copied"});
  gen({"-o", "copied"});
  CHECK(!has("copied/policy.v"));

  gen({"--policy", "p.v", "-o", "edited"});
  const std::string changed = policy_with("assign busy_o = 1;\r");
  for (const std::string folder : {"edited", "written"}) {
    gen({"--policy", write(folder + "/policy.v", changed), "-o", folder});
    CHECK(has_text(read(folder + "/rtl/atomesh_policy.v"), "busy_o = 1"));
    check_refused(*this, {"gen", "--policy", "p.v", "-o", folder},
                  folder + "/policy.v: atomesh did not write this file");
    gen({"-o", folder});
    CHECK(read(folder + "/policy.v") == changed);
  }
}

TEST_CASE_FIXTURE(PolicyFolder, "a policy in a suite is found from the suite's folder") {
  write("suites/mine.v", kSoundPolicy);
  write("suites/s.toml", "workloads = 'counter'\nsystem.policy = ['karma', 'mine.v']");
  const Finished listed = run_atomesh({"regress", "suites/s.toml", "--list"}, path());
  CHECK_MESSAGE(has_text(listed.out, "--policy suites/mine.v"), listed.out, listed.err);
  CHECK(has_text(listed.out, "--policy karma"));
}

TEST_CASE_FIXTURE(PolicyFolder, "no output replaces a file that a configuration elsewhere names") {
  write("sub/p.v", kSoundPolicy);
  write("sub/image.bin", "data");
  write("sub/system.toml", "policy = 'p.v'\nmemory-init = 'image.bin'\n");
  write("mine.stream", "core 0:\n wait 1\n");
  for (const std::string file : {"sub/p.v", "sub/image.bin"}) {
    check_refused(*this, {"run", "mine.stream", "--config", "sub/system.toml", "--json", file},
                  "--json: cannot write " + file + ": it is also the");
  }
}

TEST_CASE_FIXTURE(PolicyFolder, "each of the sixteen policies that are listed can be generated") {
  std::istringstream listed(run_atomesh({"list", "policies"}).out);
  unsigned count = 0;
  for (std::string line; std::getline(listed, line); ++count) {
    const std::string name = line.substr(0, line.find(' '));
    gen({"--policy", name, "-o", "design"});
    CHECK(has_text(read("design/README.md"), "with policy " + name));
  }
  CHECK(count == 16);
}

}  // namespace
}  // namespace atomesh::test
