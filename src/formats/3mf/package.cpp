#include "3mf/package.hpp"

#include <expat.h>
#include <fmt/core.h>
#include <minizip/unzip.h>

#include <algorithm>
#include <exception>
#include <memory>

#include "base/library.hpp"
#include "base/limits.hpp"
#include "base/text.hpp"
#include "tenon/diagnostic.hpp"

namespace tenon::threemf {
namespace {

/// In bytes. Expat goes through an unfinished tag again with each block that it is given.
constexpr XML_Index kLongestTag = 1 << 22;

std::string_view without_prefix(std::string_view name) { return name.substr(name.find(':') + 1); }

/// Hands tags to a visitor, and keeps what that throws from passing through C.
class XmlStream {
 public:
  explicit XmlStream(std::function<void(const Tag&, std::uint64_t depth)> visit)
      : visit_(std::move(visit)), parser_(XML_ParserCreate(nullptr), XML_ParserFree) {
    if (!parser_) throw std::bad_alloc();
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(
        parser_.get(),
        [](void* self, const char* name, const char** attributes) {
          auto& stream = *static_cast<XmlStream*>(self);
          stream.guarded([&] { stream.visit_({without_prefix(name), attributes}, ++stream.depth_); });
        },
        [](void* self, const char*) { --static_cast<XmlStream*>(self)->depth_; });
    XML_SetStartDoctypeDeclHandler(parser_.get(), [](void* self, const char*, const char*, const char*, int) {
      static_cast<XmlStream*>(self)->guarded([] { throw BadTag{"3MF allows no document type declaration"}; });
    });
  }
  XmlStream(const XmlStream&) = delete;

  /// No bytes mean the end. It throws BadTag for bad XML too.
  void feed(const char* bytes, int count) {
    if (XML_Parse(parser_.get(), bytes, count, count == 0 ? 1 : 0) != XML_STATUS_OK) {
      if (thrown_) std::rethrow_exception(thrown_);
      throw BadTag{fmt::format("bad XML: {}", XML_ErrorString(XML_GetErrorCode(parser_.get())))};
    }
    fed_ += count;
    parsed_ = std::max(parsed_, XML_GetCurrentByteIndex(parser_.get()));
    if (fed_ - parsed_ > kLongestTag) throw BadTag{"a tag or a comment is longer than 4 MiB"};
  }

  std::uint64_t line() const { return XML_GetCurrentLineNumber(parser_.get()); }

 private:
  template <class Work>
  void guarded(const Work& work) {
    try {
      if (!thrown_) work();
    } catch (...) {
      thrown_ = std::current_exception();
      XML_StopParser(parser_.get(), XML_FALSE);
    }
  }

  std::function<void(const Tag&, std::uint64_t)> visit_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_;
  std::uint64_t depth_ = 0;
  XML_Index fed_ = 0, parsed_ = 0;
  std::exception_ptr thrown_;
};

}  // namespace

std::optional<std::string_view> Tag::operator[](std::string_view attribute) const {
  for (const char** pair = attributes; *pair != nullptr; pair += 2) {
    if (without_prefix(pair[0]) == attribute) return pair[1];
  }
  return std::nullopt;
}

Package::Package(std::string_view content, std::string_view file_name, const ReadLimits& limits)
    : content_(content), file_name_(file_name), limits_(limits) {
  zlib_filefunc64_def source{.opaque = this};
  source.zopen64_file = [](void* self, const void*, int) { return self; };
  source.zread_file = [](void* self, void*, void* into, uLong size) -> uLong {
    auto& package = *static_cast<Package*>(self);
    if (package.position_ >= package.content_.size()) return 0;
    const std::size_t count = package.content_.copy(static_cast<char*>(into), size, package.position_);
    package.position_ += count;
    return count;
  };
  source.zseek64_file = [](void* self, void*, ZPOS64_T offset, int origin) -> long {
    auto& package = *static_cast<Package*>(self);
    if (origin != ZLIB_FILEFUNC_SEEK_CUR)
      package.position_ = origin == ZLIB_FILEFUNC_SEEK_END ? package.content_.size() : 0;
    package.position_ += offset;
    return 0;
  };
  source.ztell64_file = [](void* self, void*) -> ZPOS64_T { return static_cast<Package*>(self)->position_; };
  source.zerror_file = source.zclose_file = [](void*, void*) { return 0; };
  zip_ = unzOpen2_64("", &source);
  if (zip_ == nullptr)
    throw Error(fmt::format("{}: the ZIP archive is cut short, or its directory is damaged", file_name));
  std::string path(1024, '\0');
  for (int status = unzGoToFirstFile(zip_); status == UNZ_OK; status = unzGoToNextFile(zip_)) {
    unzGetCurrentFileInfo64(zip_, nullptr, path.data(), path.size() - 1, nullptr, 0, nullptr, 0);
    offsets_.emplace(key_of(path.c_str()), unzGetOffset64(zip_));
  }
}

Package::~Package() { unzClose(zip_); }

std::string Package::key_of(std::string_view path) {
  return case_folded(to_utf8(path.substr(path.starts_with('/') ? 1 : 0)));
}

void Package::parse(std::string_view path, const std::function<void(const Tag&)>& visit) {
  const auto member = offsets_.find(key_of(path));
  if (member == offsets_.end()) refuse(path, "the archive has no such member");
  unz_file_info64 stated{};
  if (unzSetOffset64(zip_, member->second) != UNZ_OK ||
      unzGetCurrentFileInfo64(zip_, &stated, nullptr, 0, nullptr, 0, nullptr, 0) != UNZ_OK ||
      unzOpenCurrentFile(zip_) != UNZ_OK) {
    refuse(path, "it cannot be unpacked");
  }
  // The stated size can only refuse early; what really comes out is counted below.
  require_within(limits_, &ReadLimits::decompressed_bytes, stated.uncompressed_size, file_name_);
  XmlStream xml([&](const Tag& tag, std::uint64_t depth) {
    require_within(limits_, &ReadLimits::entities, ++tags_, file_name_);
    require_within(limits_, &ReadLimits::nesting, depth, file_name_);
    visit(tag);
  });
  std::string block(1 << 18, '\0');
  for (int count = 1; count > 0;) {
    count = unzReadCurrentFile(zip_, block.data(), block.size());
    if (count < 0) refuse(path, "its packed data is damaged");
    require_within(limits_, &ReadLimits::decompressed_bytes, unpacked_bytes_ += count, file_name_);
    try {
      xml.feed(block.data(), count);
    } catch (const BadTag& bad) {
      refuse(path, fmt::format("line {}: {}", xml.line(), bad.fault));
    }
  }
  if (unzCloseCurrentFile(zip_) != UNZ_OK) refuse(path, "its checksum is wrong");
}

void Package::refuse(std::string_view member, std::string_view fault) const {
  throw Error(fmt::format("{}: {}: {}", file_name_, to_utf8(member), fault));
}

}  // namespace tenon::threemf
