#include "fuzz/seeds/seeds.hpp"

namespace tenon::test {

Seeds stl_seeds() { return written_specimens(".stl"); }

Seeds obj_seeds() { return written_specimens(".obj"); }

Seeds ply_seeds() { return written_specimens(".ply"); }

Seeds threemf_seeds() { return written_specimens(".3mf"); }

Seeds glb_seeds() { return written_specimens(".glb"); }

}  // namespace tenon::test
