// A controller's transition table as plain values. Each row says: in these states, on this event,
// when this guard holds, perform these actions and go to that state.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

namespace atomesh::gen {

struct State {
  std::string_view name;
  unsigned code;  ///< States of different protocols may share one.
  std::string_view meaning;
  bool operator==(const State&) const = default;
};

struct Event {
  std::string_view name;
  std::string_view meaning;
  bool operator==(const Event&) const = default;
};

/// A one-bit condition that hand-written RTL computes.
struct Predicate {
  std::string_view name;
  std::string_view meaning;
  bool operator==(const Predicate&) const = default;
};

/// An opcode for one of the controller's resources.
struct Action {
  std::string_view resource;
  std::string_view name;
  std::string_view meaning;
  bool operator==(const Action&) const = default;
};

/// A conjunction of predicates and their negations. The empty guard always holds.
struct Guard {
  struct Literal {
    Predicate predicate;
    bool value;
  };
  std::vector<Literal> literals;

  Guard() = default;
  // NOLINTNEXTLINE(google-explicit-constructor): a predicate is a guard.
  Guard(Predicate predicate, bool value = true) : literals{{predicate, value}} {}
};

inline Guard operator!(Predicate predicate) { return {predicate, false}; }

inline Guard operator&&(Guard left, const Guard& right) {
  left.literals.insert(left.literals.end(), right.literals.begin(), right.literals.end());
  return left;
}

struct Row {
  std::string_view name;
  std::vector<State> in;
  std::vector<Event> on;
  Guard when;
  std::vector<Action> then;
  std::optional<State> next;    ///< Unchanged if absent.
  bool stall = false;           ///< The event is not consumed, and is looked up again.
  std::string_view impossible;  ///< Why the row cannot match. The RTL asserts that.
};

using Rows = std::vector<Row>;

/// Concatenates lists of rows or of symbols.
template <typename T>
std::vector<T> operator+(std::vector<T> left, const std::vector<T>& right) {
  left.insert(left.end(), right.begin(), right.end());
  return left;
}

/// All the symbols that a controller's RTL implements, for any protocol. Events and actions are
/// encoded in the order of their lists.
struct ProtocolSymbols {
  std::vector<State> states;
  std::vector<Event> events;
  std::vector<Predicate> predicates;
  std::vector<Action> actions;

  /// The resources that the actions use, in order of first mention.
  [[nodiscard]] std::vector<std::string_view> resources() const;
};

/// The states and events that one protocol has.
struct Domain {
  std::vector<State> states;
  std::vector<Event> events;

  /// Throws std::out_of_range if there is none.
  [[nodiscard]] const State& state(unsigned code) const;
};

class Table {
 public:
  /// Throws std::logic_error unless exactly one row matches each state and event of the domain, for
  /// every value of the predicates.
  Table(std::string_view name, ProtocolSymbols symbols, Domain domain, Rows rows);

  [[nodiscard]] std::string_view name() const { return name_; }
  [[nodiscard]] const ProtocolSymbols& symbols() const { return symbols_; }
  [[nodiscard]] const Domain& domain() const { return domain_; }
  [[nodiscard]] const Rows& rows() const { return rows_; }

 private:
  std::string_view name_;
  ProtocolSymbols symbols_;
  Domain domain_;
  Rows rows_;
};

}  // namespace atomesh::gen
