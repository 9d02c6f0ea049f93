#pragma once

#include <bit>
#include <string>
#include <string_view>

namespace tenon::test {

/// With a byte-order mark.
inline std::string as_utf16(std::string_view ascii, std::endian order) {
  const bool little = order == std::endian::little;
  std::string bytes = little ? "\xff\xfe" : "\xfe\xff";
  for (const char c : ascii) bytes += little ? std::string{c, '\0'} : std::string{'\0', c};
  return bytes;
}

}  // namespace tenon::test
