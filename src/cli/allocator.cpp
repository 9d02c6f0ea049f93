// The command, but not the library, allocates with mimalloc on huge pages: converting makes and frees millions of
// small things, on one thread what another made. docs/performance.md gives the gain.

#include <mimalloc.h>

#include <new>

namespace {

void configure_allocator() {
  mi_option_enable(mi_option_large_os_pages);
  std::set_new_handler([] { throw std::bad_alloc(); });  // Without one, mimalloc aborts.
}

// Before the C++ library's own start, which makes the first allocation.
[[gnu::section(".preinit_array"), gnu::used]] void (*const kBeforeAllElse)() = configure_allocator;

}  // namespace
