// A travel agency with SIZE sessions, each of which is one transaction. Most compare several offers
// of each kind, and book the cheapest. Some cancel all of a customer's bookings, or change prices.
#include "program.h"

enum { KINDS = 3, QUERIES = 4, SEATS = 6, SESSIONS_FOR_AN_OFFER = 8, LEAST_OFFERS = 32 };

/// A node of a search tree.
struct offer {
  uint32_t key;
  struct offer* children[2];
  unsigned price, free, booked;
};

struct booking {
  struct offer* offer;
  unsigned price;
  struct booking* next;
};

struct customer {
  struct booking* bookings;
  unsigned bill;
};

static struct {
  unsigned sessions CACHE_ALIGNED, offers;
  struct offer* catalogs[KINDS];
  struct customer* customers;
} agency;

/// The bookings that each thread has made, less those that it has cancelled.
static struct tally { int bookings CACHE_ALIGNED; } * tallies;

static struct offer** place_of(unsigned kind, unsigned number) {
  const uint32_t key = scrambled(number);
  struct offer** place = &agency.catalogs[kind];
  for (struct offer* offer; (offer = TM_READ(*place)) != NULL && TM_READ(offer->key) != key;) {
    place = &offer->children[TM_READ(offer->key) < key];
  }
  return place;
}

static struct offer* any_offer(unsigned kind, uint32_t* seed) {
  struct offer** const place = place_of(kind, (*seed = scrambled(*seed + 1)) % agency.offers);
  return TM_READ(*place);
}

static int book(struct customer* customer, uint32_t seed) {
  int booked = 0;
  for (unsigned kind = 0; kind < KINDS; ++kind) {
    struct offer* best = NULL;
    for (unsigned query = 0; query < QUERIES; ++query) {
      struct offer* const offer = any_offer(kind, &seed);
      if (TM_READ(offer->free) == 0) continue;
      if (best == NULL || TM_READ(offer->price) < TM_READ(best->price)) best = offer;
    }
    if (best == NULL) continue;
    struct booking* const booking = malloc(sizeof *booking);
    *booking = (struct booking){best, TM_READ(best->price), TM_READ(customer->bookings)};
    TM_WRITE(customer->bookings, booking);
    TM_ADD(customer->bill, booking->price);
    TM_ADD(best->free, -1U);
    TM_ADD(best->booked, 1);
    ++booked;
  }
  return booked;
}

static int cancel(struct customer* customer) {
  int cancelled = 0;
  for (struct booking* booking; (booking = TM_READ(customer->bookings)) != NULL; ++cancelled) {
    struct offer* const offer = TM_READ(booking->offer);
    TM_ADD(offer->free, 1);
    TM_ADD(offer->booked, -1U);
    TM_ADD(customer->bill, -TM_READ(booking->price));
    TM_WRITE(customer->bookings, TM_READ(booking->next));
    free(booking);
  }
  return cancelled;
}

static void change_prices(uint32_t seed) {
  for (unsigned query = 0; query < QUERIES; ++query) {
    struct offer* const offer = any_offer(query % KINDS, &seed);
    TM_WRITE(offer->price, 50 + seed % 400);
  }
}

static __attribute__((noinline)) int serve(uint32_t seed) {
  struct customer* const customer = &agency.customers[seed / 10 % agency.offers];
  if (seed % 10 > 2) return book(customer, seed);
  if (seed % 10 > 0) return -cancel(customer);
  change_prices(seed);
  return 0;
}

static int session(unsigned number) {
  begin_transaction();
  const int booked = serve(scrambled(number));
  end_transaction();
  return booked;
}

static void work(unsigned thread) {
  for (unsigned at = share(agency.sessions, thread); at < share(agency.sessions, thread + 1);
       ++at) {
    tallies[thread].bookings += session(at);
  }
}

/// Takes each booking off its offer, so that none should be left.
static void check_books(void) {
  int bookings = 0;
  for (unsigned thread = 0; thread < atomesh_cores(); ++thread)
    bookings += tallies[thread].bookings;
  CHECK(bookings > 0 || agency.sessions < 10);
  for (struct customer* customer = agency.customers; customer < agency.customers + agency.offers;
       ++customer) {
    bookings -= cancel(customer);
    CHECK(customer->bill == 0);
  }
  CHECK(bookings == 0);
  for (unsigned at = 0; at < KINDS * agency.offers; ++at) {
    const struct offer* const offer = *place_of(at % KINDS, at / KINDS);
    CHECK(offer->free == SEATS && offer->booked == 0);
  }
}

int main(int argc, char** argv) {
  agency.sessions = size_from(argc, argv, 192, 32768);
  agency.offers = LEAST_OFFERS + agency.sessions / SESSIONS_FOR_AN_OFFER;
  agency.customers = zeros(agency.offers, sizeof *agency.customers);
  tallies = zeros(atomesh_cores(), sizeof *tallies);
  for (unsigned at = 0; at < KINDS * agency.offers; ++at) {
    struct offer* const offer = *place_of(at % KINDS, at / KINDS) = malloc(sizeof *offer);
    *offer = (struct offer){
        .key = scrambled(at / KINDS), .price = 50 + scrambled(at) % 400, .free = SEATS};
  }
  on_each_core(work);
  check_books();
  printf("after %u sessions, every seat and every bill is accounted for\n", agency.sessions);
}
