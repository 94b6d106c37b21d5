#include "gen/hardware/plane_dependencies.hpp"

#include <algorithm>
#include <stdexcept>
#include <string>

#include <fmt/format.h>

#include "gen/hardware/encodings.hpp"

namespace atomesh::gen {
namespace {

template <typename T>
bool share_any(const std::vector<T>& left, const std::vector<T>& right) {
  return std::find_first_of(left.begin(), left.end(), right.begin(), right.end()) != left.end();
}

bool requires_true(const Row& row, const Predicate& predicate) {
  return std::any_of(
      row.when.literals.begin(), row.when.literals.end(),
      [&](const Guard::Literal& it) { return it.predicate == predicate && it.value; });
}

struct ChannelNames {
  Channel channel;
  std::string_view noun;
  Encoding Encodings::*codes;
};

constexpr std::array<ChannelNames, 4> kChannels{
    {{Channel::Command, "command", &Encodings::pktid},
     {Channel::Response, "response", &Encodings::response},
     {Channel::Invalidation, "invalidation", &Encodings::inval},
     {Channel::SnoopResponse, "snoop response", &Encodings::snoop_rsp}}};

std::string described(const Message& message) {
  const std::string_view kind = kChannels.at(static_cast<std::size_t>(message.channel)).noun;
  return message.name.empty() ? fmt::format("some {}", kind)
                              : fmt::format("the {} {}", kind, message.name);
}

/// Checks that every encoded message has a consumer, and that every message named has a code.
void check_messages(const Messaging& rtl) {
  Messages taken;
  Messages needed;
  for (const ControllerRtl* controller : {&rtl.cache, &rtl.bank}) {
    for (const Trigger& trigger : controller->triggers) taken = std::move(taken) + trigger.held;
    for (const Effect& effect : controller->effects) needed = std::move(needed) + effect.needs;
  }
  for (const Handler& handler : rtl.handlers) {
    taken = std::move(taken) + handler.takes;
    needed = std::move(needed) + handler.needs;
  }

  Messages unknown = taken + needed;
  for (const auto& [channel, noun, codes] : kChannels) {
    std::erase(unknown, Message{channel});
    for (const Encoding::Value& value : (encodings().*codes).values) {
      const Message message{channel, value.name};
      std::erase(unknown, message);
      if (share_any(taken, {message})) continue;
      throw std::logic_error(fmt::format("messages.cpp: nothing takes {}", described(message)));
    }
  }
  if (!unknown.empty()) {
    throw std::logic_error(fmt::format("messages.cpp: {} has no code", described(unknown.front())));
  }
}

/// A table, with the description of the RTL around it.
class Controller {
 public:
  Controller(const Table& table, const ControllerRtl& rtl) : table_(table), rtl_(rtl) {}

  [[nodiscard]] const Table& table() const { return table_; }
  [[nodiscard]] const Messages& ends_stall() const { return rtl_.ends_stall; }

  [[nodiscard]] const Effect& effect(const Action& action) const {
    for (const Effect& candidate : rtl_.effects) {
      if (candidate.action == action) return candidate;
    }
    throw std::logic_error(fmt::format("messages.cpp: no effect for {}.{} of table {}",
                                       action.resource, action.name, table_.name()));
  }

  /// The messages that may block their plane while the row fires.
  [[nodiscard]] Messages held(const Row& row, std::vector<const Row*> later = {}) const {
    if (!row.impossible.empty() || share_any(later, {&row})) return {};
    later.push_back(&row);
    Messages messages;
    for (const Event& event : row.on) {
      const Trigger& cause = trigger(event);
      if (!cause.when || requires_true(row, *cause.when))
        messages = std::move(messages) + cause.held;
      if (!cause.resumes) continue;
      for (const Row& earlier : table_.rows()) {
        if (earlier.next && share_any(row.in, {*earlier.next})) {
          messages = std::move(messages) + held(earlier, later);
        }
      }
    }
    return messages;
  }

  /// The rows that send one of the messages.
  [[nodiscard]] std::vector<const Row*> senders(const Messages& messages) const {
    std::vector<const Row*> rows;
    for (const Row& row : table_.rows()) {
      const auto sends = [&](const Action& it) { return share_any(effect(it).needs, messages); };
      if (std::any_of(row.then.begin(), row.then.end(), sends)) rows.push_back(&row);
    }
    return rows;
  }

 private:
  [[nodiscard]] const Trigger& trigger(const Event& event) const {
    for (const Trigger& candidate : rtl_.triggers) {
      if (candidate.event == event) return candidate;
    }
    throw std::logic_error(
        fmt::format("messages.cpp: no trigger for {} of table {}", event.name, table_.name()));
  }

  const Table& table_;
  const ControllerRtl& rtl_;
};

/// Whether `message` is only ever the response to commands that were sent while `room` held.
bool has_reserved_room(const Message& message, const Predicate& room, const Controller& requester,
                       const Controller& responder) {
  if (message.channel != Channel::Response) return false;
  Messages commands;
  for (const Row* row : responder.senders({message}))
    commands = std::move(commands) + responder.held(*row);
  const std::vector<const Row*> rows = requester.senders(commands);
  return std::all_of(rows.begin(), rows.end(),
                     [&](const Row* row) { return requires_true(*row, room); });
}

/// The messages that must be delivered before the row consumes `message`.
Messages needs_of(const Row& row, const Message& message, const Controller& own,
                  const Controller& other) {
  if (row.stall) return own.ends_stall();
  Messages needs;
  for (const Action& action : row.then) {
    const Effect& effect = own.effect(action);
    const bool has_room = effect.room && (requires_true(row, *effect.room) ||
                                          has_reserved_room(message, *effect.room, own, other));
    if (!has_room) needs = std::move(needs) + effect.needs;
  }
  return needs;
}

void add_waits(std::vector<Wait>& waits, const Controller& own, const Controller& other) {
  for (const Row& row : own.table().rows()) {
    for (const Message& held : own.held(row)) {
      for (const Message& needed : needs_of(row, held, own, other)) {
        waits.push_back({held, needed, own.table().name(), &row});
      }
    }
  }
}

/// Extends `path` depth first from `plane`, and returns the first cycle found, if any.
std::vector<Wait> cycle_from(Plane plane, const std::vector<Wait>& path,
                             const std::vector<Wait>& waits, const Messaging& rtl) {
  const auto starts_here = [&](const Wait& wait) {
    return rtl.plane_of(wait.held.channel) == plane;
  };
  const auto again = std::find_if(path.begin(), path.end(), starts_here);
  if (again != path.end()) return {again, path.end()};

  std::vector<Plane> tried;
  for (const Wait& wait : waits) {
    const Plane next = rtl.plane_of(wait.needed.channel);
    if (!starts_here(wait) || share_any(tried, {next})) continue;
    tried.push_back(next);
    std::vector<Wait> cycle = cycle_from(next, path + std::vector{wait}, waits, rtl);
    if (!cycle.empty()) return cycle;
  }
  return {};
}

std::string described(const Wait& wait, const Messaging& rtl) {
  const std::string place = wait.row ? fmt::format("row {} of table {}{}", wait.row->name,
                                                   wait.owner, wait.row->stall ? " stalls" : "")
                                     : std::string(wait.owner);
  return fmt::format("{}{} waits for {}: {} stays until {} gets through ({})",
                     wait.row && wait.row->place.line != 0 ? wait.row->place.text() + ": " : "",
                     name(rtl.plane_of(wait.held.channel)), name(rtl.plane_of(wait.needed.channel)),
                     described(wait.held), described(wait.needed), place);
}

}  // namespace

std::vector<Wait> waits_of(const Protocol& protocol, const Messaging& rtl) {
  check_messages(rtl);
  const Controller cache(protocol.l1, rtl.cache);
  const Controller bank(protocol.dir, rtl.bank);
  std::vector<Wait> waits;
  add_waits(waits, bank, cache);
  add_waits(waits, cache, bank);
  for (const Handler& handler : rtl.handlers) {
    for (const Message& held : handler.takes) {
      for (const Message& needed : handler.needs) waits.push_back({held, needed, handler.module});
    }
  }
  return waits;
}

void check_planes(const Protocol& protocol, const Messaging& rtl) {
  const std::vector<Wait> waits = waits_of(protocol, rtl);
  for (const Plane plane : kPlanes) {
    std::string steps;
    for (const Wait& wait : cycle_from(plane, {}, waits, rtl))
      steps += "\n  " + described(wait, rtl);
    if (!steps.empty()) throw std::invalid_argument("the planes could deadlock:" + steps);
  }
}

}  // namespace atomesh::gen
