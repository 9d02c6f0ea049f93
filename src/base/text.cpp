#include "base/text.hpp"

#include <utility>

#include "base/ledger.hpp"

namespace tenon {
namespace {

constexpr bool is_surrogate(char32_t code) { return code >= 0xD800 && code < 0xE000; }

void append_utf8(std::string& text, char32_t code) {
  constexpr unsigned kLead[] = {0, 0xC0, 0xE0, 0xF0};
  const int tail = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>(kLead[tail] | code >> (6 * tail));
  for (int i = tail - 1; i >= 0; --i) text += static_cast<char>(0x80 | (code >> (6 * i) & 0x3F));
}

}  // namespace

bool is_utf8(std::string_view bytes) {
  constexpr char32_t kLeast[] = {0, 0, 0x80, 0x800, 0x10000};
  for (std::size_t at = 0; at < bytes.size();) {
    const auto lead = static_cast<unsigned char>(bytes[at++]);
    const int size = std::countl_one(lead);
    if (size == 0) continue;
    if (size == 1 || size > 4 || at + size - 1 > bytes.size()) return false;
    char32_t code = lead & (0x7F >> size);
    for (int i = 1; i < size; ++i, ++at) {
      if ((bytes[at] & 0xC0) != 0x80) return false;
      code = code << 6 | (bytes[at] & 0x3F);
    }
    if (code < kLeast[size] || code > 0x10FFFF || is_surrogate(code)) return false;
  }
  return true;
}

std::string to_utf8(std::string_view bytes) {
  Decoded decoded = decode(bytes);
  const bool is_news = decoded.encoding != Encoding::utf8 || decoded.had_controls;
  if (Ledger* const ledger = is_news ? Ledger::current() : nullptr) ledger->enter_text(decoded);
  return std::move(decoded.text);
}

std::string utf16_to_utf8(std::string_view bytes, std::endian order) {
  const std::size_t count = bytes.size() / 2, high = order == std::endian::little ? 1 : 0;
  const auto unit = [&](std::size_t i) -> char32_t {
    return static_cast<unsigned char>(bytes[2 * i + high]) << 8 | static_cast<unsigned char>(bytes[2 * i + 1 - high]);
  };
  std::string text;
  text.reserve(count);
  for (std::size_t i = 0; i < count; ++i) {
    char32_t code = unit(i);
    if (code >> 10 == 0x36 && i + 1 < count && unit(i + 1) >> 10 == 0x37) {
      code = 0x10000 + ((code & 0x3FF) << 10 | (unit(++i) & 0x3FF));
    }
    append_utf8(text, is_surrogate(code) ? 0xFFFD : code);
  }
  return text;
}

}  // namespace tenon
