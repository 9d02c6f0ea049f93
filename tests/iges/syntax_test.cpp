#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <random>

#include "../support/gzip.hpp"
#include "../support/utf16.hpp"
#include "base/input.hpp"
#include "base/parallel.hpp"
#include "base/text.hpp"
#include "iges/syntax/digits.hpp"
#include "iges/syntax/file.hpp"
#include "sample.hpp"

namespace tenon::test {
namespace {

using Lines = std::vector<std::string>;

/// A named line, and a spline whose parameters take several lines.
Sample two_curves() {
  Sample sample;
  sample.add_text(110, "1.5E1,2.,3.,4.,5.,6.E-1,0,1,3");
  sample.add_text(406, "1,7HA, B; C", {15});
  sample.spline(to_nurbs(circular_arc({}, 3).curve, {0, kPi}));
  return sample;
}

void expect_two_curves(const Result& result) {
  ASSERT_EQ(result.draft().wires.size(), 2);
  EXPECT_EQ(result.draft().wires[0].arcs[0].start(), (Vec3{15, 2, 3}));
  EXPECT_TRUE(near(result.draft().wires[0].arcs[0].end(), {4, 5, 0.6}));
  EXPECT_TRUE(near(result.draft().wires[1].arcs[0].end(), {-3, 0, 0}));
  EXPECT_FALSE(has_errors(result.report)) << result.notes();
}

Lines changed(Lines lines, char section, const std::function<void(std::string&)>& change) {
  for (std::string& line : lines) {
    if (section == 0 || line[72] == section) change(line);
  }
  return lines;
}

Lines without(Lines lines, std::string_view ending) {
  std::erase_if(lines, [&](const std::string& line) { return line.ends_with(ending); });
  return lines;
}

std::string refusal_of(const std::function<void()>& work) {
  try {
    work();
  } catch (const Error& error) {
    return error.what();
  }
  return "";
}

TEST(Input, EveryWayOfSavingGivesTheSameModel) {
  const Lines lines = two_curves().lines();
  const std::string text = joined_lines(lines);
  const auto replace = [](std::size_t from, std::size_t to, std::string_view old, std::string_view with) {
    return [=](std::string& line) {
      for (std::size_t i = from; i < to; ++i) {
        if (const std::size_t k = old.find(line[i]); k != std::string_view::npos) line[i] = with[k];
      }
    };
  };
  const std::pair<const char*, std::string> forms[] = {
      {"plain", text},
      {"CR LF", joined_lines(lines, "\r\n")},
      {"CR", joined_lines(lines, "\r")},
      {"CR CR LF", joined_lines(lines, "\r\r\n")},
      {"no line ends", joined_lines(lines, "")},
      {"one line end", joined_lines(lines, "") + "\n"},
      {"byte-order mark", "\xef\xbb\xbf" + text},
      {"UTF-16 LE", as_utf16(text, std::endian::little)},
      {"UTF-16 BE", as_utf16(text, std::endian::big)},
      {"end-of-file mark", text + "\x1a"},
      {"padded", text + std::string(300, '\0')},
      {"blank lines", "\n" + joined_lines(lines, "\n\n")},
      {"trailing blanks", joined_lines(lines, std::string(100, ' ') + "\n")},
      {"mail", "Subject: PART 1\n\n" + text + "-- \nAda\n"},
      {"no start", joined_lines(without(lines, "S      1"))},
      {"no terminate", joined_lines(without(lines, "T      1"))},
      {"wide characters", joined_lines(changed(lines, 'S', [](std::string& line) { line.replace(0, 2, "支架"); }))},
      {"D exponents", joined_lines(changed(lines, 'P', replace(0, 64, "Ee", "Dd")))},
      {"zero padding", joined_lines(changed(lines, 0, replace(73, 80, " ", "0")))},
      {"no sequence numbers", joined_lines(changed(lines, 0, [](std::string& line) { line.resize(73); }))},
      {"other delimiters", joined_lines(changed(lines, 0, replace(0, 72, ",;", "/#")))},
      {"no back pointers", joined_lines(changed(lines, 'P', [](std::string& line) { line.replace(64, 8, 8, ' '); }))},
      {"wrong back pointers", joined_lines(changed(lines, 'P', [](std::string& line) { line[71] = '1'; }))},
      {"wrong directory pointers", joined_lines(changed(lines, 'D', [](std::string& line) { line[15] = '1'; }))},
      {"short lines", joined_lines(changed(lines, 'P',
                                           [](std::string& line) {
                                             if (line.substr(44, 20) == std::string(20, ' ')) line.erase(44, 20);
                                           }))},
      {"gzip", gzipped(text)},
      {"two gzip members", gzipped(text.substr(0, 500)) + gzipped(text.substr(500))},
  };
  for (const auto& [name, bytes] : forms) {
    SCOPED_TRACE(name);
    const std::string unpacked = unwrapped(bytes, "sample.igs");
    EXPECT_TRUE(iges::recognizes(unpacked));
    expect_two_curves(read_text(unpacked));
  }
}

TEST(Input, RefusalsNameTheFile) {
  const std::string packed = gzipped(two_curves().text());
  EXPECT_TRUE(
      refusal_of([&] { unwrapped(packed.substr(0, packed.size() - 20), "a.gz"); }).starts_with("a.gz: the gzip data"));
  EXPECT_TRUE(refusal_of([] { read_input("no/such.igs"); }).starts_with("no/such.igs: cannot be read"));
  EXPECT_TRUE(refusal_of([] { read_input("."); }).starts_with(".: cannot be read"));
  for (const std::string_view text : {"", "<!DOCTYPE html><title>Not found</title>\n", "ISO-10303-21;\nHEADER;\n"}) {
    EXPECT_FALSE(iges::recognizes(text));
    EXPECT_TRUE(refusal_of([&] { read_text(text); }).starts_with("sample.igs: "));
  }
  const std::string binary = std::string("B\0", 2) + std::string(70, ' ') + "B0000001";
  EXPECT_NE(refusal_of([&] { read_text(binary); }).find("binary"), std::string::npos);
}

TEST(Input, NamesBecomeUtf8) {
  EXPECT_EQ(to_utf8("Geh\xe4use"), "Gehäuse");
  EXPECT_EQ(to_utf8("Gehäuse 支架"), "Gehäuse 支架");
  EXPECT_EQ(to_utf8("a\tb\x1b"), "a b ");
  EXPECT_FALSE(is_utf8("\xc0\xaf"));
  EXPECT_FALSE(is_utf8("\xed\xa0\x80"));
  EXPECT_FALSE(is_utf8("\xe6\x94"));
  EXPECT_EQ(utf16_to_utf8(std::string_view("\x3d\xd8\x00\xde\x00\xd8", 6), std::endian::little), "😀\uFFFD");
}

TEST(Syntax, KeepsEveryEntityWithItsDirectoryFields) {
  Sample sample;
  sample.add_text(5432, "1,,3HA;B,+2.5D0",
                  {.form = 7, .status = " 1 203 1", .color = 4, .level = 9, .label = "ODD", .subscript = 2});
  const std::string text = sample.text();
  Report report;
  const iges::File file = iges::parse(text, "sample.igs", report);
  EXPECT_TRUE(report.empty());
  EXPECT_EQ(trimmed(file.start.at(0)), "A sample");
  EXPECT_EQ(file.global.fields.at(3).text, "sample.igs");
  const iges::Entity& entity = file.entities.at(0);
  EXPECT_EQ((std::vector<int>{entity.type, entity.form, entity.blank, entity.subordinate, entity.use, entity.hierarchy,
                              entity.color, entity.level, entity.subscript}),
            (std::vector{5432, 7, 1, 2, 3, 1, 4, 9, 2}));
  iges::Parameters in = file.parameters(0);
  in.skip(2);
  EXPECT_EQ(in.real(8), 8);
  EXPECT_EQ(in.text(), "A;B");
  EXPECT_EQ(in.real(), 2.5);
  EXPECT_TRUE(in.terminated());
  EXPECT_EQ(in.integer(3), 3);
}

TEST(Syntax, FixedIntegers) {
  const std::pair<const char*, std::optional<int>> fields[] = {
      {"        ", 0},  {"12345678", 12345678}, {"9876543", 9876543}, {"    1090", 1090},
      {"0000042", 42},  {"     -37", -37},      {"12      ", 12},     {"   1 2 3", {}},
      {"       :", {}}, {"      !1", {}},       {"       P", {}}};
  for (const auto& [field, value] : fields) EXPECT_EQ(iges::fixed_integer(field), value) << field;
}

TEST(Syntax, NumbersOfEveryLengthAreRoundedCorrectly) {
  std::mt19937 dice(1);
  for (int trial = 0; trial < 20'000; ++trial) {
    std::string number = dice() % 2 == 0 ? "-" : "";
    const std::size_t whole = 1 + dice() % 9, fraction = dice() % 22, zeros = dice() % 6;
    for (std::size_t i = 0; i <= whole + fraction; ++i)
      number += i == whole ? '.' : static_cast<char>('0' + (i < zeros ? 0 : dice() % 10));
    const std::string text = fmt::format("{0},{0};", number);
    const iges::DataLine line{text.data(), static_cast<std::uint32_t>(text.size())};
    iges::Parameters in({&line, 1}, {}, 1);
    ASSERT_EQ(in.real(), std::stod(number)) << number;
    ASSERT_EQ(in.real(), std::stod(number)) << number;
    ASSERT_TRUE(in.terminated());
  }
}

TEST(Syntax, StringsAndNumbersMayCrossLines) {
  const std::string name = std::string(70, 'x') + "; " + std::string(70, 'y');
  Sample sample;
  sample.add_text(116, "1." + std::string(70, '0') + "E1,,3,0,0,1,3");
  sample.add_text(406, "1,142H" + name, {15});
  const Point point = sample.read().draft().points.at(0);
  EXPECT_EQ(point.position, (Vec3{10, 0, 3}));
  EXPECT_EQ(point.attributes.name, name);
}

TEST(Syntax, GlobalSectionMayBeSloppy) {
  EXPECT_EQ(iges::parse_global(",,3HABC;").text(iges::Global::product), "ABC");
  EXPECT_EQ(iges::parse_global("1H//1H#/bare/").text(iges::Global::product), "bare");
  EXPECT_EQ(iges::parse_global("1H,,1H;,9HABC,4Hname,3HCAD;").text(iges::Global::system), "CAD");
  EXPECT_EQ(iges::parse_global(",,7HS\xf3lido;  ").text(iges::Global::product), "Sólido");
  EXPECT_EQ(iges::parse_global("1H,").delimiters.record, ';');
}

TEST(Syntax, StringOfTheWrongLengthIsReportedAndKeepsTheUnit) {
  std::string text = two_curves().text();
  text.replace(text.find("5HCLAMP"), 1, "8");
  Report report;
  EXPECT_EQ(iges::read(text, {}, report).provenance.unit, "mm");
  ASSERT_EQ(report.size(), 1);
  EXPECT_EQ(report[0].code, "iges-string-length");
}

TEST(Syntax, ReadsTheHeader) {
  const Result result = two_curves().read();
  const Provenance& header = result.model.provenance;
  EXPECT_EQ((Lines{header.format, header.unit, header.product, header.system, header.author, header.organization,
                   header.created, header.description}),
            (Lines{"IGES 5.3", "mm", "CLAMP", "tests", "Ada", "Works", "2024-02-29 13:14:15", "A sample"}));
  EXPECT_EQ(result.draft().wires[0].attributes.name, "A, B; C");
  EXPECT_TRUE(result.report.empty());
}

TEST(Syntax, ReadsTheCompressedForm) {
  Lines lines{std::string(72, ' ') + "C      1"};
  std::ranges::copy_if(Sample().lines(), std::back_inserter(lines),
                       [](const std::string& line) { return line[72] != 'T'; });
  lines.insert(lines.end(),
               {"D1@1_110@3_0@4_0@5_0@6_0@7_0@8_0@9_00000000@12_0@13_2", "@14_1@15_0@18_EDGE@19_0;", "110,0.,0.,0.,",
                "1.,0.,0.;", "D3;", "110,1.,0.,0.,1.,2.,0.;", "D5@1_116@13_3@18_;", "116,7.,8.,9.;"});
  EXPECT_EQ(read_text(joined_lines(lines)).notes(), "error iges-cut-short");
  lines.push_back(Sample().lines().back());
  const Result result = read_text(joined_lines(lines));
  EXPECT_EQ(result.notes(), "");
  const Wire& second = result.draft().wires.at(1);
  EXPECT_EQ(second.arcs[0].end(), (Vec3{1, 2, 0}));
  EXPECT_EQ(second.attributes.name, "EDGE");
  EXPECT_EQ(second.attributes.color, (Color{1, 0, 0}));
  EXPECT_EQ(result.draft().points.at(0).attributes.color, (Color{0, 1, 0}));
}

TEST(Units, AllElevenAndTheModelScale) {
  const std::pair<const char*, double> units[] = {
      {"1.,1,4HINCH", 25.4},  {"1.,2,2HMM", 1},   {"1.,3,2HCM", 10},        {"1.,4,2HFT", 304.8},
      {"1.,5,2HMI", 1609344}, {"1.,6,1HM", 1000}, {"1.,7,2HKM", 1e6},       {"1.,8,3HMIL", 0.0254},
      {"1.,9,2HUM", 1e-3},    {"1.,10,2HCM", 10}, {"1.,11,3HUIN", 2.54e-5}, {"0.125,2,2HMM", 8},
      {",,2Hmm", 1},          {",6,", 1000}};
  Sample sample;
  sample.point({2, 0, 0});
  for (const auto& [fields, millimetres] : units) {
    sample.units = fields;
    const Result result = sample.read();
    EXPECT_DOUBLE_EQ(result.draft().points.at(0).position.x, 2 * millimetres) << fields;
    EXPECT_EQ(result.notes(), "") << fields;
  }
  for (const char* doubtful : {",,", "1.,1,2HMM", "0.,1,2HIN"}) {
    sample.units = doubtful;
    EXPECT_EQ(sample.read().model.provenance.millimetres_per_unit, 25.4);
    EXPECT_EQ(sample.read().notes(), "warning iges-unit-assumed");
  }
  Report report;
  const Model overridden = iges::read(sample.text(), {"sample.igs", 1000}, report);
  EXPECT_EQ(std::get<Draft>(overridden.parts[overridden.root()].shape).points.at(0).position.x, 2000);
  EXPECT_EQ(overridden.provenance.unit, "m");
}

TEST(Damage, NoCutPassesAsWhole) {
  const std::string text = two_curves().text();
  const std::size_t last_letter = text.rfind('P', text.size() - 82);
  for (std::size_t size = 0; size <= last_letter; ++size) {
    try {
      const Result result = read_text(text.substr(0, size));
      ASSERT_TRUE(result.notes().starts_with("error iges-cut-short")) << size << ": " << result.notes();
      EXPECT_TRUE(result.report[0].message.starts_with("sample.igs"));
    } catch (const Error& error) {
      EXPECT_TRUE(std::string_view(error.what()).starts_with("sample.igs: "));
    }
  }
  EXPECT_EQ(read_text(text.substr(0, text.size() - 81)).notes(), "warning iges-no-terminate");
}

TEST(Damage, LostLinesCostTheirEntities) {
  const Lines lines = two_curves().lines();
  const Result no_parameters = read_text(joined_lines(without(lines, "5P      4")));
  EXPECT_EQ(no_parameters.notes(), "error iges-lines-lost; error D5 iges-bad-entity");
  EXPECT_EQ(no_parameters.arc().start(), (Vec3{15, 2, 3}));
  const Result no_entry = read_text(joined_lines(without(lines, "D      2")));
  EXPECT_EQ(no_entry.notes(), "error iges-lines-lost; error D1 iges-bad-entity");
  EXPECT_TRUE(near(no_entry.arc().start(), {3, 0, 0}));
  EXPECT_EQ(read_text(joined_lines(lines) + joined_lines(lines)).notes(), "error iges-second-file");
}

TEST(Damage, ChangedNumbersAreReadOrReported) {
  Sample sample;
  const Pointer cone = sample.revolved(sample.line({1, 0, 0}, {3, 0, 2}));
  const Pointer face = sample.trimmed(cone, sample.rectangle({{0, 1}, {0, 2}}), 0);
  const Pointer solid = sample.add(186, {sample.block_shell({}, {1, 2, 3}), 1, 0});
  const Pointer ruled =
      sample.add(118, {sample.circle({}, 1, {0, 2}), sample.add(104, {1, 0, 4, 0, 0, -4, 1, 2, 0, 0, 1}), 0, 0});
  const Pointer group = sample.list(402, {face, solid, sample.add(140, {0, 0, 1, 2, sample.sheet()}), ruled}, {7});
  sample.add(412, {sample.add(308, {0, 0, 1, group}), 1, 0, 0, 0, 2, 2, 5, 5, 0, 0});
  const Lines lines = sample.lines();
  std::mt19937 random(7);
  int damaged = 0;
  for (int round = 0; round < 300; ++round) {
    Lines mutant = lines;
    for (int change = 0; change < 3; ++change) {
      std::string& line = mutant[random() % mutant.size()];
      line[random() % (line.find_last_not_of(' ', 63) + 1)] = "0123456789-.,;E"[random() % 15];
    }
    const Result result = read_text(joined_lines(mutant));
    ASSERT_FALSE(result.model.parts.empty());
    damaged += has_errors(result.report);
  }
  EXPECT_GT(damaged, 100);
}

TEST(Syntax, LargeFilesReadAlikeOnAnyNumberOfThreads) {
  constexpr int kCount = 6000;
  Sample sample;
  for (int i = 0; i < kCount; ++i) i % 1000 == 999 ? sample.add_text(116, "x") : sample.point({1.0 * i, 0, 0});
  const std::string text = sample.text();
  Result serial;
  with_threads(1, [&] { serial = read_text(text); });
  const Result parallel = read_text(text);
  EXPECT_EQ(parallel.notes(), serial.notes());
  ASSERT_EQ(parallel.draft().points.size(), kCount - 6);
  EXPECT_TRUE(
      std::ranges::equal(parallel.draft().points, serial.draft().points, {}, &Point::position, &Point::position));
  EXPECT_EQ(parallel.draft().points.back().position.x, kCount - 2);
}

}  // namespace
}  // namespace tenon::test
