// Applies the effects of all cores to one memory, cycle by cycle, and checks what each has read.
#pragma once

#include "tb/check/effect_queue.hpp"
#include "tb/check/journal.hpp"
#include "tb/check/ties.hpp"

namespace atomesh::tb::check {

class Replay {
 public:
  Memory& memory() { return memory_; }
  AttemptPool& attempts() { return attempts_; }

  void schedule(const Effect& effect, Cycle answered) { effect_queue_.add(effect, answered); }

  /// Applies the effects before `cycle`. All of them must have been scheduled, and all attempts
  /// that begin before `cycle` must have been started.
  void run_until(Cycle cycle) {
    while (effect_queue_.next_cycle() < cycle) run_cycle();
  }

 private:
  void run_cycle();
  void check_sc_conditions(const Effect& effect) const;
  void apply(const Effect& effect);
  void check_snapshot(const Effect& effect);
  void retire(const Effect& effect);

  [[noreturn]] void report_read(const Effect& effect, std::size_t index) const;
  [[noreturn]] void report_snapshot(const Snapshot& snapshot) const;
  void explain_word(Report& report, const Access& read) const;

  Memory memory_;
  AttemptPool attempts_;
  EffectQueue effect_queue_;
  Journal journal_;
  Ties ties_;
  Effects due_;
  Effects ordered_;
};

}  // namespace atomesh::tb::check
