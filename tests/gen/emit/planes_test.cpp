// Nothing is generated from a protocol under which the planes could wait for each other.
#include <algorithm>

#include <doctest/doctest.h>

#include "gen/config/catalog.hpp"
#include "gen/emit/generate.hpp"
#include "gen/hardware/plane_dependencies.hpp"
#include "gen/protocols/l1_symbols.hpp"

namespace atomesh::test {
namespace {

const gen::System kWriteBack{};
const gen::System kWriteThrough{.protocol = "write-through"};

template <typename Work>
std::string objection_to(const Work& work) {
  try {
    work();
    return "none";
  } catch (const std::logic_error& error) {
    return error.what();
  }
}

/// What the generator says to a protocol in which these rows are changed.
std::string with_rows(const gen::System& system, const std::vector<std::string_view>& names,
                      void (*change)(gen::Row&)) {
  gen::Hardware hardware(system);
  for (gen::Table* table : {&hardware.protocol.l1, &hardware.protocol.dir}) {
    gen::Rows rows = table->rows();
    for (gen::Row& row : rows) {
      if (std::count(names.begin(), names.end(), row.name) > 0) change(row);
      row.place = {};
    }
    *table = {table->name(), table->symbols(), table->domain(), rows};
  }
  return objection_to([&] { gen::generate_rtl(hardware); });
}

std::string with_rtl(void (*change)(gen::Messaging&)) {
  gen::Messaging rtl = gen::messaging();
  change(rtl);
  return objection_to([&] { gen::check_planes(gen::protocol_of(kWriteBack), rtl); });
}

void make_stall(gen::Row& row) {
  row = {.name = row.name, .in = row.in, .on = row.on, .when = row.when, .stall = true};
}

TEST_CASE("each protocol's planes wait without a cycle, with and without transactions") {
  for (const gen::Named& protocol : gen::protocols()) {
    for (const bool tm : {false, true}) {
      const gen::System system{.protocol = protocol.name, .tm = tm};
      CHECK_NOTHROW(gen::check_planes(gen::protocol_of(system)));
      CHECK_NOTHROW(gen::check_planes(gen::protocol_under_any_policy(system)));
    }
  }
}

TEST_CASE("a cache may not write a line back to answer an invalidation") {
  CHECK(with_rows(kWriteBack, {"drop_dirty"},
                  [](gen::Row& row) {
                    row.then = {gen::l1::snoop_rsp::Ack, gen::l1::line::Put};
                  }) ==
        "the planes could deadlock:\n"
        "  request waits for forward: the command GetS stays until the response GrantE gets "
        "through (row first_reader of table dir)\n"
        "  forward waits for request: the invalidation Full stays until the command Put gets "
        "through (row drop_dirty of table l1)");
}

TEST_CASE("an invalidation may not wait for the cache's own write-back") {
  CHECK(with_rows(kWriteBack, {"ack_from_buffer"}, make_stall) ==
        "the planes could deadlock:\n"
        "  forward waits for forward: the invalidation ReadOnly stays until some response gets "
        "through (row ack_from_buffer of table l1 stalls)");
}

TEST_CASE("a command may not wait on the port for a line's release") {
  CHECK(with_rows(kWriteThrough, {"wait"}, make_stall) ==
        "the planes could deadlock:\n"
        "  request waits for request: the command GetS stays until some command gets through (row "
        "wait of table dir stalls)");
}

TEST_CASE("a row that follows the snoop responses holds the command that began it") {
  CHECK(with_rows(kWriteThrough, {"sc_after_replies"}, make_stall)
            .ends_with("the command Conditional stays until some command gets through (row "
                       "sc_after_replies of table dir stalls)"));
}

TEST_CASE("a grant may use only the room that was there when the cache asked for it") {
  const auto ignore_room = [](gen::Row& row) {
    bool& value = row.when.literals.back().value;
    value = !value;
  };
  CHECK(with_rows(kWriteThrough, {"take", "log_waits"}, ignore_room)
            .ends_with("the response GrantT stays until the command LogWrite gets through (row "
                       "taken of table l1)"));
  CHECK(with_rows(kWriteBack, {"load_miss", "load_waits_to_miss"}, ignore_room)
            .ends_with("the response GrantS stays until the command Put gets through (row "
                       "evict_dirty of table l1)"));
}

TEST_CASE("a core's access may stall, unless a response waits with it") {
  CHECK(with_rows(kWriteThrough, {"store_sent", "load_miss", "commit_line"}, make_stall) == "none");
  CHECK(with_rows(kWriteThrough, {"store_acked"}, make_stall)
            .ends_with("(row store_acked of table l1 stalls)"));
}

TEST_CASE("snoop responses cannot share the plane of commands") {
  CHECK(
      with_rtl([](gen::Messaging& rtl) { rtl.planes.back() = gen::Plane::Request; })
          .ends_with(
              "forward waits for request: the invalidation ReadOnly stays until the snoop response "
              "Ack gets through (row ack_stale of table l1)"));
}

TEST_CASE("a module's waits count like a row's") {
  CHECK(
      with_rtl([](gen::Messaging& rtl) {
        rtl.handlers.push_back({"relay",
                                {{gen::Channel::Response, "ProbeForward"}},
                                {{gen::Channel::Command, "Probe"}}});
      }).ends_with("the response ProbeForward stays until the command Probe gets through (relay)"));
}

TEST_CASE("no protocol symbol and no message can be left out of the description") {
  CHECK(with_rtl([](gen::Messaging& rtl) { rtl.cache.effects.pop_back(); }) ==
        "messages.cpp: no effect for tx.Serial of table l1");
  CHECK(with_rtl([](gen::Messaging& rtl) { rtl.bank.triggers.pop_back(); }) ==
        "messages.cpp: no trigger for Replies of table dir");
  CHECK(with_rtl([](gen::Messaging& rtl) { rtl.handlers.pop_back(); }) ==
        "messages.cpp: nothing takes the invalidation WriteWaits");
  CHECK(with_rtl([](gen::Messaging& rtl) {
          rtl.handlers.back().needs = {{gen::Channel::SnoopResponse, "Maybe"}};
        }) == "messages.cpp: the snoop response Maybe has no code");
}

TEST_CASE("each module that is described exists") {
  const gen::Files files = gen::generate_rtl(gen::Hardware(kWriteBack));
  for (const gen::Handler& handler : gen::messaging().handlers) {
    CHECK_MESSAGE(files.contains(std::string(handler.module) + ".v"), std::string(handler.module));
  }
}

}  // namespace
}  // namespace atomesh::test
