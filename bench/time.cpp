// Times one job, and prints a JSON object of its figures:  tenon_time parse|load|stages|camera FILE [OUTPUT...]
#include <fmt/core.h>
#include <sys/resource.h>

#include <array>
#include <numeric>

#include "api/access.hpp"
#include "api/registry.hpp"
#include "base/input.hpp"
#include "base/parallel.hpp"
#include "heal/heal.hpp"
#include "iges/syntax/file.hpp"
#include "model/bounds.hpp"
#include "stopwatch.hpp"
#include "trace/scene.hpp"

namespace tenon::bench {
namespace {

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

void time_stages(const std::string& path, std::span<char*> outputs, Figures& figures) {
  Report report;
  Model model;
  figures.add("read", seconds_for([&] {
                const std::string text = read_input(path);
                model = format_to_read(text, path).reader.read(text, path, {}, report);
              }));
  figures.add("heal", seconds_for([&] { heal::heal(model, {}, report); }));
  const Document document = DocumentAccess::make(std::move(model), path);
  for (const std::filesystem::path output : outputs) {
    figures.add(output.extension().string(), seconds_for([&] { append(report, save(document, output)); }));
    std::filesystem::remove(output);
  }
  figures.add("errors", static_cast<double>(std::ranges::count(report, Severity::error, &Diagnostic::severity)));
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
  } else if (job == "camera") {
    time_camera(argv[2], figures);
  } else {
    throw tenon::Error("usage: tenon_time parse|load|stages|camera FILE [OUTPUT...]");
  }
  figures.print();
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
