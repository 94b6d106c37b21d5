// Laplace's equation on a grid of SIZE x SIZE, by ten red-black sweeps. Each thread has a band of
// rows. Barriers separate the colours, and a transaction records each sweep's largest change.
#include <math.h>

#include "program.h"

enum { SWEEPS = 10 };

static struct {
  unsigned size CACHE_ALIGNED;
  double* cells;  // With a fixed border.
} grid;

static double largest_changes[SWEEPS] CACHE_ALIGNED;

static double* new_cells(void) {
  const unsigned width = grid.size + 2;
  double* const cells = zeros(width * width, sizeof *cells);
  for (unsigned at = 0; at < width * width; ++at) cells[at] = at < width ? 100 : scrambled(at) % 16;
  return cells;
}

/// Returns the largest change.
static double relax(double* cells, unsigned first_row, unsigned end_row, unsigned colour) {
  const unsigned width = grid.size + 2;
  double largest = 0;
  for (unsigned row = first_row + 1; row <= end_row; ++row) {
    double* const end = cells + (row + 1) * width - 1;
    for (double* cell = cells + row * width + 1 + (row + colour) % 2; cell < end; cell += 2) {
      const double value = (cell[-1] + cell[1] + *(cell - width) + cell[width]) / 4;
      if (fabs(value - *cell) > largest) largest = fabs(value - *cell);
      *cell = value;
    }
  }
  return largest;
}

static void note_change(unsigned sweep, double change) {
  begin_transaction();
  if (change > TM_READ(largest_changes[sweep])) TM_WRITE(largest_changes[sweep], change);
  end_transaction();
}

static void work(unsigned thread) {
  const unsigned first = share(grid.size, thread);
  const unsigned end = share(grid.size, thread + 1);
  for (unsigned half = 0; half < 2 * SWEEPS; ++half) {
    note_change(half / 2, relax(grid.cells, first, end, half % 2));
    wait_for_all();
  }
}

int main(int argc, char** argv) {
  grid.size = size_from(argc, argv, 32, 512);
  grid.cells = new_cells();
  on_each_core(work);

  double* const expected = new_cells();
  for (unsigned sweep = 0; sweep < SWEEPS; ++sweep) {
    const double red = relax(expected, 0, grid.size, 0);
    CHECK(largest_changes[sweep] == fmax(red, relax(expected, 0, grid.size, 1)));
  }
  CHECK(memcmp(grid.cells, expected, (grid.size + 2) * (grid.size + 2) * sizeof *expected) == 0);
  printf("one thread finds the same grid; its last sweep changed a cell by %.6f\n",
         largest_changes[SWEEPS - 1]);
}
