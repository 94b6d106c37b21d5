// Yosys proves the properties of the FIFO and the arbiter by induction, and refutes them for cells
// with a fault. The properties are the outputs of the modules in proofs/.
#include <map>

#include "tests/support/generated_design.hpp"

namespace atomesh::test {
namespace {

/// A cell of one size, inside the module that checks it.
struct Subject {
  std::string cell;
  std::string parameters;
  std::map<std::string, std::string> taps;  ///< From that module's wires to the cell's registers.
};

Subject fifo(unsigned depth, unsigned width) {
  std::vector<std::string> words;
  for (unsigned index = depth; index-- > 0;) {
    words.push_back(fmt::format("u_cell.u_entries.words[{}]", index));
  }
  return {"fifo",
          fmt::format("-chparam DEPTH {} -chparam WIDTH {}", depth, width),
          {{"head", "u_cell.head"}, {"tail", "u_cell.tail"}, {"words", boost::join(words, ",")}}};
}

Subject arbiter(unsigned inputs) {
  return {"arbiter",
          fmt::format("-chparam N {}", inputs),
          {{"winner", "u_cell.winner_q"}, {"held", "u_cell.held_q"}}};
}

/// What Yosys's `sat` says with these options. An undefined value may be anything, in each cycle.
std::string solved(Design& design, const Subject& subject, const std::string& options) {
  std::string script = fmt::format(
      "read_verilog -Irtl rtl/atomesh_{0}.v rtl/atomesh_ring_pointers.v rtl/atomesh_regfile.v\n"
      "read_verilog \"{1}/tests/rtl/proofs/{0}_proof.v\"\n"
      "hierarchy -check -top {0}_proof {2}; proc; memory_collect; memory_map; flatten\n",
      subject.cell, ATOMESH_SOURCE_DIR, subject.parameters);
  for (const auto& [wire, inside] : subject.taps) {
    script += fmt::format("connect -nounset -set {} {}\n", wire, inside);
  }
  script += "setundef -undriven -anyseq; opt -keepdc -nodffe -nosdff\n";
  design.folder().write("proof.ys", script + "tee -q -o verdict sat " + options);
  Design::check_silent(design.run("yosys -q proof.ys"));
  return design.folder().read("verdict");
}

bool is_proven(Design& design, const Subject& subject) {
  return boost::contains(solved(design, subject, "-tempinduct -maxsteps 1 -prove proven_o 1"),
                         "Induction step proven: SUCCESS!");
}

/// Whether some inputs give the output this value, soon after power-up.
bool can_be(Design& design, const Subject& subject, const std::string& output, int value) {
  const std::string options =
      fmt::format("-tempinduct-baseonly -maxsteps 12 -prove {}_o {}", output, 1 - value);
  return boost::contains(solved(design, subject, options), "model found for base case: FAIL!");
}

void check_proven(const std::vector<Subject>& subjects) {
  Design design("--preset tiny");
  for (const Subject& subject : subjects) {
    CHECK_MESSAGE(is_proven(design, subject), subject.cell, " ", subject.parameters);
  }
}

struct Fault {
  std::string breaks;
  std::string module;
  std::string right;
  std::string wrong;
};

void check_refuted(const Subject& subject, const std::vector<Fault>& faults) {
  Design design("--preset tiny");
  CHECK(can_be(design, subject, "exercised", 1));
  for (const Fault& fault : faults) {
    INFO(fault.breaks, " with ", fault.wrong);
    const std::string file = fmt::format("rtl/atomesh_{}.v", fault.module);
    const std::string sound = design.folder().read(file);
    REQUIRE(boost::contains(sound, fault.right));
    design.folder().write(file, boost::replace_first_copy(sound, fault.right, fault.wrong));
    CHECK(can_be(design, subject, fault.breaks, 0));
    CHECK_FALSE(is_proven(design, subject));
    design.folder().write(file, sound);
  }
}

TEST_CASE("a FIFO loses, doubles, reorders and starves nothing") {
  // Those of the mesh; of serial mode, devices and DRAM; and awkward depths.
  check_proven({fifo(2, 33), fifo(2, 38), fifo(4, 33), fifo(4, 38)});
  check_proven({fifo(4, 2), fifo(4, 69), fifo(8, 36)});
  check_proven({fifo(3, 38), fifo(5, 1), fifo(7, 3)});
}

TEST_CASE("an arbiter loses, doubles, mixes and starves nothing") {
  check_proven({arbiter(1), arbiter(2), arbiter(3), arbiter(4), arbiter(5), arbiter(6), arbiter(7),
                arbiter(19)});
}

TEST_CASE("long: each property of the FIFO is broken by a fault" * doctest::skip()) {
  check_refuted(
      fifo(3, 2),
      {{"nothing_lost", "ring_pointers", "if (push_i != pop_i)", "if (push_i || pop_i)"},
       {"nothing_doubled", "ring_pointers", "pop_i && next_index(head_o)", "pop_i && head_o"},
       {"in_order", "fifo", ".read_index_i (head)", ".read_index_i (full ? head ^ 1'b1 : head)"},
       {"in_order", "fifo", ".write_i      (push)", ".write_i      (in_valid_i)"},
       {"in_order", "ring_pointers", "DEPTH != 2 ** INDEX_W", "1'b0"},
       {"never_overrun", "fifo", "= !full;", "= !full || out_ready_i;"},
       {"never_starved", "ring_pointers", "push_i && next_index(tail_o)",
        "push_i && next_index(next_index(tail_o))"}});
}

TEST_CASE("long: each property of the arbiter is broken by a fault" * doctest::skip()) {
  check_refuted(arbiter(5),
                {{"nothing_lost", "arbiter", "later == 0 ?", "last == 0 ?"},
                 {"nothing_doubled", "arbiter", "span < N - 1", "span < N / 2"},
                 {"only_if_asked", "arbiter", "<= !done_i", "<= !done_i || request_i == 0"},
                 {"in_order", "arbiter", "if (held_q)", "if (held_q && request_i != 0)"},
                 {"never_starved", "arbiter", "candidates & above(last)", "candidates"}});
}

TEST_CASE("large cells keep their properties" * doctest::skip()) {
  std::vector<Subject> subjects{fifo(32, 4), fifo(33, 4), fifo(256, 1), arbiter(64), arbiter(65)};
  for (unsigned depth = 2; depth <= 17; ++depth) subjects.push_back(fifo(depth, 48));
  for (unsigned inputs = 8; inputs <= 33; ++inputs) subjects.push_back(arbiter(inputs));
  check_proven(subjects);
}

}  // namespace
}  // namespace atomesh::test
