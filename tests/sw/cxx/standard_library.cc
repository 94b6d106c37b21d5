// A tour of the standard library, which prints the same when the host's compiler builds it.
#include <algorithm>
#include <any>
#include <array>
#include <atomic>
#include <barrier>
#include <bitset>
#include <charconv>
#include <chrono>
#include <cmath>
#include <complex>
#include <condition_variable>
#include <cstdlib>
#include <deque>
#include <forward_list>
#include <fstream>
#include <functional>
#include <future>
#include <iomanip>
#include <iostream>
#include <latch>
#include <list>
#include <map>
#include <memory>
#include <memory_resource>
#include <mutex>
#include <numeric>
#include <optional>
#include <queue>
#include <random>
#include <ranges>
#include <regex>
#include <semaphore>
#include <set>
#include <shared_mutex>
#include <sstream>
#include <string>
#include <thread>
#include <typeinfo>
#include <unordered_map>
#include <unordered_set>
#include <variant>
#include <vector>

using namespace std::chrono_literals;

static void show(const auto&... values) { ((std::cout << values << ' '), ...) << std::endl; }

static void show_all(auto&& range) {
  for (const auto& value : range) std::cout << value << ' ';
  std::cout << '\n';
}

struct Noisy {
  explicit Noisy(std::string text) : name(std::move(text)) {}
  virtual ~Noisy() { show("end of", name); }
  std::string name;
};

struct Derived : Noisy {
  using Noisy::Noisy;
};

static void containers() {
  std::mt19937 random(7);
  std::vector<unsigned> numbers(40);
  std::ranges::generate(numbers, [&] { return random() % 100; });
  std::ranges::stable_sort(numbers, std::greater{});
  show_all(numbers | std::views::filter([](unsigned n) { return n % 2 == 1; }));
  show_all(std::set(numbers.begin(), numbers.end()));
  std::list list(numbers.begin(), numbers.end());
  list.sort();
  list.unique();
  show_all(std::forward_list(list.rbegin(), list.rend()));
  std::deque<unsigned> deque;
  for (unsigned at = 0; at < 1000; ++at) deque.push_front(at);
  std::unordered_map<std::string, int> counts;
  for (const unsigned number : numbers) ++counts[std::to_string(number / 10)];
  for (const auto& [key, count] : std::map(counts.begin(), counts.end())) show(key, count);
  const std::pmr::vector<int> pooled{1, 2, 3};
  show(std::reduce(deque.begin(), deque.end()), pooled.back(), std::bitset<12>(1234),
       std::priority_queue(numbers.begin(), numbers.end()).top(),
       std::unordered_set(numbers.begin(), numbers.end()).size());
  std::mt19937_64 wide(3);
  show(wide(), std::normal_distribution(5.0, 2.0)(random));
  show(std::bernoulli_distribution()(random));
  std::random_device device;
  show(std::uniform_int_distribution(4, 4)(device));
}

static void text() {
  std::istringstream in("12 -3.5e2 word 18446744073709551615 ff");
  int whole = 0, hex = 0;
  double real = 0;
  std::string word;
  unsigned long long large = 0;
  in >> whole >> real >> word >> large >> std::hex >> hex;
  std::ostringstream out;
  out << std::setw(6) << std::setfill('.') << whole << std::scientific << real << std::boolalpha
      << in.eof();
  show(out.str(), word + std::string(20, '!'), large, hex, std::stod("0.125"), std::stold("2.5"),
       std::to_wstring(123).size(), std::sqrt(std::complex(-4.0, 0.0)), std::hypot(3.0F, 4.0F));
  std::array<char, 32> digits{};
  std::to_chars(digits.begin(), digits.end(), 0.1);
  show(digits.data(), std::regex_replace("a1b22", std::regex("[0-9]+"), "<$&>"));

  std::ofstream("lines.txt") << "first\n" << 2.5 << '\n';
  std::ofstream("lines.txt", std::ios::app) << "third\n";
  std::ifstream file("lines.txt");
  for (std::string line; std::getline(file, line);) show(line);
  file.clear();
  show(static_cast<char>(file.seekg(2).get()), std::ifstream("absent.txt").is_open());
}

static void types() {
  const std::unique_ptr<Noisy> object = std::make_unique<Derived>("derived");
  const Noisy& base = *object;
  show(dynamic_cast<const Derived*>(&base) != nullptr, typeid(base).name());
  const std::variant<int, std::string> either = "text";
  const std::function<int(int)> add = std::bind_front(std::plus{}, 2);
  show(std::get<1>(either), std::any_cast<int>(std::any(5)), std::optional<int>().value_or(add(1)));
}

static void show_exception(const std::function<void()>& action) {
  try {
    action();
    show("nothing was thrown");
  } catch (const std::exception& error) {
    show("caught", typeid(error).name());
  } catch (int number) {
    show("caught", number);
  }
}

/// Deeper than the register windows, with values in registers that the handlers need.
static int descend(int depth, int product) {
  if (depth == 0) throw product;
  const std::optional<Noisy> guard =
      depth % 10 == 0 ? std::make_optional<Noisy>(std::to_string(depth)) : std::nullopt;
  try {
    return descend(depth - 1, product * 3 % 1001) + 1;
  } catch (int number) {
    if (depth % 7 == 0) throw number + depth + product;
    throw;
  }
}

static void exceptions() {
  show_exception([] { show(std::vector<int>(3).at(3)); });
  show_exception([] { show(std::stoi("x")); });
  show_exception([] { show(descend(30, 1)); });
  show_exception([] { show(dynamic_cast<const Derived&>(*std::make_unique<Noisy>("base")).name); });
  show_exception([] { show(operator new (~std::size_t{0} / 2)); });
  show_exception([] { std::async(std::launch::async, [] { throw std::range_error(""); }).get(); });
  show_exception([] {
    int pair[2]{};
    std::qsort(pair, 2, sizeof *pair, [](const void*, const void*) -> int { throw 9; });
  });
  std::once_flag once;
  for (int attempt = 0; attempt < 3; ++attempt) {
    const auto second_succeeds = [=] { return attempt == 0 ? throw 0 : attempt; };
    show_exception([&] {
      static const int kValue = second_succeeds();
      show("static", kValue);
    });
    show_exception([&] { std::call_once(once, [&] { show("once", second_succeeds()); }); });
  }
}

static void threads() {
  constexpr int kThreads = 6;
  std::atomic<unsigned long long> wide = 0xffffff00;
  std::atomic<int> constructions = 0;
  std::mutex mutex;
  std::shared_mutex shared;
  std::condition_variable changed;
  std::barrier barrier(kThreads);
  std::latch latch(kThreads);
  std::counting_semaphore<2> places(2);
  int turn = 0;
  int total = 0;
  auto common = std::make_shared<Noisy>("shared");
  {
    std::vector<std::jthread> pool;
    for (int number = 0; number < kThreads; ++number) {
      pool.emplace_back([&, number, common] {
        barrier.arrive_and_wait();
        static const int kFirst = (std::this_thread::sleep_for(10us), ++constructions);
        for (int step = 0; step < 30; ++step) {
          const std::shared_ptr<Noisy> copy = common;
          wide += 0x100000000 + copy->name.size();
          places.acquire();
          (std::unique_lock(shared), total += kFirst);
          places.release();
        }
        latch.count_down();
        std::unique_lock lock(mutex);
        changed.wait(lock, [&] { return turn == number; });
        show("turn", turn++);
        changed.notify_all();
      });
    }
    latch.wait();
  }
  show(wide.load(), constructions.load(), total, common.use_count());

  std::thread([] { thread_local Noisy first("first local"), second("second local"); }).join();
  std::timed_mutex timed;
  const std::lock_guard held(timed);
  const auto start = std::chrono::steady_clock::now();
  show(std::async(std::launch::async, [&] { return timed.try_lock_for(50us); }).get());
  std::unique_lock lock(mutex);
  show(changed.wait_for(lock, 50us, [] { return false; }),
       std::chrono::steady_clock::now() - start >= 100us, std::thread::hardware_concurrency() > 0);
}

int main() {
  containers();
  text();
  types();
  exceptions();
  threads();
  thread_local Noisy local("main's local");
  static Noisy last("static");
  std::atexit([] { show("atexit"); });
}
