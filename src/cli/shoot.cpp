#include "cli/shoot.hpp"

#include <fmt/format.h>

#include <chrono>
#include <iterator>
#include <string>
#include <utility>
#include <vector>

#include "cli/console.hpp"
#include "cli/json.hpp"

namespace tenon::cli {
namespace {

/// Printing goes a batch at a time, which bounds the memory that the text takes.
constexpr std::size_t kRaysPerBatch = 1 << 15;

class Stopwatch {
 public:
  /// The seconds since the last lap, or since the start.
  double lap() {
    const auto before = std::exchange(start_, std::chrono::steady_clock::now());
    return std::chrono::duration<double>(start_ - before).count();
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

/// Written by hand, because building a JSON tree for a shot takes several times as long as tracing it.
std::string shot_json(const Tracer& tracer, const Shot& shot) {
  std::optional<Site> last_site;
  std::string last_path;
  const auto path = [&](const Site& site) -> const std::string& {
    if (std::exchange(last_site, site) != site) last_path = Json(tracer.path(site)).text();
    return last_path;
  };

  std::string line = R"({"hits":[)";
  const auto out = std::back_inserter(line);
  for (const Hit& hit : shot.hits) {
    const Vec3 normal = hit.normal + Vec3{};  // Adding zero turns -0 into 0.
    fmt::format_to(out, R"({}{{"t":{},"normal":[{},{},{}],"path":{},"face":{}}})", line.back() == '[' ? "" : ",", hit.t,
                   normal.x, normal.y, normal.z, path(hit.site), hit.face);
  }
  line += R"(],"segments":[)";
  for (const Segment& segment : shot.segments) {
    fmt::format_to(out, R"({}{{"in":{},"out":{},"path":{}}})", line.back() == '[' ? "" : ",", segment.in, segment.out,
                   path(segment.site));
  }
  return line += shot.odd ? "],\"odd\":true}\n" : "]}\n";
}

std::string shot_text(const Tracer& tracer, const Shot& shot, std::size_t number, LengthUnit unit) {
  if (shot.hits.empty() && shot.segments.empty()) return fmt::format("ray {}: meets nothing\n", number);
  std::string text = fmt::format("ray {}: {}, {}{}\n", number, counted(shot.hits.size(), "hit"),
                                 counted(shot.segments.size(), "segment"), shot.odd ? " (odd)" : "");
  for (const Hit& hit : shot.hits) {
    const auto shown = [](double part) { return std::round(part * 1e4) / 1e4 + 0.0; };
    text += fmt::format("  hit    {:>12.9g}  normal {:7.4f} {:7.4f} {:7.4f}  face {}  {}\n", hit.t, shown(hit.normal.x),
                        shown(hit.normal.y), shown(hit.normal.z), hit.face, tracer.path(hit.site));
  }
  for (const Segment& segment : shot.segments) {
    text += fmt::format("  inside {:>12.9g}  to {:.9g}, for {:.9g} {}  {}\n", segment.in, segment.out, segment.length(),
                        symbol_of(unit), tracer.path(segment.site));
  }
  return text;
}

}  // namespace

ShotSummary summarize_shots(const Document& document, std::span<const Ray> rays) {
  struct Tally {
    std::uint32_t hits : 31, odd : 1, segments;
  };
  std::vector<Tally> tallies(rays.size());  // One for each ray, so that threads share no counter.

  ShotSummary summary{.rays = rays.size()};
  Stopwatch watch;
  const Tracer tracer(document);
  summary.prepare_seconds = watch.lap();
  tracer.shoot(rays, [&](std::size_t i, const Shot& shot) {
    tallies[i] = {static_cast<std::uint32_t>(shot.hits.size()), shot.odd,
                  static_cast<std::uint32_t>(shot.segments.size())};
  });
  summary.trace_seconds = watch.lap();
  for (const Tally& tally : tallies) {
    summary.hits += tally.hits;
    summary.segments += tally.segments;
    summary.odd_rays += tally.odd;
  }
  return summary;
}

Report print_shots(const Document& document, std::span<const Ray> rays, bool json) {
  struct Line {
    std::string text;
    bool odd = false;
  };
  const Tracer tracer(document);
  Report report;
  for (std::size_t first = 0; first < rays.size(); first += kRaysPerBatch) {
    std::vector<Line> lines(std::min(kRaysPerBatch, rays.size() - first));
    tracer.shoot(rays.subspan(first, lines.size()), [&](std::size_t i, const Shot& shot) {
      lines[i] = {json ? shot_json(tracer, shot) : shot_text(tracer, shot, first + i + 1, document.unit()), shot.odd};
    });
    std::string text;
    for (std::size_t i = 0; i < lines.size(); ++i) {
      text += lines[i].text;
      if (!lines[i].odd) continue;
      report.push_back({Severity::warning, "ray-odd", fmt::format("ray {}", first + i + 1),
                        "its crossings of a solid did not pair up, so a fallback decided its segments"});
    }
    print(text);
  }
  return report;
}

}  // namespace tenon::cli
