#include "fuzz/readers.hpp"

#include <fmt/core.h>

#include <array>
#include <fstream>

#include "api/registry.hpp"
#include "base/input.hpp"
#include "fuzz/seeds/meshes.hpp"
#include "fuzz/seeds/rhino.hpp"
#include "fuzz/seeds/seeds.hpp"
#include "support/specimens.hpp"
#include "tenon/analysis.hpp"
#include "tenon/iges.hpp"
#include "tenon/settings.hpp"
#include "tenon/tracer.hpp"

namespace tenon::test {
namespace {

constexpr ReadLimits kLowLimits{.decompressed_bytes = 1 << 22, .entities = 20'000, .expansion = 5'000};

std::filesystem::path file_of(std::string_view bytes) {
  static const Folder folder;
  std::filesystem::path path = folder.path / kFuzzedName;
  std::ofstream(path, std::ios::binary) << bytes;
  return path;
}

void use_iges_model(const IgesModel& model) {
  model.check();
  for (IgesRank rank = 1; rank <= model.size(); ++rank) model.entity(rank);
  const IgesRanks chosen = model.select("iges-basic-geom or iges-pcurves or color(red) or name(!pin)");
  model.subset(chosen).bytes();
  model.bytes();
  model.transfer(chosen, {.limits = kLowLimits});
}

/// One input in four is an IgesModel too. One that may refer to itself is read from a folder.
void read_iges(std::string_view bytes) {
  const IgesModel model = IgesModel::load_bytes(std::string(bytes), kFuzzedName, kLowLimits);
  if (bytes.find(kFuzzedName) != std::string_view::npos) load(file_of(bytes), {.limits = kLowLimits});
  load_as("IGES", bytes);
  if (std::hash<std::string_view>()(bytes) % 4 == 0) use_iges_model(model);
}

constexpr auto kReaders = std::to_array<FuzzedReader>({
    {"iges", iges_seeds, read_iges},
    {"vrml", vrml_seeds, [](std::string_view bytes) { load_as("VRML", bytes); }},
    {"sat", sat_seeds, [](std::string_view bytes) { load_as("SAT", bytes); }},
    {"g", g_seeds, [](std::string_view bytes) { load_as("BRL-CAD", with_checksums(std::string(bytes))); }},
    {"3dm", rhino_seeds, [](std::string_view bytes) { load_as("3DM", with_checksums(std::string(bytes))); }},
    {"stl", stl_seeds, [](std::string_view bytes) { load_as("STL", bytes); }},
    {"obj", obj_seeds, [](std::string_view bytes) { load_as("OBJ", bytes); }},
    {"ply", ply_seeds, [](std::string_view bytes) { load_as("PLY", bytes); }},
    {"3mf", threemf_seeds,
     [](std::string_view bytes) { load_as("3MF", bytes.starts_with('<') ? packed_3mf(bytes) : bytes); }},
    {"glb", glb_seeds,
     [](std::string_view bytes) { load_as("GLB", bytes.starts_with('{') ? packed_glb(std::string(bytes)) : bytes); }},
    {"rays", ray_seeds, [](std::string_view bytes) { load_rays(file_of(bytes)); }},
    {"settings", settings_seeds, [](std::string_view bytes) { Settings().read(file_of(bytes)); }},
});

}  // namespace

std::span<const FuzzedReader> fuzzed_readers() { return kReaders; }

void load_as(std::string_view format, std::string_view bytes) {
  const std::string content = unwrapped(std::string(bytes), kFuzzedName, kLowLimits);
  if (format_to_read(content, kFuzzedName).name != format) {
    throw Error(fmt::format("{}: it is not {}", kFuzzedName, format));
  }
  // One input in four has its facets made into true surfaces.
  const LoadOptions options{.healing = {.recognize = bytes.size() % 4 == 0}, .limits = kLowLimits};
  check(load_bytes(content, kFuzzedName, options).document);
}

}  // namespace tenon::test
