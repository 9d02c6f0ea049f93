// Writes a sample:  tenon_generate parts|loose|knot|foam|triangles COUNT FILE
#include <fmt/core.h>

#include "api/access.hpp"
#include "base/output_file.hpp"
#include "samples.hpp"
#include "tenon/files.hpp"

namespace tenon::bench {
namespace {

void generate(std::string_view kind, std::size_t count, const std::string& path) {
  if (kind == "triangles") {
    OutputFile file(path);
    file.write(knot_as_vrml(count));
    return file.commit();
  }
  if (kind == "foam") return void(save(DocumentAccess::make(foam(count), path), path));
  if (kind != "parts" && kind != "loose" && kind != "knot") throw Error(fmt::format("there is no sample '{}'", kind));
  Model model = kind == "parts" ? bracket_parts(count) : kind == "loose" ? loose_brackets(count) : knot();
  save(DocumentAccess::make(std::move(model), path), path, {.iges = {.brep_mode = IgesOptions::BrepMode::faces}});
}

}  // namespace
}  // namespace tenon::bench

int main(int argc, char** argv) try {
  if (argc != 4) throw tenon::Error("usage: tenon_generate parts|loose|knot|foam|triangles COUNT FILE");
  tenon::bench::generate(argv[1], std::stoul(argv[2]), argv[3]);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
