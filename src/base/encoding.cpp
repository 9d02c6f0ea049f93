#include "base/encoding.hpp"

#include <iconv.h>

#include <algorithm>
#include <cstdint>
#include <memory>
#include <optional>

#include "base/text.hpp"

namespace tenon {
namespace {

constexpr bool within(char c, unsigned low, unsigned high) {
  return static_cast<unsigned char>(c) >= low && static_cast<unsigned char>(c) <= high;
}
constexpr bool is_ascii(char c) { return within(c, 0, 0x7F); }
constexpr bool is_letter(char c) { return within(c, 'a', 'z') || within(c, 'A', 'Z'); }

// The bytes of Shift-JIS.
constexpr bool is_half_kana(char c) { return within(c, 0xA1, 0xDF); }
constexpr bool is_lead(char c) { return within(c, 0x81, 0x9F) || within(c, 0xE0, 0xFC); }
constexpr bool leads_kana_or_sign(char c) { return within(c, 0x81, 0x83); }
constexpr bool leads_common_kanji(char c) { return within(c, 0x88, 0x98); }
constexpr bool leads_private_use(char c) { return within(c, 0xF0, 0xF9); }

// The same bytes in Windows-1252.
constexpr bool is_quote_or_dash(char c) { return within(c, 0x91, 0x97); }
constexpr bool is_unassigned(char c) {
  return std::string_view("\x81\x8D\x8F\x90\x9D").find(c) != std::string_view::npos;
}

/// Half-width kana share their bytes with signs such as ° and ± and with the accented capitals.
bool spells_half_kana(std::string_view run) {
  if (!within(run[0], 0xB1, 0xDC)) return false;  // No word starts with a small kana or a mark.
  bool voiced = false;
  for (std::size_t i = 1; i < run.size(); ++i) {
    if (!within(run[i], 0xDE, 0xDF)) continue;
    const char before = run[i - 1];
    const bool takes_dakuten = before == '\xB3' || within(before, 0xB6, 0xC4);
    const bool fits = within(before, 0xCA, 0xCE) || (run[i] == '\xDE' && takes_dakuten);
    if (!fits) return false;
    voiced = true;
  }
  const bool has_sign = std::ranges::any_of(run, [](char c) { return within(c, 0xA1, 0xBF); });
  return voiced || run.size() >= (has_sign ? 3 : 4);
}

/// Characters of Shift-JIS that stand together between ASCII ones.
struct Run {
  std::string_view bytes{};
  int characters = 0;
  bool wide = false, kana = false, common_kanji = false, high_trail = false, private_use = false;
};

Run run_at(std::string_view text) {
  Run run;
  std::size_t size = 0;
  for (; size < text.size() && !is_ascii(text[size]); ++run.characters) {
    const char lead = text[size++];
    if (!is_lead(lead) || size == text.size()) continue;
    run.wide = true;
    run.kana |= leads_kana_or_sign(lead);
    run.common_kanji |= leads_common_kanji(lead);
    run.private_use |= leads_private_use(lead);
    run.high_trail |= !is_ascii(text[size++]);
  }
  run.bytes = text.substr(0, size);
  return run;
}

/// Whether no Western writer would have put these bytes between `before` and `after`. An accented letter and its
/// neighbour spell a rare kanji, which proves nothing; a quote or a dash spells a common one, but within a word.
bool is_japanese(const Run& run, char before, std::string_view after) {
  if (run.kana || std::ranges::any_of(run.bytes, is_unassigned)) return true;
  if (!run.wide) return std::ranges::all_of(run.bytes, is_half_kana) && spells_half_kana(run.bytes);
  if (!run.common_kanji) return false;
  const bool letter_follows = !after.empty() && is_letter(after[0]);
  if (run.characters > 1) return run.high_trail || !(is_letter(before) || letter_follows);
  const bool word_follows =
      letter_follows && (!run.high_trail || within(after[0], 'a', 'z') || (after.size() > 1 && is_letter(after[1])));
  return !word_follows && !is_letter(before) && !(is_quote_or_dash(run.bytes[0]) && within(before, '0', '9'));
}

bool looks_japanese(std::string_view bytes) {
  bool found = false;
  for (std::size_t at = 0; at < bytes.size();) {
    if (is_ascii(bytes[at])) {
      ++at;
      continue;
    }
    const Run run = run_at(bytes.substr(at));
    if (run.private_use) return false;
    found = found || is_japanese(run, at > 0 ? bytes[at - 1] : ' ', bytes.substr(at + run.bytes.size()));
    at += run.bytes.size();
  }
  return found;
}

/// Nothing if the bytes are not valid, or the system lacks the table.
std::optional<std::string> from_shift_jis(std::string bytes) {
  iconv_t opened = iconv_open("UTF-8", "CP932");
  if (reinterpret_cast<std::intptr_t>(opened) == -1) return std::nullopt;
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
  std::string text(3 * bytes.size(), '\0');
  char *in = bytes.data(), *out = text.data();
  std::size_t unread = bytes.size(), room = text.size();
  if (iconv(converter.get(), &in, &unread, &out, &room) == static_cast<std::size_t>(-1)) return std::nullopt;
  text.resize(text.size() - room);
  return text;
}

/// It is Latin-1 but for the bytes from 0x80 to 0x9F, of which five stay control characters.
std::string from_windows_1252(std::string_view bytes) {
  constexpr std::u16string_view kOwn = u"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
  static_assert(kOwn.size() == 32);
  std::u16string units;
  for (const unsigned char byte : bytes) units += byte >= 0x80 && byte < 0xA0 ? kOwn[byte - 0x80] : char16_t{byte};
  return utf16_to_utf8({reinterpret_cast<const char*>(units.data()), 2 * units.size()}, std::endian::native);
}

/// UTF-8 whose last character was cut by a field of fixed width, with U+FFFD for that.
std::optional<std::string> from_cut_utf8(std::string_view bytes) {
  std::size_t last = bytes.size() - 1;
  while (last > 0 && within(bytes[last], 0x80, 0xBF)) --last;
  const std::string_view whole = bytes.substr(0, last);
  const auto wanted = static_cast<std::size_t>(std::countl_one(static_cast<unsigned char>(bytes[last])));
  if (!within(bytes[last], 0xC2, 0xF4) || bytes.size() - last >= wanted) return std::nullopt;
  if (std::ranges::all_of(whole, is_ascii) || !is_utf8(whole)) return std::nullopt;
  return std::string(whole) + "\uFFFD";
}

Decoded with_controls(std::string_view bytes) {
  if (is_utf8(bytes)) return {std::string(bytes)};
  if (looks_japanese(bytes)) {
    // A cut character of Japanese in UTF-8 can pass for Shift-JIS, but seldom the other way round at this length.
    constexpr std::size_t kTelling = 7;
    if (auto text = bytes.size() >= kTelling ? from_cut_utf8(bytes) : std::nullopt) return {std::move(*text)};
    if (auto text = from_shift_jis(std::string(bytes))) return {std::move(*text), Encoding::shift_jis};
  }
  if (auto text = from_cut_utf8(bytes)) return {std::move(*text)};
  return {from_windows_1252(bytes), Encoding::windows_1252};
}

}  // namespace

Decoded decode(std::string_view bytes) {
  Decoded decoded = with_controls(bytes);
  std::string& text = decoded.text;
  std::size_t kept = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool wide_control = text[i] == '\xC2' && within(text[i + 1], 0x80, 0x9F);
    const bool control = wide_control || within(text[i], 0, 0x1F) || text[i] == '\x7F';
    text[kept++] = control ? ' ' : text[i];
    decoded.had_controls |= control;
    if (wide_control) ++i;
  }
  text.resize(kept);
  return decoded;
}

}  // namespace tenon
