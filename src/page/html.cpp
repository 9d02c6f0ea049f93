#include "page/html.hpp"

#include <zlib.h>

#include <charconv>
#include <map>

#include "base/text.hpp"
#include "page/content_json.hpp"
#include "web_files.hpp"

namespace tenon::page {
namespace {

std::string base64(std::string_view bytes) {
  constexpr std::string_view kDigits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  text.reserve(bytes.size() / 3 * 4 + 4);
  for (std::size_t at = 0; at < bytes.size(); at += 3) {
    const std::string_view group = bytes.substr(at, 3);
    std::uint32_t bits = 0;
    for (std::size_t i = 0; i < group.size(); ++i) bits |= static_cast<std::uint8_t>(group[i]) << (16 - 8 * i);
    for (std::size_t i = 0; i < 4; ++i) text += i <= group.size() ? kDigits[bits >> (18 - 6 * i) & 63] : '=';
  }
  return text;
}

std::string from_hexadecimal(std::string_view digits) {
  std::string bytes;
  for (std::size_t at = 0; at < digits.size(); at += 2) {
    std::uint8_t byte = 0;
    std::from_chars(digits.data() + at, digits.data() + at + 2, byte, 16);
    bytes += static_cast<char>(byte);
  }
  return bytes;
}

std::string deflated(const Geometry& geometry) {
  std::string bytes;
  for (const std::string_view table : geometry.tables()) bytes += table;
  uLongf size = compressBound(bytes.size());
  std::string packed(size, '\0');
  if (compress2(reinterpret_cast<Bytef*>(packed.data()), &size, reinterpret_cast<const Bytef*>(bytes.data()),
                bytes.size(), Z_BEST_SPEED) != Z_OK) {
    throw std::bad_alloc();  // Nothing else can go wrong.
  }
  packed.resize(size);
  return packed;
}

/// For the content of an element or of a quoted attribute.
std::string escaped(std::string_view text) {
  std::string safe;
  for (const char c : to_utf8(text)) {
    if (std::string_view("<>&\"'").find(c) == std::string_view::npos) {
      safe += c;
    } else {
      safe.append("&#").append(std::to_string(c)).append(";");
    }
  }
  return safe;
}

/// Replaces each {{key}} of the form. What it puts in is not searched again.
std::string filled(std::string_view form, const std::map<std::string_view, std::string>& values) {
  std::string text;
  for (std::size_t open = 0; (open = form.find("{{")) != std::string_view::npos;) {
    const std::size_t close = form.find("}}", open);
    text.append(form.substr(0, open)).append(values.at(form.substr(open + 2, close - open - 2)));
    form.remove_prefix(close + 2);
  }
  return text.append(form).append("\n");
}

}  // namespace

std::string html_of(const Content& content, const Caps& caps) {
  const Scene scene = scene_of(content, caps);
  return filled(kHtml, {{"generator", escaped(content.generator)},
                        {"subject", escaped(content.subject)},
                        {"severity", std::string(to_string(content.banner.severity))},
                        {"headline", escaped(content.banner.headline)},
                        {"detail", escaped(content.banner.detail)},
                        {"content", json_of(content, scene)},
                        {"geometry", base64(deflated(scene.geometry))},
                        {"style", std::string(kStyle)},
                        {"style_hash", base64(from_hexadecimal(kStyleSha256))},
                        {"script", std::string(kScript)},
                        {"script_hash", base64(from_hexadecimal(kScriptSha256))}});
}

}  // namespace tenon::page
