// The host does the arithmetic. Its flags are slow to read, so they are read only in rare cases:
// another rounding mode, or a result near the ends of the range. NaNs never reach the host, as
// hosts differ in how they propagate them.
#include "sim/sparc/isa/fpu.hpp"

#include <bit>
#include <cfenv>
#include <cmath>
#include <functional>
#include <limits>
#include <type_traits>

#include <fmt/core.h>

namespace atomesh::sim::sparc {
namespace {

// The bits of cexc.
constexpr Word kInexact = 1;
constexpr Word kDivisionByZero = 2;
constexpr Word kUnderflow = 4;
constexpr Word kOverflow = 8;
constexpr Word kInvalid = 16;

template <typename Real>
struct Format {
  using Bits = std::conditional_t<sizeof(Real) == 4, std::uint32_t, std::uint64_t>;
  static constexpr unsigned kFractionBits = std::numeric_limits<Real>::digits - 1;
  static constexpr Bits kSign = ~(~Bits{0} >> 1);
  static constexpr Bits kQuiet = Bits{1} << (kFractionBits - 1);

  static Bits of(Real value) { return std::bit_cast<Bits>(value); }
  static Real quieted(Real nan) { return std::bit_cast<Real>(of(nan) | kQuiet); }
  static Real default_nan() { return std::bit_cast<Real>(~kSign); }
  static bool signals(Real value) { return std::isnan(value) && (of(value) & kQuiet) == 0; }

  /// So far from both ends of the range that the error of a product of two is a normal number.
  static bool is_ordinary(Real value) {
    constexpr Real kLarge = sizeof(Real) == 4 ? Real{0x1p36F} : static_cast<Real>(0x1p400);
    return std::abs(value) < kLarge && std::abs(value) > 1 / kLarge;
  }
};

class Operation {
 public:
  Operation(FloatRegisters& fpu, Word instruction) : fpu_(fpu), instruction_(instruction) {}

  void run() {
    const Word opf = bits(instruction_, 13, 5);
    if (bits(instruction_, 19, 19) == 0) {
      compute(opf);
    } else if (opf == 0x51 || opf == 0x55) {
      compare(first<float>(), second<float>(), opf == 0x55);
    } else if (opf == 0x52 || opf == 0x56) {
      compare(first<double>(), second<double>(), opf == 0x56);
    } else {
      fault_on_instruction();
    }
    if ((flags_ & bits(fpu_.fsr, 27, 23)) != 0) {
      throw Fault(
          fmt::format("a floating-point exception whose trap is enabled (cexc is {:#x})", flags_));
    }
    fpu_.fsr = (fpu_.fsr & ~Word{31}) | flags_ << 5 | flags_;
  }

 private:
  void compute(Word opf) {
    const Word source = fpu_.f[bits(instruction_, 4, 0)];
    Word& target = fpu_.f[bits(instruction_, 29, 25)];
    const auto whole = static_cast<std::int32_t>(source);
    switch (opf) {
      case 0x01: target = source; return;
      case 0x05: target = source ^ Format<float>::kSign; return;
      case 0x09: target = source & ~Format<float>::kSign; return;
      case 0x29: return write(root(second<float>()));
      case 0x2a: return write(root(second<double>()));
      case 0x41: return write(sum(first<float>(), second<float>(), false));
      case 0x42: return write(sum(first<double>(), second<double>(), false));
      case 0x45: return write(sum(first<float>(), second<float>(), true));
      case 0x46: return write(sum(first<double>(), second<double>(), true));
      case 0x49: return write(product(first<float>(), second<float>()));
      case 0x4a: return write(product(first<double>(), second<double>()));
      case 0x4d: return write(quotient(first<float>(), second<float>()));
      case 0x4e: return write(quotient(first<double>(), second<double>()));
      case 0x69: return write(product(widened(first<float>()), widened(second<float>())));
      case 0xc4: return write(narrowed(whole));
      case 0xc6: return write(narrowed(second<double>()));
      case 0xc8: return write(static_cast<double>(whole));
      case 0xc9: return write(widened(second<float>()));
      case 0xd1: target = truncated(widened(second<float>())); return;
      case 0xd2: target = truncated(second<double>()); return;
      default: fault_on_instruction();
    }
  }

  [[noreturn]] void fault_on_instruction() const {
    throw Fault(fmt::format(
        "illegal instruction {:#010x}: the floating-point unit has single and double precision, "
        "and doubles in even registers",
        instruction_));
  }

  template <typename Real>
  [[nodiscard]] Real read(unsigned index) const {
    if constexpr (sizeof(Real) == 4) {
      return std::bit_cast<Real>(fpu_.f[index]);
    } else {
      if (index % 2 != 0) fault_on_instruction();
      return std::bit_cast<Real>(fpu_.pair(index));
    }
  }
  template <typename Real>
  [[nodiscard]] Real first() const {
    return read<Real>(bits(instruction_, 18, 14));
  }
  template <typename Real>
  [[nodiscard]] Real second() const {
    return read<Real>(bits(instruction_, 4, 0));
  }

  void write(float value) { fpu_.f[bits(instruction_, 29, 25)] = Format<float>::of(value); }
  void write(double value) {
    if (bits(instruction_, 25, 25) != 0) fault_on_instruction();
    fpu_.set_pair(bits(instruction_, 29, 25), Format<double>::of(value));
  }

  [[nodiscard]] bool rounds_to_nearest() const { return bits(fpu_.fsr, 31, 30) == 0; }

  /// Whether rounding is all that can have happened to a result.
  template <typename Real>
  [[nodiscard]] bool is_plain(Real a, Real b, Real result) const {
    using F = Format<Real>;
    return rounds_to_nearest() && F::is_ordinary(a) && F::is_ordinary(b) && F::is_ordinary(result);
  }

  template <typename Real>
  Real rounded(Real result, Real error) {
    if (error != 0) flags_ |= kInexact;
    return result;
  }

  /// In the FSR's rounding mode, and with the host's flags. `volatile` keeps the order.
  template <typename Real, typename Operand, typename Function>
  Real on_host(Operand a, Operand b, Function function) {
    constexpr std::array kModes{FE_TONEAREST, FE_TOWARDZERO, FE_UPWARD, FE_DOWNWARD};
    const volatile Operand left = a;
    const volatile Operand right = b;
    std::fesetround(kModes.at(bits(fpu_.fsr, 31, 30)));
    std::feclearexcept(FE_ALL_EXCEPT);
    const volatile Real result = function(Operand{left}, Operand{right});
    const int raised = std::fetestexcept(FE_ALL_EXCEPT);
    std::fesetround(FE_TONEAREST);
    for (const auto& [host, own] : {std::pair{FE_INEXACT, kInexact},
                                    {FE_DIVBYZERO, kDivisionByZero},
                                    {FE_UNDERFLOW, kUnderflow},
                                    {FE_OVERFLOW, kOverflow},
                                    {FE_INVALID, kInvalid}}) {
      if ((raised & host) != 0) flags_ |= own;
    }
    return std::isnan(result) ? Format<Real>::default_nan() : result;
  }

  /// V8 leaves the choice between two NaNs open. As in QEMU 7, a quiet one wins, then the larger
  /// fraction, and then the positive sign.
  template <typename Real, typename Function>
  Real carefully(Real a, Real b, Function function) {
    using F = Format<Real>;
    if (!std::isnan(a) && !std::isnan(b)) return on_host<Real>(a, b, function);
    if (F::signals(a) || F::signals(b)) flags_ |= kInvalid;
    const auto rank = [](Real value) { return std::rotl(F::of(value) ^ F::kSign, 1); };
    return F::quieted(rank(a) > rank(b) ? a : b);
  }

  /// The error is found as by Knuth's TwoSum.
  template <typename Real>
  Real sum(Real a, Real b, bool subtracts) {
    const Real c = subtracts ? -b : b;
    const Real result = a + c;
    if (!rounds_to_nearest() ||
        !(std::abs(a) + std::abs(c) < std::numeric_limits<Real>::max() / 2)) {
      return subtracts ? carefully(a, b, std::minus()) : carefully(a, b, std::plus());
    }
    const Real share = result - a;
    return rounded(result, (a - (result - share)) + (c - share));
  }

  template <typename Real>
  Real product(Real a, Real b) {
    const Real result = a * b;
    if (result == 0 && (a == 0 || b == 0)) return result;
    if (!is_plain(a, b, result)) return carefully(a, b, std::multiplies());
    return rounded(result, std::fma(a, b, -result));
  }

  template <typename Real>
  Real quotient(Real a, Real b) {
    const Real result = a / b;
    if (!is_plain(a, b, result)) return carefully(a, b, std::divides());
    return rounded(result, std::fma(result, b, -a));
  }

  template <typename Real>
  Real root(Real a) {
    return carefully(a, a, [](Real value, Real) { return std::sqrt(value); });
  }

  /// A NaN keeps its sign, and the top of its fraction.
  template <typename To, typename From>
  To converted_nan(From nan) {
    if (Format<From>::signals(nan)) flags_ |= kInvalid;
    const std::uint64_t fraction = std::uint64_t{Format<From>::of(nan)}
                                   << (64 - Format<From>::kFractionBits);
    const auto top =
        static_cast<typename Format<To>::Bits>(fraction >> (64 - Format<To>::kFractionBits));
    const To infinity = std::numeric_limits<To>::infinity();
    return std::bit_cast<To>(Format<To>::of(std::signbit(nan) ? -infinity : infinity) | top |
                             Format<To>::kQuiet);
  }

  double widened(float value) { return std::isnan(value) ? converted_nan<double>(value) : value; }

  float narrowed(double value) {
    if (std::isnan(value)) return converted_nan<float>(value);
    const auto result = static_cast<float>(value);
    if (result == value) return result;
    if (rounds_to_nearest() && Format<float>::is_ordinary(result)) return rounded(result, 1.0F);
    return on_host<float>(value, value, [](double x, double) { return static_cast<float>(x); });
  }

  Word truncated(double value) {
    const double whole = std::trunc(value);
    if (whole >= -0x1p31 && whole < 0x1p31) {
      return static_cast<Word>(static_cast<std::int32_t>(rounded(whole, value - whole)));
    }
    flags_ |= kInvalid;
    return whole < 0 ? 0x80000000 : 0x7fffffff;
  }

  template <typename Real>
  void compare(Real a, Real b, bool objects_to_nan) {
    const bool unordered = std::isunordered(a, b);
    if (unordered && (objects_to_nan || Format<Real>::signals(a) || Format<Real>::signals(b))) {
      flags_ |= kInvalid;
    }
    const Word fcc = unordered ? 3 : static_cast<Word>(a < b) + 2 * static_cast<Word>(a > b);
    fpu_.fsr = (fpu_.fsr & ~(3U << 10)) | fcc << 10;
  }

  FloatRegisters& fpu_;
  Word instruction_;
  Word flags_ = 0;
};

}  // namespace

void operate(FloatRegisters& fpu, Word instruction) { Operation(fpu, instruction).run(); }

// For each of the lower eight conditions, a bit each for equal, less, greater and unordered.
bool float_holds(Word condition, Word fsr) {
  constexpr std::array<Word, 8> kTruths{0b0000, 0b1110, 0b0110, 0b1010,
                                        0b0010, 0b1100, 0b0100, 0b1000};
  return (kTruths[condition % 8] >> bits(fsr, 11, 10) & 1) != condition / 8;
}

}  // namespace atomesh::sim::sparc
