#include "tests/rig/trace_log.hpp"

#include <algorithm>
#include <stdexcept>

#include <fmt/format.h>

#include "gen/hardware/encodings.hpp"

namespace atomesh::test {
namespace {

struct Exchange {
  tb::Address line;
  std::string text;
};

bool is_command(const sim::Message& message) {
  const auto& commands = gen::encodings().pktid.values;
  return message.to_bank && std::any_of(commands.begin(), commands.end(), [&](const auto& command) {
           return command.name == message.kind;
         });
}

bool starts_broadcast(const sim::Message& message) {
  return message.cache == 0 && (message.kind == "Hold" || message.kind == "Preempt");
}

std::string text_of(const sim::Message& message) {
  // Only a snoop response may come with or without data.
  const bool supplies = message.to_bank && message.with_data && !is_command(message);
  return fmt::format("{}{} {} {}", message.kind, supplies ? "+data" : "",
                     message.to_bank ? "from" : "to", message.cache);
}

std::vector<Exchange> exchanges_of(const Trace& trace) {
  std::vector<Exchange> exchanges;
  std::map<tb::Address, std::size_t> latest;
  std::map<unsigned, std::size_t> latest_at_bank;
  trace.each<sim::Message>([&](tb::Cycle, const sim::Message& message) {
    const std::string text = text_of(message);
    if (is_command(message) || starts_broadcast(message)) {
      (message.has_line ? latest[message.line] : latest_at_bank[message.bank]) = exchanges.size();
      exchanges.push_back({message.line, text});
      return;
    }
    exchanges[message.has_line ? latest.at(message.line) : latest_at_bank.at(message.bank)].text +=
        ", " + text;
  });
  return exchanges;
}

const sim::Decision* decision_in(const sim::TraceEvent& event) {
  if (const auto* decision = std::get_if<sim::CacheDecision>(&event.what)) return decision;
  return std::get_if<sim::BankDecision>(&event.what);
}

}  // namespace

Words Trace::messages(tb::Address line) const {
  Words texts;
  for (const Exchange& exchange : exchanges_of(*this)) {
    if (exchange.line == line) texts.push_back(exchange.text);
  }
  return texts;
}

Words Trace::messages() const {
  Words texts;
  for (const auto& [line, text] : exchanges_of(*this)) {
    texts.push_back(fmt::format("{:#x}: {}", line, text));
  }
  return texts;
}

std::string Trace::messages_at(unsigned bank, tb::Cycle since) const {
  Words texts;
  each<sim::Message>([&](tb::Cycle cycle, const sim::Message& message) {
    if (message.bank == bank && cycle >= since) texts.push_back(text_of(message));
  });
  return fmt::format("{}", fmt::join(texts, ", "));
}

Cycles Trace::message_times(std::string_view kind) const {
  Cycles cycles;
  each<sim::Message>([&](tb::Cycle cycle, const sim::Message& message) {
    if (message.kind == kind) cycles.push_back(cycle);
  });
  return cycles;
}

Words Trace::rows(tb::CoreId cache, tb::Address line) const {
  Words names;
  each<sim::CacheDecision>([&](tb::Cycle, const sim::CacheDecision& decision) {
    // An empty slot holds no line, whatever its tag says.
    if (decision.event == "Replace" && decision.state == "I") return;
    if (decision.unit == cache && decision.line == line) names.emplace_back(decision.row);
  });
  return names;
}

std::size_t Trace::fired(std::string_view row) const {
  std::size_t count = 0;
  for (const sim::TraceEvent& event : events) {
    const sim::Decision* decision = decision_in(event);
    if (decision && decision->row == row) ++count;
  }
  return count;
}

tb::Cycle Trace::when(std::string_view row, tb::Address line) const {
  for (const sim::TraceEvent& event : events) {
    const sim::Decision* decision = decision_in(event);
    if (decision && decision->row == row && decision->line == line) return event.cycle;
  }
  throw std::runtime_error(fmt::format("row {} never fired for line {:#x}", row, line));
}

std::string Trace::state(tb::CoreId cache, tb::Address line) const {
  std::string text = "I";
  each<sim::CacheDecision>([&](tb::Cycle, const sim::CacheDecision& decision) {
    if (decision.unit != cache || decision.line != line) return;
    const bool present = decision.next_state != "I";
    text = fmt::format("{}{}{}{}", decision.next_state, present && decision.read ? " R" : "",
                       present && decision.written ? " W" : "", decision.overflowed ? " Ov" : "");
  });
  return text;
}

std::string Trace::entry(tb::Address line) const {
  std::string text = "I";
  each<sim::EntryStored>([&](tb::Cycle, const sim::EntryStored& stored) {
    if (stored.line != line) return;
    text = stored.state;
    if (!stored.sharers.empty()) text += fmt::format(" {}", fmt::join(stored.sharers, ","));
  });
  return text;
}

tb::Cycle Trace::entered(tb::CoreId core, tb::Phase phase) const {
  for (const PhaseChange& change : phases) {
    if (change.core == core && change.phase == phase) return change.cycle;
  }
  throw std::runtime_error(
      fmt::format("core {} never came into phase {}", core, static_cast<unsigned>(phase)));
}

Trace Trace::until(tb::Cycle cycle) const {
  Trace earlier = *this;
  const auto is_later = [&](const auto& event) { return event.cycle > cycle; };
  std::erase_if(earlier.events, is_later);
  std::erase_if(earlier.phases, is_later);
  return earlier;
}

}  // namespace atomesh::test
