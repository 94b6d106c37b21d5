// Containers, new, delete and exceptions in transactions. The argument chooses a case.
#include <cassert>
#include <cstdio>
#include <map>
#include <memory>
#include <stdexcept>
#include <string>
#include <thread>
#include <unordered_map>
#include <vector>

#include <atomesh/tm.h>

struct Transaction {
  Transaction() { begin_transaction(); }
  ~Transaction() { end_transaction(); }
};

/// Under a lock, nothing can abort.
static void abort_once() {
#ifndef ATOMESH_SYNC_LOCK
  if (transaction_tries() == 0) abort_transaction();
#endif
}

static void in_threads(void (*work)(int)) {
  std::vector<std::jthread> threads;
  for (int number = 0; number < 4; ++number) threads.emplace_back(work, number);
}

static std::map<int, std::string> names;
static std::unordered_map<int, std::shared_ptr<int>> boxes;
static std::vector<int> order;
static int destroyed;

static void containers() {
  in_threads([](int number) {
    for (int key = number; key < 40; key += 4) {
      const Transaction transaction;
      static const std::string kPrefix(20, '-');
      names[key] = kPrefix + std::to_string(key);
      boxes[key % 8] = std::make_shared<int>(key);
      order.push_back(key);
      if (key >= 20) assert(names.erase(key - 20) == 1);
      if (key % 3 == 0) abort_once();
    }
  });
  printf("%zu %zu %zu %s", names.size(), boxes.size(), order.size(), names.at(39).c_str() + 19);
}

/// An abort takes back both a delete and a new.
static void allocation() {
  static std::vector<int>* volatile kept = new std::vector<int>(5, 7);
#ifndef ATOMESH_SYNC_LOCK
  if (try_transaction() == ATOMESH_STARTED) {
    delete kept;
    kept = new std::vector<int>(5, 8);
    cancel_transaction(1);
  }
#endif
  const std::vector<int> other(5, 9);
  printf("%d %d", kept->at(4), other[0]);
}

static void exceptions() {
  in_threads([](int number) {
    try {
      const Transaction transaction;
      order.push_back(number);
      try {
        order.at(100) = 0;
      } catch (const std::out_of_range&) {
        abort_once();
        ++destroyed;
        throw;
      }
    } catch (const std::out_of_range&) {
      assert(atomesh_transaction_depth() == 0 && std::uncaught_exceptions() == 0);
    }
    assert(std::current_exception() == nullptr);
  });
  printf("%zu %d", order.size(), destroyed);
}

/// With one core, the thread runs on the stack of main(), whose handler is not the thread's.
static void uncaught() {
  try {
    std::thread([] { order.at(2) = 0; }).join();
  } catch (...) {
    printf("the wrong thread caught it");
  }
}

struct Node {
  Node* next;
  ~Node() { ++destroyed; }
};
static Node* head;

static __attribute__((noinline)) void replace_head(bool cancels) {
  __transaction_atomic {
    Node* const old = head;
    head = new Node{old->next};
    delete old;
    if (cancels) __transaction_cancel;
  }
}

static __attribute__((noinline)) void throw_out(bool cancels) {
  __transaction_atomic {
    if (cancels) __transaction_cancel;
    ++destroyed;
    throw std::runtime_error("out");
  }
}

static void gnu_tm() {
  head = new Node{nullptr};
  in_threads([](int number) {
    for (int step = 0; step < 6; ++step) replace_head(step % 3 == 0);
    __transaction_relaxed { order.push_back(number); }
  });
  try {
    throw_out(order.empty());
  } catch (const std::runtime_error& error) {
    printf("%d %zu %s %u", destroyed, order.size(), error.what(), atomesh_transaction_depth());
  }
}

static void cancel_after_catch() {
  __transaction_atomic {
    try {
      throw ++destroyed;
    } catch (...) {
      ++destroyed;
    }
    if (head == nullptr) __transaction_cancel;
  }
  printf("%d", destroyed);
}

int main(int /*argc*/, char** argv) {
  const std::map<std::string, void (*)()> cases{
      {"containers", containers}, {"allocation", allocation},
      {"exceptions", exceptions}, {"uncaught", uncaught},
      {"gnu_tm", gnu_tm},         {"cancel_after_catch", cancel_after_catch}};
  cases.at(argv[1])();
}
