#include "fuzz/seeds/seeds.hpp"

namespace tenon::test {

Seeds rhino_seeds() { return written_specimens(".3dm"); }

}  // namespace tenon::test
