#pragma once

#include "model/brep.hpp"
#include "opennurbs/syntax/encoder.hpp"

namespace tenon::opennurbs {

/// The body as one object. From archive version 70 on, faces keep their own colours.
void write_brep(Encoder& out, const Brep& brep, const Body& body, Report& report);

}  // namespace tenon::opennurbs
