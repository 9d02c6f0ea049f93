#include "fuzz/seeds/seeds.hpp"

namespace tenon::test {

Seeds iges_seeds() { return written_specimens(".igs"); }

}  // namespace tenon::test
