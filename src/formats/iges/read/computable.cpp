#include "iges/read/computable.hpp"

#include <string>

#include "geom/flaw.hpp"

namespace tenon::iges {
namespace {

void reject_for(const Flaw& flaw, const Record& subject) {
  if (flaw) subject.reject("has " + std::string(*flaw));
}

}  // namespace

void require_computable(const Vec3& point, const Record& subject) {
  if (!is_bounded(point)) reject_for(kUnbounded, subject);
}

void require_computable(const Transform& map, const Record& subject) {
  for (const Vec3& column : {map.x, map.y, map.z, map.origin}) require_computable(column, subject);
}

void require_computable(const Arc& arc, const Record& subject) {
  reject_for(flaw_of(arc), subject);
  if (arc.range.width() == 0) subject.reject("has no range of parameters");
}

void require_computable(const Surface& surface, const Record& subject) { reject_for(flaw_of(surface), subject); }

}  // namespace tenon::iges
