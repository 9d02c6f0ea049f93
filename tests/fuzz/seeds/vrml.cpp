#include "fuzz/seeds/seeds.hpp"

namespace tenon::test {

Seeds vrml_seeds() { return written_specimens(".wrl"); }

}  // namespace tenon::test
