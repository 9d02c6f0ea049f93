// The table itself, its page in the manual, and settings files.
#include "fixture.hpp"

namespace tenon::test {
namespace {

using Table = Configured;

std::vector<std::string> split(const std::string& text, char separator) {
  std::vector<std::string> pieces;
  std::istringstream stream(text);
  for (std::string piece; std::getline(stream, piece, separator);) pieces.push_back(piece);
  return pieces;
}

TEST_F(Table, TheManualHasOneRowForEachSettingWithItsWords) {
  std::map<std::string, std::string> rows;
  bool in_table = false;
  const std::string manual = read_file(DOCS_FOLDER "/settings.md") + read_file(DOCS_FOLDER "/limits.md");
  for (const std::string& line : split(manual, '\n')) {
    in_table = line.starts_with("| key |") || (in_table && line.starts_with('|'));
    if (!in_table || !line.starts_with("| `")) continue;
    EXPECT_TRUE(rows.emplace(split(line, '`')[1], line).second) << "twice: " << line;
  }
  for (const SettingInfo& info : known_settings()) {
    const auto row = rows.extract(std::string(info.key));
    EXPECT_TRUE(row) << info.key << " needs a row in docs/settings.md";
    if (!row || !holds(info.values, "|") || holds(row.mapped(), "[unit](#units)")) continue;
    for (const std::string& word : split(info.values, '|')) {
      EXPECT_TRUE(holds(row.mapped(), '`' + word + '`')) << "the row of " << info.key << " lacks " << word;
    }
  }
  for (const auto& [key, line] : rows) ADD_FAILURE() << "docs/settings.md has a row for no setting: " << key;
}

TEST_F(Table, GetGivesWhatSetTookAndTheStatedDefault) {
  for (const SettingInfo& info : known_settings()) {
    Settings settings;
    const std::string initial = settings.get(info.key);
    settings.set(info.key, initial == "auto" ? initial : std::string(info.default_value));
    EXPECT_EQ(settings.get(info.key), initial) << info.key;
    if (!holds(info.values, "|")) continue;
    for (const std::string& word : split(info.values, '|')) {
      settings.set(info.key, word);
      EXPECT_EQ(settings.get(info.key), word) << info.key;
    }
  }
}

TEST_F(Table, TakesTheNumbersAndWordsOfOpenCascade) {
  const std::vector<std::array<std::string, 3>> cases = {
      {"read.surfacecurve.mode", "-3", "3duse_forced"},
      {"Read.SurfaceCurve.Mode", "2DUse_Preferred", "2duse_preferred"},
      {"read.precision.mode", "1", "user"},
      {"read.precision.val", "1.e-3", "0.001"},
      {"read.maxprecision.mode", "Forced", "forced"},
      {"read.iges.bspline.approxd1.mode", "On", "on"},
      {"write.iges.brep.mode", "1", "brep"},
      {"write.iges.unit", "INCH", "in"},
      {"write.iges.unit", "10", "cm"},
      {"write.precision.mode", "-1", "least"},
      {"write.precision.mode", "Max", "greatest"},
      {"write.iges.header.author", "Ada Lovelace", "Ada Lovelace"},
  };
  for (const auto& [key, given, name] : cases) {
    Settings settings;
    settings.set(key, given);
    EXPECT_EQ(settings.get(key), name);
  }
  EXPECT_EQ(settings_of("read.maxprecision.val=0.5").get("heal.max.repair"), "0.5");
  EXPECT_EQ(settings_of("heal.max.repair=0.5 heal.max.repair=auto").load.healing.max_repair, std::nullopt);
  EXPECT_EQ(settings_of("read.scale.unit=M").get("xstep.cascade.unit"), "m");
}

TEST_F(Table, SetsEachLimit) {
  const ReadLimits limits = settings_of(
                                "limit.file.bytes=64MiB limit.decompressed.bytes=2e9 limit.entities=3 limit.nesting=4 "
                                "limit.degree=5 limit.expansion=6 limit.referenced.files=7")
                                .load.limits;
  EXPECT_EQ((std::vector{limits.file_bytes, limits.decompressed_bytes, limits.entities, limits.nesting, limits.degree,
                         limits.expansion, limits.referenced_files}),
            (std::vector<std::uint64_t>{64 << 20, 2'000'000'000, 3, 4, 5, 6, 7}));
}

TEST_F(Table, RefusesAMistakeWithTheNearestRightWord) {
  for (const auto& [pairs, answer] : {
           std::pair{"write.iges.header.autor=x", "did you mean 'write.iges.header.author'"},
           {"read.surfacecurve.mode=3duse_force", "did you mean '3duse_forced'"},
           {"read.surfacecurve.mode=1", "cannot be '1'"},
           {"write.iges.unit=inches", "did you mean 'inch'"},
           {"read.encoderegularity.angle=-1", "must be from 0 to"},
           {"read.precision.val=0", "above zero"},
           {"read.precision.val=auto", "must be a number"},
           {"limit.nesting=2.5", "whole number"},
           {"limit.nesting=1e30", "whole number"},
           {"limit.file.bytes=MiB", "whole number"},
       }) {
    EXPECT_PRED2(holds, refusal_of([given = pairs] { settings_of(given); }), answer);
  }
  EXPECT_PRED2(holds, refusal_of([] { Settings().get("iges.unit"); }), "did you mean 'write.iges.unit'");
}

TEST_F(Table, ReadsAFileAsPeopleSaveIt) {
  const std::string plain =
      "# for the workshop\n\nheal.level = safe   # not full\nparam read.surfacecurve.mode -3\n! resource style\n"
      "\tREAD.UNIT : in\n[write.iges]\n; a section\nheader.company = \"Smith # Sons; Ltd\"  # quoted\n"
      "header.author = Ada  Lovelace\nheader.product =\nunit=cm";
  const auto with_line_ends = [&](const std::string& end) { return joined_lines(split(plain, '\n'), end); };
  std::string wide = "\xFF\xFE";
  for (const char c : with_line_ends("\r\n")) wide += {c, '\0'};
  for (const std::string& bytes : {plain, "\xEF\xBB\xBF" + with_line_ends("\r\n"), with_line_ends("\r"), wide}) {
    Settings settings;
    settings.read(put("tenon.conf", bytes));
    EXPECT_EQ(settings.load.healing.level, Healing::Level::safe);
    EXPECT_EQ(settings.load.iges_curves.boundaries, IgesCurves::Boundaries::forced_3d);
    EXPECT_EQ(settings.load.millimetres_per_unit, 25.4);
    EXPECT_EQ(settings.save.iges.global.company, "Smith # Sons; Ltd");
    EXPECT_EQ(settings.save.iges.global.author, "Ada  Lovelace");
    EXPECT_EQ(settings.save.iges.global.product, "");
    EXPECT_EQ(settings.save.iges.global.unit, LengthUnit::centimetre);
  }
  for (const std::string line : {"write.iges.header.author = M\xFCller", "write.iges.header.author\u00A0= “Müller”"}) {
    Settings settings;
    settings.read(put("tenon.conf", line));
    EXPECT_EQ(settings.save.iges.global.author, "Müller");
  }
}

TEST_F(Table, AFaultInAFileNamesItsLineAndChangesNothing) {
  for (const auto& [line, cause] : {
           std::pair{"heal.levl = off", "there is no setting 'heal.levl'; did you mean 'heal.level'"},
           {"heal.max.repair = 0,5", "heal.max.repair must be a number such as 0.5"},
           {"heal.level", "expected 'key = value'"},
           {"write.iges.header.author = \"Ada", "the value has no closing quote"},
           {"[write", "expected a section"},
           {"{\"heal.level\": \"off\"}", "this looks like JSON"},
       }) {
    Settings settings;
    const std::filesystem::path file = put("bad.conf", "read.unit = m\r\n\r\n" + std::string(line));
    EXPECT_PRED2(holds, refusal_of([&] { settings.read(file); }), "bad.conf: line 3: " + std::string(cause));
    EXPECT_EQ(settings.get("read.unit"), "auto");
  }
  EXPECT_PRED2(holds, refusal_of([&] { Settings().read(folder / "absent.conf"); }), "absent.conf");
}

}  // namespace
}  // namespace tenon::test
