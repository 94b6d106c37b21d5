// Ways to stall the network, for staging a race.
#pragma once

#include <functional>
#include <string>

#include "sim/model/simulation.hpp"

namespace atomesh::test {

using Hold = std::function<bool(const sim::OfferedFlit&)>;

struct Window {
  tb::Cycle from = 0;
  tb::Cycle until = tb::kNever;  ///< The first cycle in which flits move again.
  unsigned spared = 0;           ///< The first so many packets in the window still pass.
};

/// Stalls what a cache asks of the banks: misses, write-backs and its log.
Hold hold_requests(tb::CoreId cache, Window window);

/// Stalls a cache's snoop responses.
Hold hold_snoop_responses(tb::CoreId cache, Window window);

/// Stalls the responses and invalidations that come to a cache.
Hold hold_arrivals(tb::CoreId cache, Window window);

/// Stalls the responses and invalidations that leave any router by one side, such as "north".
Hold hold_forward_hop(std::string side, Window window);

/// Stalls the last flit of every packet, on every link, for so many cycles.
Hold hold_tails(unsigned cycles);

}  // namespace atomesh::test
