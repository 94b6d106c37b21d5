#include "gen/hardware/messages.hpp"

#include "gen/protocols/dir_symbols.hpp"
#include "gen/protocols/l1_symbols.hpp"

namespace atomesh::gen {
namespace {

using Names = std::initializer_list<std::string_view>;

Messages on_channel(Channel channel, Names names) {
  Messages messages;
  for (const std::string_view name : names) messages.push_back({channel, name});
  return messages;
}

// With no names, each stands for any message of its channel.
Messages pktids(Names names = {""}) { return on_channel(Channel::Command, names); }
Messages answers(Names names = {""}) { return on_channel(Channel::Response, names); }
Messages ikinds(Names names = {""}) { return on_channel(Channel::Invalidation, names); }
Messages pkinds(Names names = {""}) { return on_channel(Channel::Reply, names); }

}  // namespace

// clang-format off
namespace l1 {
namespace {

// See atomesh_l1_inbox and atomesh_l1_event.
std::vector<Trigger> cache_triggers() {
  return {
    {Load}, {Undo}, {Publish}, {Lock},
    // A store that was written through is looked up again while its response waits.
    {Store, answers({"Done", "Word"}), acked},
    // A line cannot arrive before its slot is empty.
    {Replace, answers({"GrantS", "GrantE", "GrantM", "GrantT"})},
    {GrantS, answers({"GrantS"})}, {GrantE, answers({"GrantE"})},
    {GrantM, answers({"GrantM"})}, {GrantT, answers({"GrantT"})},
    {Nack, answers({"Nack", "Wait"})}, {NackOverflow, answers({"NackOverflow"})},
    {Cycle, answers({"Cycle"})}, {Retry, answers({"Retry"})}, {PutAck, answers({"Done"})},
    {Downgrade, ikinds({"ReadOnly"})}, {Inval, ikinds({"Full"})},
    {Recall, ikinds({"Recall"})}, {Locate, ikinds({"Locate"})}, {Preempt, ikinds({"Preempt"})},
  };
}

// Whatever sends a command has room for few, and is free again only when they are answered.
std::vector<Effect> cache_effects() {
  const auto asks = [](Names names) { return pktids(names) + answers(); };
  const Messages write = asks({"Store", "StoreDouble", "Swap", "Cas", "FetchAdd", "Conditional"});
  return {
    {access::Perform}, {access::Complete}, {access::Refuse}, {access::Buffer, asks({""})},
    {access::Send, write},

    {miss::GetS, asks({"GetS"}), can_miss}, {miss::GetX, asks({"GetX"}), can_miss},
    {miss::Upgrade, asks({"Upgrade"}), can_miss}, {miss::Take, asks({"Take"}), can_miss},
    {miss::Granted}, {miss::Refused}, {miss::Ended}, {miss::Vacate},

    {line::Put, asks({"Put"}), can_miss}, {line::PutSticky, asks({"PutSticky"}), can_miss},
    {line::Commit, asks({"Commit"})}, {line::Release, asks({"Release"})},
    {line::Mark, asks({"Mark"})}, {line::Move},
    {line::Log, asks({"LogWrite"}), log_ready}, {line::Restore, asks({"LogRead"})},
    {line::Supply, pkinds()}, {line::SupplyBuffered, pkinds()},

    {snoop_rsp::Ack, pkinds({"Ack"})}, {snoop_rsp::AckShared, pkinds({"AckShared"})},
    {snoop_rsp::Nack, pkinds({"Nack", "Wait"})},
    {snoop_rsp::NackOverflow, pkinds({"NackOverflow", "Wait"})},
    {snoop_rsp::Retry, pkinds({"Retry"})}, {snoop_rsp::Waiting, pkinds({"Waiting"})},

    // To doom a transaction sets a flag. Its rollback is made of other events.
    {rw_bits::Read}, {rw_bits::Written}, {rw_bits::Overflow}, {rw_bits::Clear},
    {tx::Conflict}, {tx::Overflow}, {tx::Capacity}, {tx::Cycle}, {tx::Serial},
  };
}

}  // namespace
}  // namespace l1

namespace dir {
namespace {

// A command stays on the port until it is answered or parked. The bank takes up no other while it
// serves one that was parked, so that is as much in the way.
std::vector<Trigger> bank_triggers() {
  return {
    {GetS, pktids({"GetS"})}, {GetX, pktids({"GetX"})}, {Upgrade, pktids({"Upgrade"})},
    {Put, pktids({"Put"})}, {PutSticky, pktids({"PutSticky"})},
    {LogRead, pktids({"LogRead"})}, {LogWrite, pktids({"LogWrite"})}, {Fetch, pktids({"Fetch"})},
    {Store, pktids({"Store", "StoreDouble"})}, {Atomic, pktids({"Swap", "Cas", "FetchAdd"})},
    {Conditional, pktids({"Conditional"})}, {Take, pktids({"Take"})},
    {Commit, pktids({"Commit"})}, {Release, pktids({"Release"})}, {Mark, pktids({"Mark"})},
    {Victim, pktids({"Take"})}, {Recalled, pktids({"Fetch"})}, {Unknown, pktids()},
    {.event = Replies, .resumes = true},
  };
}

// atomesh_waiters has a slot for whatever can be parked, so to park sends a notice and no more.
std::vector<Effect> bank_effects() {
  return {
    {list::Add}, {list::Only}, {list::Remove}, {memory::Read}, {memory::Write}, {memory::Modify},
    {fanout::ReadOnly, ikinds({"ReadOnly"}) + pkinds()},
    {fanout::Full, ikinds({"Full"}) + pkinds()}, {fanout::Recall, ikinds({"Recall"}) + pkinds()},
    {queue::Park, ikinds({"ReadWaits", "WriteWaits"})}, {queue::Wake},
    {response::Done, answers({"Done"})}, {response::Data, answers({"Data"})},
    {response::GrantS, answers({"GrantS"})}, {response::GrantE, answers({"GrantE"})},
    {response::GrantM, answers({"GrantM"})}, {response::GrantT, answers({"GrantT"})},
    {response::Old, answers({"Word"})}, {response::Success, answers({"Word"})},
    {response::Failure, answers({"Word"})}, {response::Cycle, answers({"Cycle"})},
    {response::Refusal, answers({"Nack", "NackOverflow", "Retry", "Wait"})},
    {response::Retry, answers({"Retry"})},
  };
}

}  // namespace
}  // namespace dir

namespace {

std::vector<Handler> handlers() {
  return {
    // One response at a time, and no command is served until the last has gone.
    {"atomesh_bank_responder", pktids(), answers()},
    // A reply with data needs the memory. No response holds that, as invalidations follow them.
    {"atomesh_bank_fanout", pkinds({"Ack", "AckShared", "Nack", "NackOverflow", "Retry", "Wait"})},
    // It counts the caches that have stopped, and leaves the bank open while it waits for more.
    {"atomesh_serial_server", pktids({"Summon", "Acquire", "Yield"}),
     ikinds({"Hold", "Preempt"}) + answers({"Done"})},
    {"atomesh_cycle_finder", pktids({"ProbeStart", "Probe"}),
     ikinds({"Locate"}) + pkinds({"Ack", "Waiting"}) + answers({"ProbeForward", "Done"})},
    {"atomesh_cycle_finder", pkinds({"Ack", "Waiting"})},
    // What it cannot answer yet goes into a queue or a window that has room for it.
    {"atomesh_commit_server", pktids({"CommitAsk", "CommitDone", "Skip", "ProbeTurn"}),
     answers({"Word", "Retry", "Done"})},
    // Its queue has room for every core.
    {"atomesh_device_port", pktids({"Device"})},

    // One reply at a time, and no row fires while a reply's line is read out.
    {"atomesh_l1_snoop_rsp", ikinds() + answers(), pkinds()},
    // These take a message at once, into a flag, a counter or room that they have kept. Any command
    // that follows is sent from there.
    {"atomesh_serial_client", ikinds({"Hold"}) + answers({"Done"})},
    {"atomesh_probe_relay", ikinds({"ReadWaits"}) + answers({"ProbeForward", "Done"})},
    {"atomesh_commit_client", answers({"Word", "Retry", "Done"})},
    {"atomesh_log_spill", answers({"Data", "Done"})},
    {"atomesh_icache", answers({"Data", "Retry"})},
    {"atomesh_l1_write_back", answers({"Done"})},
    {"atomesh_l1_device", answers({"Word"})},
    {"atomesh_l1_link", ikinds({"ReadWaits", "WriteWaits"})},
  };
}

}  // namespace
// clang-format on

const Messaging& messaging() {
  static const Messaging built{
      .planes = {Plane::Request, Plane::Forward, Plane::Forward, Plane::Reply},
      .cache = {l1::cache_triggers(), l1::cache_effects(), answers() + pktids()},
      .bank = {dir::bank_triggers(), dir::bank_effects(), pktids()},
      .handlers = handlers()};
  return built;
}

}  // namespace atomesh::gen
