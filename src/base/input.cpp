#include "base/input.hpp"

#include <fmt/core.h>

#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include "base/limits.hpp"
#include "base/text.hpp"
#include "tenon/diagnostic.hpp"

namespace tenon {
namespace {

constexpr std::string_view kGzipMagic = "\x1f\x8b";
constexpr std::size_t kBlock = std::size_t{1} << 16;

/// A gzip file may be several members end to end. The size that it states is not trusted.
std::string gunzipped(std::string_view bytes, std::string_view file_name, const ReadLimits& limits) {
  z_stream stream{};
  if (inflateInit2(&stream, 16 + MAX_WBITS) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> guard(&stream, inflateEnd);

  std::string text;
  for (std::size_t used = 0;;) {
    const std::size_t offered = std::min(bytes.size() - used, kBlock), filled = text.size();
    text.resize(filled + kBlock);
    stream.next_in = reinterpret_cast<const Bytef*>(bytes.data() + used);
    stream.avail_in = static_cast<uInt>(offered);
    stream.next_out = reinterpret_cast<Bytef*>(text.data() + filled);
    stream.avail_out = kBlock;
    const int status = inflate(&stream, Z_NO_FLUSH);
    used += offered - stream.avail_in;
    text.resize(text.size() - stream.avail_out);
    require_within(limits, &ReadLimits::decompressed_bytes, text.size(), file_name);

    if (status == Z_STREAM_END) {
      if (!bytes.substr(used).starts_with(kGzipMagic)) return text;
      inflateReset(&stream);
    } else if (status != Z_OK) {
      throw Error(fmt::format("{}: the gzip data is damaged at byte {}: {}", file_name, used,
                              stream.msg != nullptr ? stream.msg : "it is cut short"));
    }
  }
}

}  // namespace

std::string read_file(const std::filesystem::path& path, const ReadLimits& limits) {
  const auto refusal = [&] {
    return Error(fmt::format("{}: cannot be read: {}", path.string(), std::generic_category().message(errno)));
  };
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.string().c_str(), "rb"), std::fclose);
  if (!file) throw refusal();

  std::error_code no_size;
  const std::uintmax_t size = std::filesystem::file_size(path, no_size);
  if (!no_size) require_within(limits, &ReadLimits::file_bytes, size, path.string());
  // One byte more than the file has, so that the first read already meets the end.
  std::string bytes(no_size ? kBlock : size + 1, '\0');
  std::size_t filled = 0;
  while ((filled += std::fread(bytes.data() + filled, 1, bytes.size() - filled, file.get())) == bytes.size()) {
    require_within(limits, &ReadLimits::file_bytes, filled, path.string());
    bytes.resize(2 * bytes.size());
  }
  if (std::ferror(file.get()) != 0) throw refusal();
  bytes.resize(filled);
  return bytes;
}

std::string unwrapped(std::string bytes, std::string_view file_name, const ReadLimits& limits) {
  require_within(limits, &ReadLimits::file_bytes, bytes.size(), file_name);
  if (bytes.starts_with(kGzipMagic)) bytes = gunzipped(bytes, file_name, limits);
  const std::string_view view = bytes;
  if (view.starts_with("\xff\xfe")) return utf16_to_utf8(view.substr(2), std::endian::little);
  if (view.starts_with("\xfe\xff")) return utf16_to_utf8(view.substr(2), std::endian::big);
  if (view.starts_with("\xef\xbb\xbf")) bytes.erase(0, 3);
  return bytes;
}

std::string read_input(const std::filesystem::path& path, const ReadLimits& limits) {
  return unwrapped(read_file(path, limits), path.string(), limits);
}

}  // namespace tenon
