// Callers' threads share nothing that they do not know of. scripts/test --thread-sanitizer has races found here.
#include <gtest/gtest.h>

#include <thread>

#include "fuzz/seeds/seeds.hpp"
#include "support/specimens.hpp"
#include "tenon/tenon.hpp"

namespace tenon::test {
namespace {

constexpr std::size_t kThreads = 4;

/// What `work` gives in each of several threads at once. Each keeps its tasks to itself, since the sanitizer cannot see
/// how the packaged thread pool hands them over.
std::vector<std::vector<double>> at_once(const std::function<std::vector<double>(std::size_t thread)>& work) {
  std::vector<std::vector<double>> results(kThreads);
  std::vector<std::jthread> threads;
  for (std::size_t i = 0; i < kThreads; ++i) {
    threads.emplace_back([&, i] { with_threads(1, [&] { results[i] = work(i); }); });
  }
  threads.clear();
  return results;
}

Seeds files_of_every_format() {
  Seeds files;
  with_threads(1, [&] {
    for (const char* extension : {".igs", ".wrl", ".sat", ".g", ".3dm", ".stl", ".obj", ".ply", ".3mf", ".glb"}) {
      const Seeds some = written_specimens(extension);
      files.insert(files.end(), some.begin(), some.end());
    }
  });
  return files;
}

TEST(Threads, LoadFilesOfEveryFormatAtOnce) {
  const Seeds files = files_of_every_format();
  const auto areas = at_once([&](std::size_t thread) {
    std::vector<double> found(files.size());
    for (std::size_t step = 0; step < files.size(); ++step) {
      const std::size_t i = (step + thread) % files.size();
      found[i] = measure(load_bytes(files[i], "file").document, {.accuracy = 1e-3}).total.area;
    }
    return found;
  });
  for (const double area : areas[0]) EXPECT_GT(area, 0);
  for (const auto& other : areas) EXPECT_EQ(other, areas[0]);
}

TEST(Threads, ShareADocumentAndATracer) {
  with_threads(1, [] {
    for (const std::string& file : written_specimens(".igs")) {
      const Document document = load_bytes(file, "file").document;
      const Tracer tracer(document);
      const Folder folder;
      const auto results = at_once([&](std::size_t thread) {
        std::vector<double> found;
        for (int step = 0; step < 40; ++step) {
          const Shot shot = tracer.shoot({{-50, 0.17 * step, 0.4}, {1, 0, 0}});
          for (const Hit& hit : shot.hits) found.push_back(hit.t);
        }
        for (const char* extension : {".stl", ".sat", ".g", ".3dm"}) {
          const std::filesystem::path path = folder.path / (std::to_string(thread) + extension);
          save(document, path, {.mesh = {.chord = 0.5}});
          found.push_back(static_cast<double>(file_size(path)));
        }
        return found;
      });
      EXPECT_GT(results[0].size(), 4);
      for (const auto& other : results) EXPECT_EQ(other, results[0]);
    }
  });
}

}  // namespace
}  // namespace tenon::test
