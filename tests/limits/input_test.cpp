// Compressed and wide text, and the files of rays and settings.
#include <fstream>

#include "limits/capped.hpp"
#include "support/gzip.hpp"
#include "support/specimens.hpp"

namespace tenon::test {
namespace {

constexpr std::size_t kMebibyte = 1 << 20;
const std::string kBox = "#VRML V2.0 utf8\nShape { geometry Box {} }\n";

std::string repeated(const std::string& piece, std::size_t count) {
  std::string all;
  while (count-- > 0) all += piece;
  return all;
}

std::string gzipped_blanks(std::size_t mebibytes) { return repeated(gzipped(std::string(kMebibyte, ' ')), mebibytes); }

std::string put(const Folder& folder, const std::string& name, const std::string& content) {
  std::ofstream(folder.path / name, std::ios::binary) << content;
  return folder.path / name;
}

TEST(InputLimits, AGzipBombIsRefusedBeforeItIsStored) {
  EXPECT_TRUE(is_refused(gzipped_blanks(4096), "limit.decompressed.bytes"));
}

TEST(InputLimits, LargeGzipDataIsReadToItsEnd) {
  const std::string file =
      gzipped("#VRML V2.0 utf8\n") + gzipped_blanks(130) + gzipped("Shape { geometry Box {} } Text {}");
  const ChildOutcome outcome = checked_within_caps(file, {"--show", "tolerances", "-v"});
  EXPECT_LT(outcome.code, 2) << outcome.errors;
  EXPECT_EQ(outcome.output.find("no-geometry"), std::string::npos);
}

TEST(InputLimits, Utf16CountsAsWhatItGrowsTo) {
  const std::string wide = "\xFF\xFE" + repeated("\x42\x30", 1000);
  EXPECT_TRUE(is_refused(wide, "limit.file.bytes", {"--set", "limit.file.bytes=2999"}));
  EXPECT_TRUE(is_refused(wide, "no known format", {"--set", "limit.file.bytes=3000"}));
  EXPECT_TRUE(is_refused(gzipped(wide), "limit.decompressed.bytes", {"--set", "limit.decompressed.bytes=2999"}));
}

TEST(InputLimits, SettingsAndResourceFilesAreSmall) {
  const Folder folder;
  const std::string bomb = put(folder, "hostile.conf", gzipped_blanks(4096));
  EXPECT_TRUE(is_refused(kBox, "4 MiB", {"--config", bomb}));
  EXPECT_TRUE(is_refused(kBox, "4 MiB", {"--set", "read.iges.resource.name=" + bomb}));
  EXPECT_TRUE(is_refused(kBox, "line 1", {"--config", put(folder, "hostile.conf", std::string(kMebibyte, 'x'))}));
}

TEST(InputLimits, RayFilesObeyTheSettings) {
  const Folder folder;
  const std::string rays = put(folder, "rays.txt", repeated("0 0 0 1 0 0\n", 1000));
  const ChildOutcome outcome = run_child(
      {.program = TENON_COMMAND,
       .arguments = {"shoot", put(folder, "box.wrl", kBox), "--rays", rays, "--set", "limit.file.bytes=1000"}});
  EXPECT_EQ(outcome.code, 2);
  EXPECT_TRUE(outcome.errors.starts_with("tenon: " + rays)) << outcome.errors;
  EXPECT_NE(outcome.errors.find("limit.file.bytes"), std::string::npos) << outcome.errors;
}

TEST(InputLimits, StandardInputMayBeASocket) {
  const ChildOutcome outcome =
      run_child({.program = TENON_COMMAND, .arguments = {"measure", "/dev/stdin", "--json"}, .input = kBox});
  EXPECT_NE(outcome.output.find("\"solids\":1"), std::string::npos) << outcome.errors;
}

TEST(InputLimits, AMeshThatCannotFitAsFacesIsRefusedAtOnce) {
  const Folder folder;
  const std::string grid =
      put(folder, "grid.wrl",
          "#VRML V2.0 utf8\nShape { geometry ElevationGrid { xDimension 301 zDimension 301 height [" +
              repeated("0 0.5 0.125 ", 30'201) + "] } }");
  const auto converted = [&](const std::string& output) {
    return run_child(
        {.program = TENON_COMMAND,
         .arguments = {"convert", grid, folder.path / output, "--set", "heal.facets.max.faces=10", "--threads", "1"},
         .memory_bytes = 400 * kMebibyte});
  };
  for (const char* output : {"out.igs", "out.sat"}) {
    EXPECT_NE(converted(output).errors.find("180000 triangles need over 0.5 GB"), std::string::npos) << output;
  }
  EXPECT_NE(converted("out.step").errors.find("180000 triangles need over 3.6 GB"), std::string::npos);
  for (const char* output : {"out.stl", "out.3dm"}) EXPECT_EQ(converted(output).code, 0) << output;
}

TEST(InputLimits, EndlessModelsAndRaysRunOutOfMemoryInPlainWords) {
  const Folder folder;
  for (const std::vector<std::string>& words : {std::vector<std::string>{"check", "/dev/zero"},
                                                {"shoot", put(folder, "box.wrl", kBox), "--rays", "/dev/zero"}}) {
    const ChildOutcome outcome =
        run_child({.program = TENON_COMMAND, .arguments = words, .memory_bytes = 256 * kMebibyte});
    EXPECT_EQ(outcome.code, 2);
    EXPECT_EQ(outcome.errors, "tenon: /dev/zero: out of memory\n");
  }
}

}  // namespace
}  // namespace tenon::test
