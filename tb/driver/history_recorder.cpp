#include "tb/driver/history_recorder.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

namespace atomesh::tb {
namespace {

/// The port shows what was read. What was written follows from that and the request.
void fill_in_values(Row& row, const Request& request, Value read) {
  const Value mask = request.size >= 8 ? ~Value{0} : (Value{1} << 8 * request.size) - 1;
  const Value operand = request.value & mask;
  if (request.op != Op::Store && request.op != Op::StoreConditional) row.read = read;
  switch (request.op) {
    case Op::Store:
    case Op::Swap: row.written = operand; break;
    case Op::Ldstub: row.written = 0xff; break;
    case Op::FetchAdd: row.written = (read + operand) & mask; break;
    case Op::Cas:
      if (read == request.expected) row.written = operand;
      break;
    case Op::StoreConditional:
      if (read == 0) row.written = operand;
      break;
    default: break;
  }
}

}  // namespace

HistoryRecorder::HistoryRecorder(const Platform& platform, HistorySink* history,
                                 HistorySink* checker)
    : line_bytes_(static_cast<std::uint8_t>(platform.line_bytes)),
      history_(history),
      checker_(checker),
      buffered_(platform.cores) {}

template <typename Call>
void HistoryRecorder::for_each_sink(const Call& call) {
  if (history_ && !history_has_ended_) call(*history_);
  if (HistorySink* checker = std::exchange(checker_, nullptr)) {
    call(*checker);
    checker_ = checker;
  }
}

void HistoryRecorder::initial(Address address, Word value) {
  ++rows_in_history_;
  for_each_sink([&](HistorySink& sink) { sink.initial(address, value); });
}

void HistoryRecorder::request_performed(CoreId core, Cycle now) {
  unanswered_.push_back({.core = core, .cycle = now});
}

void HistoryRecorder::store_performed(CoreId core, Cycle now) {
  queue_.perform(buffered_[core].front(), now);
  buffered_[core].pop_front();
}

Row HistoryRecorder::answered(CoreId core, const CoreState& state, Cycle now) {
  const Request& request = state.request;
  Row row{.core = core,
          .issued = state.issued,
          .answered = now,
          .op = request.op,
          .depth = state.response.depth,
          .status = state.response.status};

  const auto effect = std::find_if(unanswered_.rbegin(), unanswered_.rend(),
                                   [&](const Effect& other) { return other.core == core; });
  if (effect != unanswered_.rend()) {
    row.performed = effect->cycle;
    unanswered_.erase(std::next(effect).base());
  }
  if (accesses_memory(request.op)) {
    row.address = request.address;
    row.size = request.size;
    row.uncached = request.uncached;
    if (row.status == Status::Ok) fill_in_values(row, request, state.response.value);
  } else if (request.op == Op::Release) {
    row.address = request.address - request.address % line_bytes_;
    row.size = line_bytes_;
  }

  const bool pending = is_buffered(row);
  const Cycle horizon = unanswered_.empty() ? now : unanswered_.front().cycle;
  const RowQueue::Ticket ticket = queue_.push({.row = row, .horizon = horizon, .pending = pending});
  if (pending) buffered_[core].push_back(ticket);
  return row;
}

void HistoryRecorder::pass_to_sinks(bool pending_too) {
  while (const RowQueue::Entry* entry = queue_.front()) {
    if (entry->pending && !pending_too) return;
    queue_.pop();
    if (!history_has_ended_) ++rows_in_history_;
    const bool advances = entry->horizon > settled_;
    if (advances) settled_ = entry->horizon;
    for_each_sink([&](HistorySink& sink) {
      sink.add(entry->row);
      if (advances) sink.settled(settled_);
    });
  }
}

void HistoryRecorder::end_history(Cycle now) {
  settled_ = now + 1;
  for_each_sink([&](HistorySink& sink) { sink.settled(settled_); });
  history_has_ended_ = true;
}

std::uint64_t HistoryRecorder::resume_history() {
  history_has_ended_ = false;
  return rows_in_history_;
}

}  // namespace atomesh::tb
