#include "3mf/archive.hpp"

#define ZLIB_CONST
#include <minizip/zip.h>

#include <new>

namespace tenon::threemf {
namespace {

/// A flush ends on a whole byte, so blocks that were compressed apart make one stream when they are put end to end.
std::string deflated(std::string_view block, int flush) {
  constexpr int kUsualMemory = 8;
  constexpr std::size_t kFlushBytes = 16;
  std::string bytes(deflateBound(nullptr, block.size()) + kFlushBytes, '\0');
  z_stream stream{};
  if (deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, -MAX_WBITS, kUsualMemory, Z_DEFAULT_STRATEGY) != Z_OK) {
    throw std::bad_alloc();
  }
  stream.next_in = reinterpret_cast<const Bytef*>(block.data());
  stream.avail_in = static_cast<uInt>(block.size());
  stream.next_out = reinterpret_cast<Bytef*>(bytes.data());
  stream.avail_out = static_cast<uInt>(bytes.size());
  deflate(&stream, flush);
  bytes.resize(stream.total_out);
  deflateEnd(&stream);
  return bytes;
}

}  // namespace

Archive::Archive(std::string file_name) : file_name_(std::move(file_name)) {
  zlib_filefunc64_def memory{};
  memory.opaque = this;
  memory.zopen64_file = [](void* self, const void*, int) { return self; };
  memory.zclose_file = memory.zerror_file = [](void*, void*) { return 0; };
  memory.ztell64_file = [](void* self, void*) -> ZPOS64_T { return static_cast<Archive*>(self)->position_; };
  memory.zseek64_file = [](void* self, void*, ZPOS64_T offset, int origin) -> long {
    static_cast<Archive*>(self)->position_ = offset;
    return origin == ZLIB_FILEFUNC_SEEK_SET ? 0 : -1;
  };
  memory.zwrite_file = [](void* self, void*, const void* data, uLong size) -> uLong {
    auto& archive = *static_cast<Archive*>(self);
    try {
      archive.bytes_.replace(archive.position_, size, static_cast<const char*>(data), size);
    } catch (const std::bad_alloc&) {
      return 0;  // An exception must not pass through C.
    }
    archive.position_ += size;
    return size;
  };
  zip_ = zipOpen2_64("", APPEND_STATUS_CREATE, nullptr, &memory);
  check(zip_ != nullptr);
}

Archive::~Archive() {
  if (zip_ != nullptr) zipClose(zip_, nullptr);
}

void Archive::add(const char* name, const std::function<void(Spool&)>& write, bool large) {
  zip_fileinfo entry{};
  entry.tmz_date.tm_mday = 1;
  entry.tmz_date.tm_year = 1980;
  constexpr int kAlreadyDeflated = 1;
  check(zipOpenNewFileInZip2_64(zip_, name, &entry, nullptr, 0, nullptr, 0, nullptr, Z_DEFLATED, Z_BEST_SPEED,
                                kAlreadyDeflated, large ? 1 : 0) == ZIP_OK);
  const auto store = [this](std::string_view bytes) {
    check(zipWriteInFileInZip(zip_, bytes.data(), static_cast<unsigned>(bytes.size())) == ZIP_OK);
  };
  std::uint64_t size = 0;
  uLong checksum = 0;
  Spool out([&](const std::string& block) -> Turn {
    const uLong own = crc32_z(0, reinterpret_cast<const Bytef*>(block.data()), block.size());
    return [&, own, count = block.size(), bytes = deflated(block, Z_SYNC_FLUSH)] {
      store(bytes);
      size += count;
      checksum = crc32_combine(checksum, own, static_cast<z_off_t>(count));
    };
  });
  write(out);
  out.flush();
  store(deflated("", Z_FINISH));
  check(zipCloseFileInZipRaw64(zip_, size, checksum) == ZIP_OK);
}

std::string Archive::finish() {
  check(zipClose(std::exchange(zip_, nullptr), nullptr) == ZIP_OK);
  return std::move(bytes_);
}

void Archive::check(bool succeeded) const {
  if (!succeeded) throw Error(file_name_ + ": cannot write it: the ZIP archive does not fit in memory");
}

}  // namespace tenon::threemf
