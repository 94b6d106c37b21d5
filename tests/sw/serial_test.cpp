// Input and output in a transaction: it can abort until it has really done some.
#include <doctest/doctest.h>

#include "tests/sw/c_programs.hpp"

namespace atomesh::test {
namespace {

void check_abort_around_output(const CPrograms& programs, const std::string& protocol) {
  CAPTURE(protocol);
  const ProgramRun before = programs.passes({"serial.elf", "--protocol", protocol});
  CHECK(before.printed == "attempt 3\n");
  CHECK(before.result["aborts_by_cause"]["explicit"] == 1);
  CHECK(before.result["serial_commits"] == 1);

  const ProgramRun after = programs.run({"serial.elf", "--protocol", protocol, "--", "late"});
  CHECK(after.status == 1);
  CHECK_MESSAGE(has(after.err, "abort_transaction"), after.err);
  CHECK_MESSAGE(has(after.err, "cannot roll back, as it has done input or output"), after.err);
}

TEST_CASE_FIXTURE(CPrograms, "a serial transaction can abort until it has printed") {
  compile("serial");
  check_abort_around_output(*this, "write-back");
}

TEST_CASE_FIXTURE(CPrograms,
                  "long: a serial transaction can abort under every protocol" * doctest::skip()) {
  compile("serial");
  for (const char* protocol : {"write-through", "lazy", "herlihy-moss"}) {
    check_abort_around_output(*this, protocol);
  }
}

}  // namespace
}  // namespace atomesh::test
