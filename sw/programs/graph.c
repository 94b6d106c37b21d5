// Builds a graph's adjacency lists from a list of SIZE edges. One transaction counts an edge, and
// once the lists are laid out, another puts it in its place.
#include "program.h"

enum { EDGES_OF_A_VERTEX = 2 };

struct edge {
  unsigned from, to;
};

static struct {
  unsigned edge_count CACHE_ALIGNED, vertex_count;
  struct edge* edges;
  unsigned* degrees;
  unsigned* ends;  // Of each vertex's list in `neighbours`, as far as it is filled.
  unsigned* neighbours;
  unsigned* sums;  // Of the degrees, for each thread's vertices.
} graph;

static void count(const struct edge* edge) {
  unsigned* const degree = &graph.degrees[edge->from];
  begin_transaction();
  TM_ADD(*degree, 1);
  end_transaction();
}

static void place(const struct edge* edge) {
  unsigned* const end = &graph.ends[edge->from];
  unsigned* const neighbours = graph.neighbours;
  const unsigned to = edge->to;
  begin_transaction();
  const unsigned at = TM_READ(*end);
  TM_WRITE(neighbours[at], to);
  TM_WRITE(*end, at + 1);
  end_transaction();
}

static void lay_out(unsigned thread) {
  const unsigned first = share(graph.vertex_count, thread);
  const unsigned last = share(graph.vertex_count, thread + 1);
  unsigned sum = 0;
  for (unsigned vertex = first; vertex < last; ++vertex) sum += graph.degrees[vertex];
  graph.sums[thread] = sum;
  wait_for_all();
  unsigned start = 0;
  for (unsigned earlier = 0; earlier < thread; ++earlier) start += graph.sums[earlier];
  for (unsigned vertex = first; vertex < last; start += graph.degrees[vertex++])
    graph.ends[vertex] = start;
}

static void work(unsigned thread) {
  const struct edge* const first = graph.edges + share(graph.edge_count, thread);
  const struct edge* const last = graph.edges + share(graph.edge_count, thread + 1);
  for (const struct edge* edge = first; edge != last; ++edge) count(edge);
  wait_for_all();
  lay_out(thread);
  wait_for_all();
  for (const struct edge* edge = first; edge != last; ++edge) place(edge);
}

/// Finds each edge in its list, and removes it.
static void check_lists(void) {
  unsigned end = 0;
  for (unsigned vertex = 0; vertex < graph.vertex_count; ++vertex) {
    CHECK(graph.ends[vertex] == (end += graph.degrees[vertex]));
  }
  CHECK(end == graph.edge_count);
  for (const struct edge* edge = graph.edges; edge != graph.edges + graph.edge_count; ++edge) {
    unsigned at = graph.ends[edge->from] - graph.degrees[edge->from];
    while (at < graph.ends[edge->from] && graph.neighbours[at] != edge->to) ++at;
    CHECK(at < graph.ends[edge->from]);
    graph.neighbours[at] = graph.vertex_count;
  }
}

int main(int argc, char** argv) {
  graph.edge_count = size_from(argc, argv, 1024, 1 << 19);
  graph.vertex_count = graph.edge_count / EDGES_OF_A_VERTEX + 1;
  graph.edges = zeros(graph.edge_count, sizeof *graph.edges);
  graph.neighbours = zeros(graph.edge_count, sizeof(unsigned));
  graph.degrees = zeros(graph.vertex_count, sizeof(unsigned));
  graph.ends = zeros(graph.vertex_count, sizeof(unsigned));
  graph.sums = zeros(atomesh_cores(), sizeof(unsigned));
  for (unsigned at = 0; at < graph.edge_count; ++at) {
    graph.edges[at] = (struct edge){scrambled(2 * at) % graph.vertex_count,
                                    scrambled(2 * at + 1) % graph.vertex_count};
  }
  on_each_core(work);
  check_lists();
  printf("each of %u edges is in the list of its vertex\n", graph.edge_count);
}
