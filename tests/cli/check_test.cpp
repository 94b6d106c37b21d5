// atomesh check, as a user runs it.
#include <doctest/doctest.h>

#include "tests/support/run_command.hpp"
#include "tests/support/temp_folder.hpp"

namespace atomesh::test {
namespace {

/// A commit of 0x7, and then a load of `read`.
std::string history_that_reads(const std::string& read) {
  return "core,issued,answered,op,address,size,read,written,depth,status,performed\n"
         "0,0,1,begin,,,,,1,ok,\n"
         "0,1,2,st,0x100,4,,0x7,1,ok,2\n"
         "\n"
         "0,2,3,end,,,,,0,ok,3\n"
         "1,0,4,ld,0x100,4," +
         read + ",,0,ok,4\n";
}

TEST_CASE("check distinguishes legal, wrong and malformed histories, in a file or a pipe") {
  struct Case {
    std::string text;
    int status;
    std::string says;
  };
  TempFolder folder;
  for (const Case& sample : std::vector<Case>{
           {history_that_reads("0x7"), 0, ": pass (requests 4, commits 1, aborts 0)\n"},
           {history_that_reads("0x0"), 1, "6 | 1,0,4,ld,0x100,4,0x0,,0,ok,4\n"},
           {history_that_reads("seven"), 2, ":6: read is 'seven'"},
           {history_that_reads("0x0") + "1,4", 2, ":7: the header has 11 fields"},
           {"", 2, ":1: no header"}}) {
    folder.write("h.csv", sample.text);
    for (const Finished& run :
         {run_atomesh({"check", "h.csv"}, folder.path()),
          run_process({"sh", "-c", "cat h.csv | \"$0\" check -", atomesh_program()},
                      folder.path())}) {
      INFO(run.out, run.err);
      CHECK(run.status == sample.status);
      CHECK((sample.status == 0 ? run.out : run.err).find(sample.says) != std::string::npos);
    }
  }
}

TEST_CASE("check refuses a missing file and a folder") {
  const TempFolder folder;
  for (const std::string path : {"absent.csv", "."}) {
    const Finished run = run_atomesh({"check", path}, folder.path());
    CHECK(run.status == 2);
    CHECK(run.err.find(path + ": ") != std::string::npos);
  }
}

}  // namespace
}  // namespace atomesh::test
