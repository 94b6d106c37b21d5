// Four rounds of k-means on SIZE points. A transaction adds each point to its nearest cluster. The
// coordinates are whole numbers, so the sums are exact in any order.
#include "program.h"

enum { DIMENSIONS = 4, CLUSTERS = 12, ROUNDS = 4, SPREAD = 400 };

struct point {
  double at[DIMENSIONS];
};

struct sum {
  struct point total CACHE_ALIGNED;
  unsigned members;
};

static struct {
  unsigned count CACHE_ALIGNED;
  struct point* points;
} input;

static struct point centres[CLUSTERS] CACHE_ALIGNED;
static struct sum sums[CLUSTERS];

static unsigned nearest(const struct point* point, const struct point* among) {
  unsigned best = 0;
  double least = 0;
  for (unsigned cluster = 0; cluster < CLUSTERS; ++cluster) {
    double distance = 0;
    for (unsigned axis = 0; axis < DIMENSIONS; ++axis) {
      const double step = point->at[axis] - among[cluster].at[axis];
      distance += step * step;
    }
    if (cluster > 0 && distance >= least) continue;
    least = distance;
    best = cluster;
  }
  return best;
}

static void add(struct sum* sum, const struct point* point) {
  for (unsigned axis = 0; axis < DIMENSIONS; ++axis) TM_ADD(sum->total.at[axis], point->at[axis]);
  TM_ADD(sum->members, 1);
}

static void add_atomically(struct sum* sum, const struct point* point) {
  begin_transaction();
  add(sum, point);
  end_transaction();
}

static void move(struct point* to) {
  for (struct sum* sum = sums; sum < sums + CLUSTERS; ++sum, ++to) {
    for (unsigned axis = 0; axis < DIMENSIONS && sum->members > 0; ++axis) {
      to->at[axis] = sum->total.at[axis] / sum->members;
    }
    *sum = (struct sum){0};
  }
}

static void work(unsigned thread) {
  const struct point* const first = input.points + share(input.count, thread);
  const struct point* const last = input.points + share(input.count, thread + 1);
  for (unsigned round = 0; round < ROUNDS; ++round) {
    for (const struct point* point = first; point != last; ++point) {
      add_atomically(&sums[nearest(point, centres)], point);
    }
    if (wait_for_all()) move(centres);
    wait_for_all();
  }
}

int main(int argc, char** argv) {
  input.count = size_from(argc, argv, 192, 1 << 15);
  input.points = zeros(input.count, sizeof *input.points);
  for (unsigned at = 0; at < input.count * DIMENSIONS; ++at) {
    const unsigned home = scrambled(at / DIMENSIONS) % CLUSTERS * DIMENSIONS + at % DIMENSIONS;
    input.points[at / DIMENSIONS].at[at % DIMENSIONS] =
        scrambled(home) % 1000 + scrambled(~at) % SPREAD;
  }
  struct point expected[CLUSTERS];
  for (unsigned at = 0; at < CLUSTERS; ++at)
    centres[at] = expected[at] = input.points[at % input.count];
  on_each_core(work);

  for (unsigned round = 0; round < ROUNDS; ++round) {
    for (const struct point* point = input.points; point < input.points + input.count; ++point) {
      add(&sums[nearest(point, expected)], point);
    }
    move(expected);
  }
  CHECK(memcmp(centres, expected, sizeof centres) == 0);
  printf("one thread finds the same %d centres; the first starts with %.3f\n", CLUSTERS,
         centres[0].at[0]);
}
