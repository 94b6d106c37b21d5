// --protocol FILE: which commands take the file, where it goes, and what they say of its faults.
#include <boost/algorithm/string/replace.hpp>

#include "tests/cli/refused.hpp"

namespace atomesh::test {
namespace {

const std::string kReadersWin =
    "include write-back\npolicy none\ncache\n"
    "change yield_clean yield_dirty: then snoop_rsp.Nack next same\n";

struct ProtocolFolder : TempFolder {
  std::string printed(const std::vector<std::string>& arguments) {
    const Finished finished = run_atomesh(arguments, path());
    REQUIRE_MESSAGE(finished.status == 0, finished.err);
    return finished.out;
  }
};

TEST_CASE_FIXTURE(ProtocolFolder,
                  "a printed protocol gives the same Verilog, however it is saved") {
  const std::string text = printed({"protocol", "lazy"});
  write("in/mine.txt", "\xef\xbb\xbf" + boost::replace_all_copy(text, "\n", "\r\n"));
  write("in/system.toml", "protocol = 'mine.txt'");
  printed({"gen", "--protocol", "lazy", "-o", "ours"});
  printed({"gen", "--config", "in/system.toml", "-o", "mine"});
  CHECK(files("mine/rtl") == files("ours/rtl"));
  CHECK(read("mine/custom.protocol") == text);

  printed({"gen", "--config", "mine/atomesh.toml", "-o", "again"});
  CHECK(files("again") == files("mine"));
  write("mine/custom.protocol", kReadersWin);
  printed({"gen", "--protocol", "mine/custom.protocol", "-o", "mine"});
  printed({"gen", "-o", "mine"});
  CHECK(read("mine/custom.protocol") == kReadersWin);
  CHECK(has_text(printed({"protocol", "--symbols"}), "  tx.Conflict  "));
}

TEST_CASE_FIXTURE(ProtocolFolder, "each command refuses a faulty protocol before it starts") {
  write("gap.protocol", "include write-back\ncache\nremove load_waits_for_put");
  write("s.toml", "workloads = 'counter'\nsystem.protocol = ['lazy', 'gap.protocol']");
  const std::string gap = "gap.protocol:3: table l1: no row for Load in MI_A";
  check_refused(*this, {"gen", "--protocol", "gap.protocol", "-o", "out"}, gap);
  check_refused(*this, {"run", "counter", "--protocol", "gap.protocol"}, gap);
  check_refused(*this, {"prove", "--protocol", "gap.protocol"}, gap);
  check_refused(*this, {"regress", "--protocol", "gap.protocol"}, gap);
  check_refused(*this, {"sweep", "s.toml", "-o", "out"}, gap);

  write("stall.protocol", "include write-back\ncache\nchange ack_from_buffer: stall");
  const Finished stalled = run_atomesh({"regress", "--protocol", "stall.protocol"}, path());
  CHECK(stalled.status == 2);
  CHECK(has_text(stalled.err, "the planes could deadlock:\n  stall.protocol:3: forward waits"));
}

TEST_CASE_FIXTURE(ProtocolFolder, "regress takes the jobs of the file's versioning that fit it") {
  write("r.protocol", kReadersWin);
  const Finished finished = run_atomesh({"regress", "--protocol", "r.protocol", "--list"}, path());
  const std::string& listed = finished.out;
  CHECK(has_text(listed, "undo-log --protocol r.protocol --seed 1"));
  CHECK(has_text(listed, "--nesting open"));
  CHECK(!has_text(listed, "wait-chain"));
  CHECK(!has_text(listed, "dirty-reader"));
  CHECK(has_text(finished.err, "skipped: dirty-reader --protocol r.protocol\n  it assumes that"));
  CHECK(!has_text(listed, "--policy"));
}

TEST_CASE_FIXTURE(ProtocolFolder, "prove takes the rows that a file has for the system's policy") {
  write("p.protocol", "include write-back");
  printed({"prove", "--protocol", "p.protocol", "--emit", "plain.m"});
  printed({"prove", "--protocol", "p.protocol", "--policy", "karma", "--emit", "any.m"});
  CHECK(has_text(read("plain.m"), "L1Row_upgrade_lost"));
  CHECK(has_text(read("any.m"), "L1Row_keep_promise"));
}

TEST_CASE_FIXTURE(ProtocolFolder, "prove refuses a system whose own rows it would leave out") {
  write("p.protocol",
        "include write-back\ncache\nif nesting\nchange yield_dirty: then snoop_rsp.Ack\nend\n"
        "if !icache\nchange load_hit: why \"it hits\"\nend");
  check_refused(*this, {"prove", "--protocol", "p.protocol", "--nesting", "closed"},
                "p.protocol:3: the proof has no nesting");
  check_refused(*this, {"prove", "--protocol", "p.protocol", "--icache-size", "1K"},
                "p.protocol:6: the proof has no instruction caches");
  printed({"prove", "--protocol", "p.protocol", "--nesting", "flat", "--icache-size", "0", "--emit",
           "flat.m"});
  write("p.protocol", "include write-back");
  printed({"prove", "--protocol", "p.protocol", "--nesting", "closed", "--emit", "included.m"});
}

}  // namespace
}  // namespace atomesh::test
