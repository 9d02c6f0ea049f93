// Points on the result of a Boolean tree, whose faces only rays can find.
#pragma once

#include <vector>

#include "trace/csg_tracer.hpp"

namespace tenon::comparison {

struct Contact {
  Vec3 point, normal;
  std::uint32_t face = 0;
};

/// Appends where the result's faces cross a line, within `reach` of `origin`. The direction is a unit vector.
void add_contacts(const trace::CsgTracer& tracer, const Vec3& origin, const Vec3& direction, double reach,
                  std::vector<Contact>& contacts);

/// Every operand gets its own lines, however small it is. The result is sorted by face.
std::vector<Contact> contacts_of(const trace::CsgStock& stock, const trace::Terms& terms,
                                 const trace::CsgTracer& tracer);

}  // namespace tenon::comparison
