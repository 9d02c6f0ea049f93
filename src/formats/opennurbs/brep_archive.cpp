#include "opennurbs/brep_archive.hpp"

#include "opennurbs/read/archive.hpp"
#include "opennurbs/read/faces.hpp"
#include "opennurbs/write/archive.hpp"
#include "opennurbs/write/brep.hpp"

namespace tenon::opennurbs {

std::string write_brep_archive(const Brep& brep, const Body& body, Report& report) {
  Encoder out(kRhino4);
  write_record(out, ObjectType::brep, {.id = serial_id(0)}, [&] { write_brep(out, brep, body, report); });
  Contents contents{.layers = {{"Default"}}};
  contents.records.push_back(out.take());
  return write_archive(kRhino4, contents);
}

Draft read_brep_archive(std::string_view bytes, const Source& source, ReadBudget& budget, Report& report) {
  for (const Decoder& record : read_archive(bytes, budget).objects) {
    const Object object = read_record(record).object;
    if (!has_faces(object.type)) continue;
    Draft draft;
    add_faces(object, 1, {.source = source}, draft, report);
    return draft;
  }
  throw Error("the openNURBS archive holds no B-rep");
}

}  // namespace tenon::opennurbs
