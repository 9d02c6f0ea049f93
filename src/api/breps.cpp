#include "api/breps.hpp"

#include <algorithm>

#include "api/face_room.hpp"
#include "api/words.hpp"

namespace tenon {

booleans::Options boolean_options(const MeshOptions& mesh, const KernelOptions& kernel) {
  require_positive("the chord", mesh.chord);
  require_positive("the kernel's time limit", kernel.time_limit);
  return {kernel.program, kernel.time_limit, mesh.chord};
}

void write_as_breps(decltype(Writer::write) write, const Model& model, const SaveOptions& options, OutputFile& file,
                    Report& report) {
  const booleans::Options own = boolean_options(options.mesh, options.kernel);
  const auto is_ready = [](const Part& part) {
    return part.brep() != nullptr || std::holds_alternative<std::monostate>(part.shape);
  };
  if (std::ranges::all_of(model.parts, is_ready)) return write(model, options, file, report);
  require_room_for_faces(model, file.path());
  write(booleans::as_breps(model, own, report), options, file, report);
}

}  // namespace tenon
