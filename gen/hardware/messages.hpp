// What the hand-written RTL does with messages: where each travels, which of them stay in the way
// while a row fires, and which an action or a unit needs. waits.hpp joins this with the rows.
#pragma once

#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include "gen/hardware/hardware.hpp"

namespace atomesh::gen {

enum class Channel : std::uint8_t { Command, Response, Invalidation, Reply };

struct Message {
  Channel channel;
  std::string_view name;  ///< A pktid, an answer, an inval or a reply. Empty for any of them.
  bool operator==(const Message&) const = default;
};

using Messages = std::vector<Message>;

/// Until a row has dealt with the event, one of `held` is at the head of its plane.
struct Trigger {
  Event event;
  Messages held;                  ///< None if the event waits in a buffer of its own.
  std::optional<Predicate> when;  ///< Only in the rows that ask for this fact.
  bool resumes = false;           ///< It holds whatever the row did that led to its state.
};

/// The action, or the next that uses its resource, cannot be done until `needs` have got through.
struct Effect {
  Action action;
  Messages needs;
  std::optional<Predicate>
      room;  ///< If this holds, a buffer is free, and the action waits for nothing.
};

/// The RTL around a table. It has a trigger for each event, and an effect for each action.
struct Shell {
  std::vector<Trigger> triggers;
  std::vector<Effect> effects;
  Messages ends_stall;  ///< What it may take to change a state or a fact.
};

/// A module that takes messages with no row, or holds them up before their row.
struct Handler {
  std::string_view module;
  Messages takes;
  Messages needs;  ///< Before the next message of that plane is looked at.
};

struct Messaging {
  std::array<Plane, 4> planes;  ///< By channel.
  Shell cache;
  Shell bank;
  std::vector<Handler> handlers;

  [[nodiscard]] Plane plane_of(Channel channel) const {
    return planes.at(static_cast<std::size_t>(channel));
  }
};

/// That of rtl_templates/, with every optional unit built.
const Messaging& messaging();

}  // namespace atomesh::gen
