#include "api/text_lines.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "base/encoding.hpp"
#include "base/input.hpp"
#include "base/text.hpp"
#include "tenon/diagnostic.hpp"

namespace tenon {
namespace {

constexpr std::size_t kLongestLine = 4096;
constexpr std::uint64_t kLargestFile = 1 << 22;
constexpr std::string_view kNoBreakSpace = "\xC2\xA0";

std::string plain_text(std::string_view bytes) {
  if (bytes.find('\0') != std::string_view::npos) throw Error("this is not text");
  if (bytes.size() > kLongestLine) throw Error(fmt::format("the line is longer than {} bytes", kLongestLine));
  std::string line = decode(bytes).text;
  for (std::size_t at = 0; (at = line.find(kNoBreakSpace, at)) != std::string::npos;) {
    line.replace(at, kNoBreakSpace.size(), 1, ' ');
  }
  return line;
}

std::string content_of(const std::filesystem::path& path) {
  try {
    return read_input(path, {.file_bytes = kLargestFile, .decompressed_bytes = kLargestFile});
  } catch (const LimitExceeded&) {
    throw Error(fmt::format("{}: it is larger than the {} MiB that a file of settings may be", path.string(),
                            kLargestFile >> 20));
  }
}

}  // namespace

void for_each_line(const std::filesystem::path& path, const std::function<void(std::string_view)>& take) {
  const std::string content = content_of(path);
  std::string_view rest = content;
  for (std::size_t number = 1; !rest.empty(); ++number) {
    const std::string_view line = rest.substr(0, rest.find_first_of("\r\n"));
    rest.remove_prefix(line.size());
    rest.remove_prefix(rest.starts_with("\r\n") ? 2 : std::min<std::size_t>(1, rest.size()));
    try {
      take(trimmed(plain_text(line)));
    } catch (const Error& fault) {
      throw Error(fmt::format("{}: line {}: {}", path.string(), number, fault.what()));
    }
  }
}

}  // namespace tenon
