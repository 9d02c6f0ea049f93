#include "base/input.hpp"

#include <fmt/core.h>
#include <unistd.h>

#define ZLIB_CONST
#include <zlib.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include "base/ledger.hpp"
#include "base/limits.hpp"
#include "base/parallel.hpp"
#include "base/progress.hpp"
#include "base/text.hpp"
#include "tenon/diagnostic.hpp"

namespace tenon {
namespace {

constexpr std::string_view kGzipMagic = "\x1f\x8b";
constexpr std::size_t kBlock = std::size_t{1} << 16;
constexpr std::size_t kLargeFile = std::size_t{1} << 20;

/// Up to this much is stored before it is known how much there will be.
constexpr std::size_t kStoredOnTrust = std::size_t{1} << 27;

/// A gzip file may be several members end to end. The size that it states is not trusted.
class Inflater {
 public:
  Inflater(std::string_view bytes, std::string_view file_name) : bytes_(bytes), file_name_(file_name) {
    if (inflateInit2(&stream_, 16 + MAX_WBITS) != Z_OK) throw std::bad_alloc();
  }
  /// Goes on from the same place, and spares itself the checksums.
  explicit Inflater(Inflater* other) : bytes_(other->bytes_), file_name_(other->file_name_), used_(other->used_) {
    if (inflateCopy(&stream_, &other->stream_) != Z_OK) throw std::bad_alloc();
    inflateValidate(&stream_, 0);
  }
  Inflater(const Inflater&) = delete;
  Inflater& operator=(const Inflater&) = delete;
  ~Inflater() { inflateEnd(&stream_); }

  bool finished() const { return finished_; }

  /// Valid until the next call.
  std::string_view next_block() {
    Watch::current().check();
    const std::size_t offered = std::min(bytes_.size() - used_, kBlock);
    stream_.next_in = reinterpret_cast<const Bytef*>(bytes_.data() + used_);
    stream_.avail_in = static_cast<uInt>(offered);
    stream_.next_out = reinterpret_cast<Bytef*>(block_.data());
    stream_.avail_out = static_cast<uInt>(block_.size());
    const int status = inflate(&stream_, Z_NO_FLUSH);
    used_ += offered - stream_.avail_in;
    const std::string_view made(block_.data(), block_.size() - stream_.avail_out);
    if (status == Z_STREAM_END) {
      finished_ = !bytes_.substr(used_).starts_with(kGzipMagic);
      inflateReset(&stream_);
    } else if (status != Z_OK) {
      throw Error(fmt::format("{}: the gzip data is damaged at byte {}: {}", file_name_, used_,
                              stream_.msg != nullptr ? stream_.msg : "it is cut short"));
    }
    return made;
  }

 private:
  std::string_view bytes_, file_name_;
  std::size_t used_ = 0;
  z_stream stream_{};
  std::string block_ = std::string(4 * kBlock, '\0');
  bool finished_ = false;
};

std::string gunzipped(std::string_view bytes, std::string_view file_name, const ReadLimits& limits) {
  const auto require_room = [&](std::uint64_t size) {
    require_within(limits, &ReadLimits::decompressed_bytes, size, file_name);
  };
  Inflater inflater(bytes, file_name);
  std::string text;
  while (!inflater.finished() && text.size() < kStoredOnTrust) {
    text += inflater.next_block();
    require_room(text.size());
  }
  if (inflater.finished()) return text;

  std::uint64_t size = text.size();
  for (Inflater scout(&inflater); !scout.finished();) require_room(size += scout.next_block().size());
  text.reserve(size);
  while (!inflater.finished()) text += inflater.next_block();
  return text;
}

/// Standard input may be a socket, which cannot be opened again by its name.
std::FILE* opened(const std::filesystem::path& path) {
  std::FILE* const file = std::fopen(path.c_str(), "rbe");
  return file == nullptr && errno == ENXIO && path == "/dev/stdin" ? fdopen(dup(STDIN_FILENO), "rb") : file;
}

/// A string whose bytes are yet to be written, so that no thread goes over all its memory beforehand.
std::string unfilled(std::size_t size) {
  std::string bytes;
#ifdef __cpp_lib_string_resize_and_overwrite
  bytes.resize_and_overwrite(size, [size](char*, std::size_t) { return size; });
#else
  bytes.resize(size);
#endif
  return bytes;
}

/// Fills `bytes` from the start of the file, on all threads. False if the file is not simply that long.
bool read_in_parallel(int descriptor, std::string& bytes) {
  constexpr std::size_t kHugePage = std::size_t{1} << 21;  // Two threads that met in one would both clear it.
  const std::size_t lead = reinterpret_cast<std::uintptr_t>(bytes.data()) % kHugePage;
  std::atomic<bool> whole = true;
  parallel_blocks(lead + bytes.size(), kHugePage, [&](std::size_t begin, std::size_t end) {
    const std::size_t first = std::max(begin, lead) - lead, count = end - lead - first;
    if (pread(descriptor, &bytes[first], count, static_cast<off_t>(first)) != static_cast<ssize_t>(count))
      whole = false;
  });
  char beyond = 0;
  return whole && pread(descriptor, &beyond, 1, static_cast<off_t>(bytes.size())) == 0;
}

/// The size of UTF-16 text as UTF-8, if its surrogates come in pairs.
std::uint64_t size_as_utf8(std::string_view bytes, std::endian order) {
  const std::size_t high = order == std::endian::little ? 1 : 0;
  std::uint64_t size = 0;
  for (std::size_t i = 0; i + 1 < bytes.size(); i += 2) {
    const unsigned unit =
        static_cast<unsigned char>(bytes[i + high]) << 8 | static_cast<unsigned char>(bytes[i + 1 - high]);
    size += unit < 0x80 ? 1 : unit < 0x800 || unit >> 11 == 0x1B ? 2 : 3;
  }
  return size;
}

}  // namespace

std::string read_file(const std::filesystem::path& path, const ReadLimits& limits) {
  const auto refusal = [&] {
    return Error(fmt::format("{}: cannot be read: {}", path.string(), std::generic_category().message(errno)));
  };
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(opened(path), std::fclose);
  if (!file) throw refusal();
  if (Ledger* const ledger = Ledger::current()) ledger->enter_file(path);

  std::error_code no_size;
  const std::uintmax_t size = std::filesystem::file_size(path, no_size);
  if (!no_size) require_within(limits, &ReadLimits::file_bytes, size, path.string());
  if (!no_size && size > kLargeFile) {
    if (std::string bytes = unfilled(size); read_in_parallel(fileno(file.get()), bytes)) return bytes;
  }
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
  const bool compressed = bytes.starts_with(kGzipMagic);
  if (compressed) bytes = gunzipped(bytes, file_name, limits);
  const std::string_view view = bytes;
  if (view.starts_with("\xff\xfe") || view.starts_with("\xfe\xff")) {
    const std::endian order = view[0] == '\xff' ? std::endian::little : std::endian::big;
    require_within(limits, compressed ? &ReadLimits::decompressed_bytes : &ReadLimits::file_bytes,
                   size_as_utf8(view.substr(2), order), file_name);
    return utf16_to_utf8(view.substr(2), order);
  }
  if (view.starts_with("\xef\xbb\xbf")) bytes.erase(0, 3);
  return bytes;
}

std::string read_input(const std::filesystem::path& path, const ReadLimits& limits) {
  return unwrapped(read_file(path, limits), path.string(), limits);
}

}  // namespace tenon
