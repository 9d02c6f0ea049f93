#include "fuzz/mutation.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <limits>
#include <random>
#include <string_view>

namespace tenon::test {
namespace {

constexpr auto kNone = std::string::npos;
constexpr auto kTexts =
    std::to_array<std::string_view>({"0", "1", "-1", "2", "3", "0.5", "1e-7", "1e9", "1e30", "-1e308", "1e-320",
                                     "1e999", "nan", "65536", "99999999", "2147483647", "-2147483648", "4294967295"});
constexpr auto kReals =
    std::to_array<double>({0, 1, -1, 0.5, 1e-7, 1e9, 1e30, -1e308, 1e-320, std::numeric_limits<double>::infinity(),
                           std::numeric_limits<double>::quiet_NaN()});
constexpr auto kCounts = std::to_array<std::uint32_t>({0, 1, 2, 3, 255, 65536, 0x7FFFFFFF, 0x80000000, 0xFFFFFFFF});

class Mutator {
 public:
  Mutator(std::string& bytes, std::uint32_t seed) : bytes_(bytes), dice_(seed) {}

  void change() {
    const bool is_text = bytes_.find('\0') == kNone;
    switch (below(8)) {
      case 0:
        bytes_[place()] = static_cast<char>(below(256));
        return;
      case 1:
        return is_text ? change_line() : put(place(), one_of(kCounts), below(2) == 0);
      case 2:
      case 3:
        return is_text ? change_number(one_of(kTexts)) : put(place(), one_of(kCounts), below(2) == 0);
      case 4:
      case 5:
        return is_text ? change_number(std::string(some_number())) : change_real(static_cast<float>(one_of(kReals)));
      default:
        return is_text ? change_number(one_of(kTexts)) : change_real(one_of(kReals));
    }
  }

 private:
  std::size_t below(std::size_t count) { return dice_() % count; }
  std::size_t place() { return below(bytes_.size()); }
  template <class T, std::size_t kSize>
  T one_of(const std::array<T, kSize>& choices) {
    return choices[below(kSize)];
  }

  /// A view into the bytes; empty if no number follows the place that was drawn.
  std::string_view some_number() {
    constexpr const char* kInNumbers = "0123456789.-+eE";
    const std::string_view text = bytes_;
    const std::size_t digit = text.find_first_of("0123456789", place());
    if (digit == kNone) return {};
    const std::size_t start = text.find_last_not_of(kInNumbers, digit) + 1;
    return text.substr(start, text.find_first_not_of(kInNumbers, digit) - start);
  }

  /// Blanks before the number, or else the next run of them, give or take room, so that columns stay in place.
  void change_number(std::string_view other) {
    const std::string_view number = some_number();
    if (number.empty()) return;
    const std::size_t start = number.data() - bytes_.data(), size = number.size();
    const std::size_t growth = std::max(other.size(), size) - size;
    bytes_.replace(start, size, other);
    const std::string room(growth + 2, ' ');
    const bool before = start >= room.size() && bytes_.compare(start - room.size(), room.size(), room) == 0;
    const std::size_t blanks = before ? start - room.size() : bytes_.find(room, start);
    if (blanks >= bytes_.find('\n', start)) return;
    bytes_.replace(blanks, growth, size + growth - other.size(), ' ');
  }

  void change_line() {
    const std::size_t start = bytes_.rfind('\n', place()) + 1;
    const std::size_t size = std::min(bytes_.find('\n', start), bytes_.size()) + 1 - start;
    if (below(2) == 0) {
      bytes_.erase(start, size);
    } else {
      bytes_.insert(start, bytes_.substr(start, size));
    }
  }

  /// Numbers of everyday size have one of four first bytes, which shows where one lies.
  template <class Real>
  void change_real(Real value) {
    const std::size_t first = bytes_.find_first_of("\x3f\x40\xbf\xc0", place());
    const bool big_endian = below(2) == 0;
    if (first != kNone) put(big_endian ? first : first + 1 - sizeof value, value, big_endian);
  }

  template <class T>
  void put(std::size_t at, T value, bool big_endian) {
    if (at > bytes_.size() || bytes_.size() - at < sizeof value) return;
    std::memcpy(&bytes_[at], &value, sizeof value);
    if (big_endian) std::reverse(&bytes_[at], &bytes_[at] + sizeof value);
  }

  std::string& bytes_;
  std::mt19937 dice_;
};

}  // namespace

std::string mutated(std::string bytes, std::uint32_t seed) {
  if (!bytes.empty()) Mutator(bytes, seed).change();
  return bytes;
}

}  // namespace tenon::test
