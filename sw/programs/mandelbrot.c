// The Mandelbrot set. One transaction hands out a row, and another adds up its iterations.
// SIZE is the image's height; its width is half as much again, and each pixel gets 15 x SIZE
// iterations.
#include "program.h"

static struct {
  unsigned width CACHE_ALIGNED, height, limit;
  unsigned* pixels;
} image;

static unsigned next_row CACHE_ALIGNED;
static struct {
  unsigned long long iterations CACHE_ALIGNED;
  unsigned inside;
} totals;

static double real_of(unsigned column) { return -2.0 + 3.0 * column / image.width; }

/// Rows that mirror each other get exactly opposite values.
static double imaginary_of(unsigned row) { return (2.0 * row + 1 - image.height) / image.height; }

static unsigned escape_time(double real, double imaginary) {
  double x = 0;
  double y = 0;
  unsigned count = 0;
  for (const unsigned limit = image.limit; count < limit && x * x + y * y <= 4; ++count) {
    const double next = x * x - y * y + real;
    y = 2 * x * y + imaginary;
    x = next;
  }
  return count;
}

static unsigned take_row(void) {
  begin_transaction();
  const unsigned row = TM_READ(next_row);
  TM_WRITE(next_row, row + 1);
  end_transaction();
  return row;
}

static void add_row(unsigned iterations, unsigned inside) {
  begin_transaction();
  TM_ADD(totals.iterations, iterations);
  TM_ADD(totals.inside, inside);
  end_transaction();
}

static void draw(unsigned thread) {
  (void)thread;
  for (unsigned row; (row = take_row()) < image.height;) {
    unsigned iterations = 0;
    unsigned inside = 0;
    for (unsigned column = 0; column < image.width; ++column) {
      const unsigned count = escape_time(real_of(column), imaginary_of(row));
      image.pixels[row * image.width + column] = count;
      iterations += count;
      inside += count == image.limit;
    }
    add_row(iterations, inside);
  }
}

/// The main cardioid is known to be in the set, and points beyond radius 2 to escape at once.
static void check_pixel(unsigned row, unsigned column) {
  const unsigned count = image.pixels[row * image.width + column];
  const double x = real_of(column);
  const double y = imaginary_of(row);
  const double q = (x - 0.25) * (x - 0.25) + y * y;
  CHECK(count == image.pixels[(image.height - 1 - row) * image.width + column]);
  CHECK(count == image.limit || q * (q + x - 0.25) >= y * y / 4);
  CHECK((count == 1) == (x * x + y * y > 4));
  if (scrambled(row * image.width + column) % 64 == 0) CHECK(count == escape_time(x, y));
}

int main(int argc, char** argv) {
  image.height = size_from(argc, argv, 16, 200);
  image.width = image.height * 3 / 2;
  image.limit = 15 * image.height;
  image.pixels = zeros(image.width * image.height, sizeof *image.pixels);
  on_each_core(draw);

  unsigned long long iterations = 0;
  unsigned inside = 0;
  for (unsigned at = 0; at < image.width * image.height; ++at) {
    check_pixel(at / image.width, at % image.width);
    iterations += image.pixels[at];
    inside += image.pixels[at] == image.limit;
  }
  CHECK(totals.iterations == iterations && totals.inside == inside);
  printf("%u of %u x %u pixels are in the set, after %llu iterations\n", inside, image.width,
         image.height, iterations);
}
