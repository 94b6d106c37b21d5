// The tables that a protocol file gives, and what is said of a file that gives none.
#include <array>

#include <doctest/doctest.h>
#include <fmt/format.h>

#include "gen/config/address_map.hpp"
#include "gen/config/catalog.hpp"
#include "gen/config/protocol_script.hpp"
#include "gen/emit/markdown.hpp"
#include "gen/hardware/encodings.hpp"
#include "gen/protocols/l1_symbols.hpp"
#include "gen/protocols/protocol.hpp"
#include "support/read_file.hpp"

namespace atomesh::test {
namespace {

gen::System with_file(const std::string& text, gen::System system = {}) {
  system.protocol = {"p", "p", text};
  return system;
}

gen::System example(const std::string& name) {
  return with_file(support::read_file(
      ATOMESH_SOURCE_DIR "/docs/examples/protocols/" + name + ".protocol", 1U << 20));
}

std::string rows_text(const gen::System& system) {
  const auto& [l1, dir] = gen::protocol_of(system);
  return gen::markdown_rows(l1) + gen::markdown_rows(dir);
}

std::string state_codes(const gen::Table& table) {
  std::string text;
  for (const gen::State& it : table.domain().states)
    text += fmt::format("{}={} ", it.name, it.code);
  return text;
}

/// With each set of conditions that the protocol allows.
std::vector<gen::System> variants_of(const gen::ProtocolFile& protocol) {
  std::vector<gen::System> systems;
  for (const std::uint32_t icache : {0U, 64U}) {
    systems.push_back({.protocol = protocol, .tm = false, .icache_size = {icache}});
    for (const char* policy : {"writer-wins", "karma"}) {
      for (const char* nesting : {"flat", "closed", "open"}) {
        systems.push_back({.protocol = protocol,
                           .policy = {policy},
                           .nesting = nesting,
                           .icache_size = {icache}});
      }
    }
  }
  return systems;
}

TEST_CASE("a built-in protocol, printed with its parts in place, gives the same tables") {
  for (const gen::Named& name : gen::protocols()) {
    const gen::ProtocolFile protocol(name.name);
    const std::string& printed = protocol.parsed->self_contained;
    CHECK(printed.find("include ") == std::string::npos);
    for (const gen::System& system : variants_of(protocol)) {
      CHECK(rows_text(with_file(printed, system)) == rows_text(system));
    }
  }
}

TEST_CASE("each example has complete tables for every system") {
  for (const char* name : {"readers-win", "msi", "migratory"}) {
    for (const gen::System& system : variants_of(example(name).protocol)) {
      CHECK_NOTHROW(gen::protocol_of(system));
    }
  }
}

TEST_CASE("codes and widths follow from the states, and events from the actions") {
  const gen::Protocol& msi = gen::protocol_of(example("msi"));
  CHECK(state_codes(msi.l1) == "I=0 S=1 M=2 MI_A=4 ");
  CHECK(std::ranges::count(msi.l1.domain().events, gen::l1::GrantE) == 0);

  gen::System wide = example("migratory");
  const gen::Protocol& migratory = gen::protocol_of(wide);
  CHECK(state_codes(migratory.l1) == "I=0 S=1 E=2 M=3 MC=4 MD=5 MI_A=8 ");
  CHECK(migratory.l1.domain().state("MD").dirty);
  CHECK(gen::state_encoding(migratory.l1).width == 4);
  wide.cores = 30;
  CHECK(gen::AddressMap(wide).entry_words() == 2);
  CHECK(gen::AddressMap({.cores = 30}).entry_words() == 1);
}

TEST_CASE("a changed row keeps its other clauses in each system, and has the user's line") {
  const std::string text =
      "include write-back\ncache\nchange yield_dirty:\n\tthen snoop_rsp.Ack, line.Supply";
  const gen::Row& row = gen::protocol_of(with_file(text, {.policy = {"karma"}})).row("yield_dirty");
  CHECK(row.then == std::vector{gen::l1::snoop_rsp::Ack, gen::l1::line::Supply});
  CHECK((row.tests(gen::l1::holder_wins) && row.next->name == "I" && row.why.empty()));
  CHECK(row.place.text() == "p:3");
  CHECK(rows_text(with_file(text, {.tm = false})) == rows_text({.tm = false}));
}

std::string objection(const std::string& text, const gen::System& system = {}) {
  try {
    gen::protocol_of(with_file(text, system));
    return "accepted";
  } catch (const std::invalid_argument& error) {
    return error.what();
  }
}

/// Each case is a file from its third line on, and how the message starts.
void check_objections(const std::string& table,
                      std::initializer_list<std::array<const char*, 2>> cases) {
  for (const auto& one : cases) {
    const std::string message = objection("include write-back\n" + table + "\n" + one[0]);
    CHECK_MESSAGE(message.starts_with(one[1]), message);
  }
}

// clang-format off
TEST_CASE("a gap or an overlap is refused with its line and its case") {
  check_objections("cache", {
    {"remove yield_dirty\nchange drop_dirty: next I",
     "p:3: table l1: no row for Inval in M, !written, read, !overflowed"},
    {"narrow load_miss: when in_tx", "p:3: table l1: no row for Load in I, can_miss, !in_tx"},
    {"\nstate O dirty \"owned\"", "p:4: table l1: no row for Load in O"},
    {"widen load_hit: in MI_A", "p:3: table l1: rows load_hit (protocols/parts/mesi.protocol:"},
    {"mine: in M on Undo when read", "p:3: table l1: rows undo_in_cache (protocols/write-back"},
    {"remove E", "p:3: row fill_exclusive (protocols/parts/mesi.protocol:"},
  });
  check_objections("directory", {
    {"change first_reader: then response.GrantT", "p:3: table l1: no row for GrantT in I"}});
  CHECK(objection("include write-back\ncache\nremove load_waits_for_put", {.tm = false}) ==
        "p:3: table l1: no row for Load in MI_A (if !tm)");
}

TEST_CASE("an unknown word is refused with a near one, even where it does not apply") {
  check_objections("cache", {
    {"if icache\nchange yield_dirty:\n on Invall\nend", "p:5: unknown event Invall; did you mean Inval?"},
    {"change yield_drity: next I", "p:3: unknown row yield_drity; did you mean yield_dirty?"},
    {"change first_reader: next I", "p:3: unknown row first_reader; the cache has none"},
    {"change yield_dirty: in m", "p:3: unknown state m; did you mean M?"},
    {"change yield_dirty: when !writen", "p:3: unknown predicate !writen; did you mean written?"},
    {"change yield_dirty: then Supply", "p:3: unknown action Supply; did you mean line.Supply?"},
    {"change yield_dirty: then line.Suply", "p:3: unknown action line.Suply; did you mean line.Supply?"},
    {"change yield_dirty: nxt I", "p:3: unknown word nxt; did you mean next?"},
    {"chnage yield_dirty: next I", "p:3: unknown statement chnage; did you mean change?"},
    {"if nested\nend", "p:3: unknown condition nested; allowed: tm, "},
    {"include writeback", "p:3: unknown built-in protocol or part writeback; did you mean write-back?"},
    {"policy karmaa", "p:3: unknown policy karmaa; did you mean karma?"},
  });
}

TEST_CASE("bad syntax is refused with its line") {
  CHECK(objection("").starts_with("p:1: the file has no line `write-policy`"));
  check_objections("", {{"remove E", "p:3: a line `cache` or `directory` must"}});
  check_objections("cache", {
    {"if tm", "p:3: this if has no end"},
    {"end", "p:3: this end has no if"},
    {"mine in M on Load", "p:3: a colon must follow the row's name"},
    {"mine: in M", "p:3: row mine needs `in STATES` and `on EVENTS`"},
    {"yield_dirty: in M on Inval", "p:3: row yield_dirty is already defined, at protocols/parts/eager"},
    {"change yield_dirty: stall next I", "p:3: a row either acts, or stalls"},
    {"change yield_dirty: in !S", "p:3: nothing comes before !S"},
    {"change yield_dirty: then line.Supply line.Put", "p:3: table l1: row yield_dirty uses a resource twice"},
    {"narrow yield_dirty: in M", "p:3: narrow takes"},
    {"change undo_shared: impossible \"100% sure\"", "p:3: a text cannot have"},
    {"state W like E \"x\"", "p:3: W cannot name a state"},
  });
}

TEST_CASE("what the RTL cannot do is refused") {
  check_objections("cache", {
    {"write-policy write-through", "p:3: write-policy write-through and versioning memory go"},
    {"versioning speculative-buffer", "p:3: versioning speculative-buffer has no policy module"},
    {"change log_line: then line.Move", "p:3: row log_line has line.Move, which needs versioning transactional-cache"},
    {"state X transient, tag E, like MI_A \"x\"", "p:3: the cache never presents X"},
    {"state X transient, tag I, like MI_A \"x\"", "p:3: the cache cannot tell X from MI_A"},
    {"change evict_clean: then line.Put next MI_A", "p:3: row evict_clean writes S back, so that state must be dirty"},
  });
  check_objections("directory", {
    {"change another_reader: next SM_R", "p:3: row another_reader ends its command in SM_R"},
    {"change another_reader: stall", "p:3: row another_reader stalls"},
    {"change copies_dropped: then sharers.Only memory.Write response.GrantM", "p:3: row copies_dropped writes its command's data after snoop responses"},
  });
  CHECK(objection("include mesi\nwrite-policy write-back\nversioning undo-log\npolicy passive",
                  {.tm = false}) == "accepted");
}
// clang-format on

}  // namespace
}  // namespace atomesh::test
