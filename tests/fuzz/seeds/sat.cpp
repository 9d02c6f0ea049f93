#include "fuzz/seeds/seeds.hpp"

namespace tenon::test {

Seeds sat_seeds() { return written_specimens(".sat"); }

}  // namespace tenon::test
