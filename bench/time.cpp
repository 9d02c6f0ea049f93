// Times one job, and prints a JSON object of its figures.
#include <fmt/core.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include <array>
#include <numeric>

#include "api/access.hpp"
#include "api/registry.hpp"
#include "base/input.hpp"
#include "base/parallel.hpp"
#include "booleans/booleans.hpp"
#include "heal/heal.hpp"
#include "iges/syntax/file.hpp"
#include "mesh/tessellate.hpp"
#include "model/bounds.hpp"
#include "stopwatch.hpp"
#include "trace/scene.hpp"

namespace tenon::bench {
namespace {

constexpr const char* kUsage =
    "usage: tenon_time parse|load|camera FILE, or stages FILE [OUTPUT...], or convert FILE OUTPUT CHORD THREADS";

class Figures {
 public:
  void add(std::string_view name, double value) {
    text_ += fmt::format("{}\"{}\": {}", text_.empty() ? "" : ", ", name, value);
  }
  void print() const { fmt::print("{{{}}}\n", text_); }

 private:
  std::string text_;
};

/// Reads each field of an entity, as a number where it is one.
double sum_of_parameters(iges::Parameters in, int type) {
  constexpr std::array kTypesWithText{212, 213, 302, 304, 306, 308, 314, 320, 322, 402, 404, 406, 416, 420, 422};
  const bool has_text = std::ranges::count(kTypesWithText, type) > 0;
  double sum = 0;
  while (!in.ended()) sum += has_text ? static_cast<double>(in.text().size()) : in.real();
  return sum;
}

/// The reader takes parameters only as it needs them. Here all are taken, as they are by the peer's ReadFile.
void time_parsing(const std::string& path, Figures& figures) {
  parallel_for(2, [](std::size_t /*task*/) {});  // Starts the threads. The peer's own start is not timed either.
  std::vector<double> sums;
  figures.add("seconds", seconds_for([&] {
                Report report;
                const std::string text = read_input(path);
                const iges::File file = iges::parse(text, path, report);
                sums.resize(file.entities.size());
                parallel_for(sums.size(), [&](std::size_t i) {
                  sums[i] = sum_of_parameters(file.parameters(i), file.entities[i].type);
                });
              }));
  figures.add("sum", std::accumulate(sums.begin(), sums.end(), 0.0));
}

void time_loading(const std::string& path, Figures& figures) {
  figures.add("load", seconds_for([&] { load(path); }));
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  figures.add("peak_bytes", 1024.0 * static_cast<double>(usage.ru_maxrss));
}

/// A virtual machine may hand back to its host the memory that has lain free for a few seconds, and then takes many
/// times as long over the first touch of it. A short run would find what the run before it freed, and a long one would
/// not. So before each stage some memory is touched and freed.
void warm_memory(std::size_t bytes) {
  constexpr std::size_t kPage = 4096;
  void* const memory = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) return;
  madvise(memory, bytes, MADV_HUGEPAGE);
  for (std::size_t at = 0; at < bytes; at += kPage) static_cast<volatile char*>(memory)[at] = 1;
  munmap(memory, bytes);
}

/// The faces of Booleans and the mesh are made once, for all the writers that need them. One that refuses the model has
/// no figure, and says why on standard error.
void time_stages(const std::string& path, std::span<char*> outputs, Figures& figures) {
  const std::size_t room = 4 * std::filesystem::file_size(path) + (std::size_t{1} << 28);
  const auto time_stage = [&](std::string_view name, const std::function<void()>& stage) {
    warm_memory(room);
    figures.add(name, seconds_for(stage));
  };
  Report report;
  Model model;
  time_stage("read", [&] {
    const std::string text = read_input(path);
    model = format_to_read(text, path).reader.read(text, path, {}, report);
  });
  time_stage("heal", [&] { heal::heal(model, {}, report); });
  const auto writer_of = [](const std::filesystem::path& output) { return format_to_write(output).writer; };
  const auto takes_trees = [](const std::filesystem::path& output) {
    return output.extension() == ".igs" || output.extension() == ".g";
  };
  std::optional<Model> faces, triangles;
  if (booleans::has_trees(model) && !std::ranges::all_of(outputs, takes_trees)) {
    time_stage("faces", [&] { faces = booleans::without_trees(model, {}, report); });
  }
  if (std::ranges::any_of(outputs, &Writer::wants_triangles, writer_of)) {
    time_stage("mesh", [&] { triangles = mesh::tessellate(faces ? *faces : model, {}, report); });
  }
  for (const std::filesystem::path output : outputs) {
    const Writer writer = writer_of(output);
    const Model& source = writer.wants_triangles ? *triangles : faces && !takes_trees(output) ? *faces : model;
    try {
      time_stage(output.extension().string(), [&] {
        OutputFile file(output);
        writer.write(source, {}, file, report);
        file.commit();
      });
    } catch (const Error& refusal) {
      fmt::print(stderr, "{}\n", refusal.what());
    }
    std::filesystem::remove(output);
  }
  figures.add("errors", static_cast<double>(std::ranges::count(report, Severity::error, &Diagnostic::severity)));
}

/// As a program that uses the library would see it. Starting the threads is timed.
void time_conversion(const std::string& path, const std::string& output, double chord, int threads, Figures& figures) {
  std::optional<Loaded> loaded;
  figures.add("seconds", seconds_for([&] {
                with_threads(threads, [&] {
                  loaded = load(path);
                  save(loaded->document, output, {.mesh = {.chord = chord}});
                });
              }));
}

/// The rays of a picture of 1024 x 1024 pixels in perspective, in blocks of 8 x 8.
void time_camera(const std::string& path, Figures& figures) {
  constexpr int kSide = 1024, kBlock = 8;
  const Document document = load(path).document;
  const trace::Scene scene(DocumentAccess::model(document));
  const double size = scene.box().diagonal();
  const Frame view = Frame::along(scene.box().center(), normalized({-0.6, 0.7, -0.5}));
  const Vec3 eye = view.point({0, 0, -2.2 * size});
  std::vector<Ray> rays(kSide * kBlock);
  std::vector<std::optional<trace::Hit>> hits(rays.size());
  double singly = 0, in_beams = 0;
  for (int top = 0; top < kSide; top += kBlock) {
    for (int i = 0; i < kSide * kBlock; ++i) {
      const int x = i / kBlock, y = top + i % kBlock;
      rays[i] = {eye, view.point(Vec3{(x + 0.5) / kSide - 0.5, (y + 0.5) / kSide - 0.5, 0} * (0.8 * size)) - eye};
    }
    in_beams += seconds_for([&] { scene.first_hits(rays, hits); });
    singly += seconds_for([&] {
      for (std::size_t i = 0; i < rays.size(); ++i) hits[i] = scene.first_hit(rays[i]);
    });
  }
  figures.add("singly", singly);
  figures.add("in_beams", in_beams);
}

}  // namespace
}  // namespace tenon::bench

int main(int argc, char** argv) try {
  using namespace tenon::bench;
  const std::string_view job = argc > 2 ? argv[1] : "";
  Figures figures;
  if (job == "parse") {
    time_parsing(argv[2], figures);
  } else if (job == "load") {
    time_loading(argv[2], figures);
  } else if (job == "stages") {
    time_stages(argv[2], {argv + 3, argv + argc}, figures);
  } else if (job == "convert" && argc == 6) {
    time_conversion(argv[2], argv[3], std::stod(argv[4]), std::stoi(argv[5]), figures);
  } else if (job == "camera") {
    time_camera(argv[2], figures);
  } else {
    throw tenon::Error(kUsage);
  }
  figures.print();
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
