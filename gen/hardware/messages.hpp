// How the hand-written RTL handles messages: the plane of each, which of them block their plane
// while a row fires, and which an action or a unit needs. plane_dependencies.hpp combines this with
// the rows.
#pragma once

#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include "gen/hardware/hardware.hpp"

namespace atomesh::gen {

enum class Channel : std::uint8_t { Command, Response, Invalidation, SnoopResponse };

struct Message {
  Channel channel;
  std::string_view name;  ///< A name in the channel's encoding. Empty for any message.
  bool operator==(const Message&) const = default;
};

using Messages = std::vector<Message>;

/// Until a row has handled the event, one of `held` blocks the head of its plane.
struct Trigger {
  Event event;
  Messages held;                  ///< None if the event waits in a buffer of its own.
  std::optional<Predicate> when;  ///< Applies only to rows that require this predicate.
  bool resumes = false;           ///< Also holds the messages of the rows that led to its state.
};

/// The action, or the next one on its resource, cannot complete until `needs` have been delivered.
struct Effect {
  Action action;
  Messages needs;
  /// If this predicate holds, a buffer is free, and the action waits for nothing.
  std::optional<Predicate> room;
};

/// The RTL around a table. It has a trigger for each event, and an effect for each action.
struct ControllerRtl {
  std::vector<Trigger> triggers;
  std::vector<Effect> effects;
  Messages ends_stall;  ///< The messages that a stalled row may be waiting for.
};

/// A module that consumes messages without a row, or delays them before their row.
struct Handler {
  std::string_view module;
  Messages takes;
  Messages needs;  ///< Must be delivered before the module takes its next message.
};

struct Messaging {
  std::array<Plane, 4> planes;  ///< By channel.
  ControllerRtl cache;
  ControllerRtl bank;
  std::vector<Handler> handlers;

  [[nodiscard]] Plane plane_of(Channel channel) const {
    return planes.at(static_cast<std::size_t>(channel));
  }
};

/// The description of rtl_templates/, with every optional unit built.
const Messaging& messaging();

}  // namespace atomesh::gen
