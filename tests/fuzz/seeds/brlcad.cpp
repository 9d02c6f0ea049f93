#include "fuzz/seeds/seeds.hpp"

namespace tenon::test {

Seeds g_seeds() { return written_specimens(".g"); }

}  // namespace tenon::test
