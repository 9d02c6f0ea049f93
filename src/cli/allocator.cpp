// The command, but not the library, allocates with mimalloc on huge pages: converting makes and frees millions of
// small things, often on different threads.

#include <mimalloc.h>
#include <sys/resource.h>

#include <new>

namespace {

void use_huge_pages() {
  mi_option_enable(mi_option_large_os_pages);
  // Other threads would get them only after their first 32 MB. Having them at once counts that much against a limit.
  if (rlimit data{}; getrlimit(RLIMIT_DATA, &data) == 0 && data.rlim_cur == RLIM_INFINITY) {
    mi_option_set(mi_option_eager_commit_delay, 0);
  }
}

// Before the C++ library's own start, which makes the first allocation.
[[gnu::section(".preinit_array"), gnu::used]] void (*const kBeforeAllElse)() = use_huge_pages;

void* checked(void* memory) { return memory != nullptr ? memory : throw std::bad_alloc(); }

}  // namespace

// mimalloc's own abort when memory runs out. Its forms of delete serve as they are.
void* operator new(std::size_t size) { return checked(mi_malloc(size)); }
void* operator new[](std::size_t size) { return checked(mi_malloc(size)); }
void* operator new(std::size_t size, std::align_val_t alignment) {
  return checked(mi_malloc_aligned(size, static_cast<std::size_t>(alignment)));
}
void* operator new[](std::size_t size, std::align_val_t alignment) { return operator new(size, alignment); }
