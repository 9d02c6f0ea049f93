#include "3mf/archive.hpp"

#include <minizip/zip.h>

#include <new>

namespace tenon::threemf {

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
  check(zipOpenNewFileInZip64(zip_, name, &entry, nullptr, 0, nullptr, 0, nullptr, Z_DEFLATED, Z_BEST_SPEED,
                              large ? 1 : 0) == ZIP_OK);
  Spool out([this](std::string_view bytes) {
    check(zipWriteInFileInZip(zip_, bytes.data(), static_cast<unsigned>(bytes.size())) == ZIP_OK);
  });
  write(out);
  out.flush();
  check(zipCloseFileInZip(zip_) == ZIP_OK);
}

std::string Archive::finish() {
  check(zipClose(std::exchange(zip_, nullptr), nullptr) == ZIP_OK);
  return std::move(bytes_);
}

void Archive::check(bool succeeded) const {
  if (!succeeded) throw Error(file_name_ + ": cannot write it: the ZIP archive does not fit in memory");
}

}  // namespace tenon::threemf
