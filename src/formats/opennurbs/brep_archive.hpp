// A whole openNURBS archive that holds one B-rep, which is what BRL-CAD keeps as the body of its brep primitive.
#pragma once

#include <string>
#include <string_view>

#include "base/read_budget.hpp"
#include "base/report.hpp"
#include "model/draft.hpp"

namespace tenon::opennurbs {

/// The body as an archive of version 4, in millimetres. It has no names or colours. Bodies may be written in parallel.
std::string write_brep_archive(const Brep& brep, const Body& body, Report& report);

/// The faces of the archive's first B-rep, as one group, with lengths as they are stored. Faces and diagnostics get
/// `source`. A face that cannot be read is an error in the report. An archive that is damaged, or holds no B-rep, is
/// an Error that names the place in it and the cause, but no file.
Draft read_brep_archive(std::string_view bytes, const Source& source, ReadBudget& budget, Report& report);

}  // namespace tenon::opennurbs
