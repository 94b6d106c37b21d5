#include "tests/rig/holds.hpp"

#include <map>
#include <utility>

namespace atomesh::test {
namespace {

template <typename Chosen>
Hold hold_links(gen::Plane plane, Window window, Chosen chosen) {
  return [=](const sim::OfferedFlit& flit) mutable {
    if (flit.link.plane != plane || !chosen(flit.link)) return false;
    if (flit.cycle < window.from || flit.cycle >= window.until) return false;
    if (window.spared == 0) return true;
    if (flit.is_tail && !flit.is_bid) --window.spared;
    return false;
  };
}

/// The caches are the first units, and each has one link in a plane.
Hold hold_link(tb::CoreId cache, gen::Plane plane, Window window) {
  return hold_links(plane, window, [cache](const gen::Link& link) {
    return link.from.unit == cache || link.to.unit == cache;
  });
}

}  // namespace

Hold hold_requests(tb::CoreId cache, Window window) {
  return hold_link(cache, gen::Plane::Request, window);
}

Hold hold_snoop_responses(tb::CoreId cache, Window window) {
  return hold_link(cache, gen::Plane::Reply, window);
}

Hold hold_arrivals(tb::CoreId cache, Window window) {
  return hold_link(cache, gen::Plane::Forward, window);
}

Hold hold_forward_hop(std::string side, Window window) {
  return hold_links(
      gen::Plane::Forward, window,
      [port = std::move(side) + "_out"](const gen::Link& link) { return link.from.port == port; });
}

Hold hold_tails(unsigned cycles) {
  return [cycles,
          offers = std::map<const gen::Link*, unsigned>()](const sim::OfferedFlit& flit) mutable {
    return flit.is_tail && !flit.is_bid && ++offers[&flit.link] % (cycles + 1) != 0;
  };
}

}  // namespace atomesh::test
