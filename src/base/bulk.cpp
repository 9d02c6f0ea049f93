#include "base/bulk.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <cstdint>

#include "base/parallel.hpp"

namespace tenon {

void fault_in([[maybe_unused]] void* start, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_POPULATE_WRITE
  constexpr std::size_t kHugePage = std::size_t{2} << 20;  // No two tasks share one.
  const std::size_t before = -reinterpret_cast<std::uintptr_t>(start) % kHugePage;
  if (before >= bytes) return;
  const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  const std::size_t size = (bytes - before) / page * page;
  parallel_aside((size + kHugePage - 1) / kHugePage, [&](std::size_t i) {
    const std::size_t offset = i * kHugePage;
    madvise(static_cast<char*>(start) + before + offset, std::min(kHugePage, size - offset), MADV_POPULATE_WRITE);
  });
#endif
}

}  // namespace tenon
