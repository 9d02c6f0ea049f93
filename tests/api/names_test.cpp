// Names in any encoding and with any characters, through every format.
#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "awkward_names.hpp"
#include "base/encoding.hpp"
#include "base/text.hpp"
#include "every_format.hpp"
#include "tenon/page.hpp"

namespace tenon::test {
namespace {

using Names = EveryFormat;
using Spellings = std::vector<std::pair<std::string, std::string>>;

bool has_code(const Report& report, std::string_view part) {
  return std::ranges::any_of(report, [&](const Diagnostic& note) { return holds(note.code, std::string(part)); });
}

std::set<std::string> names_in(const Document& document) {
  std::set<std::string> names;
  for (std::size_t i = 0; i < document.part_count(); ++i) {
    const PartInfo part = document.part(i);
    names.insert(part.name);
    for (const BodyInfo& body : part.bodies) names.insert(body.name);
    for (const InstanceInfo& instance : part.instances) names.insert(instance.name);
  }
  return names;
}

TEST(Encodings, WesternNamesAreNotTakenForJapanese) {
  for (const auto& [bytes, text] : Spellings{{"Geh\344use", "Gehäuse"},
                                             {"Gr\366\337e", "Größe"},
                                             {"\33012", "Ø12"},
                                             {"Bob\222s", "Bob’s"},
                                             {"GR\326\337E", "GRÖßE"},
                                             {"\304\326\334", "ÄÖÜ"},
                                             {"FIXA\307\303O", "FIXAÇÃO"},
                                             {"fixa\347\343o", "fixação"},
                                             {"\351l\351ments", "éléments"},
                                             {"l\222\351crou", "l’écrou"},
                                             {"rock\222n\222roll", "rock’n’roll"},
                                             {"\212koda", "Škoda"},
                                             {"4\327\33012 90\260\2611", "4×Ø12 90°±1"},
                                             {"5\224x3", "5”x3"},
                                             {"A\226B", "A–B"},
                                             {"Caf\351", "Café"},
                                             {"12 \200", "12 €"}}) {
    EXPECT_EQ(decode(bytes).text, text);
    EXPECT_EQ(decode(bytes).encoding, Encoding::windows_1252) << text;
  }
}

TEST(Encodings, JapaneseNamesAreKnownByTheirKanaOrKanji) {
  for (const auto& [bytes, text] : Spellings{{"\203{\203\213\203g", "ボルト"},
                                             {"\202\313\202\266", "ねじ"},
                                             {"\316\336\331\304", "ﾎﾞﾙﾄ"},
                                             {"\305\257\304M6", "ﾅｯﾄM6"},
                                             {"\274\254\314\304", "ｼｬﾌﾄ"},
                                             {"\216\225\216\324", "歯車"},
                                             {"\225\224\225i1", "部品1"},
                                             {"\223y\221\344", "土台"},
                                             {"\216\262", "軸"},
                                             {"\224\302A", "板A"},
                                             {"M6\230Z\212p", "M6六角"},
                                             {"\225\134\216\246", "表示"},
                                             {"\203\134\203P\203b\203g", "ソケット"}}) {
    EXPECT_EQ(decode(bytes).text, text);
    EXPECT_EQ(decode(bytes).encoding, Encoding::shift_jis) << text;
  }
}

TEST(Encodings, CutUtf8StaysUtf8AndAnyBytesBecomeValid) {
  EXPECT_EQ(decode(std::string("歯車箱").substr(0, 8)).text, "歯車\uFFFD");
  EXPECT_EQ(decode("a\u009Bb\n").text, "a b ");
  for (int first = 0x80; first < 0x100; ++first) {
    for (int second = 0; second < 0x100; ++second) {
      ASSERT_TRUE(is_utf8(decode(std::string{static_cast<char>(first), static_cast<char>(second)}).text));
    }
  }
}

TEST_F(Names, AGuessIsReported) {
  for (const auto& [bytes, text] :
       Spellings{{"Geh\xE4use", "Gehäuse"}, {"\x83\x5C\x83\x50\x83\x62\x83\x67", "ソケット"}}) {
    std::string iges = read_file(put("long.igs", cart_named(std::string(bytes.size() + 9, 'x'))));
    const std::string blank(bytes.size() + 9, 'x');
    const std::string facet =
        "\nfacet normal 0 0 1 outer loop vertex 0 0 0 vertex 1 0 0 vertex 0 1 0 endloop endfacet\n";
    iges.replace(iges.find(blank), blank.size(), bytes + "123456789");
    for (const std::string& file : {iges, fmt::format("solid {}123456789{}endsolid\n", bytes, facet),
                                    "o " + bytes + "123456789\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n",
                                    "#VRML V2.0 utf8\nDEF " + bytes + "123456789 Shape { geometry Box {} }"}) {
      const Loaded loaded = load_bytes(file, "old");
      EXPECT_TRUE(names_in(loaded.document).contains(text + "123456789")) << file.substr(0, 40);
      EXPECT_TRUE(has_code(loaded.report, "encoding-guessed")) << file.substr(0, 40);
    }
  }
  const Loaded ends_in_backslash = load_bytes("o \x95\x5C\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n", "old");
  EXPECT_TRUE(names_in(ends_in_backslash.document).contains("表"));
  EXPECT_TRUE(has_code(load_bytes("o a\tb\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n", "tab").report, "controls-blanked"));
  EXPECT_FALSE(has_code(load(put("new.igs", cart_named("Gehäuse"))).report, "encoding-guessed"));
}

TEST_F(Names, SurviveEveryFormatOrAreReported) {
  for (const std::string& extension : written_extensions()) {
    for (const std::string& name : awkward_names()) {
      SCOPED_TRACE(extension + ": " + name.substr(0, 60));
      const std::filesystem::path path = folder / ("out" + extension);
      Model model = cart_named(name);
      // These give a body the nearest name up the tree.
      if (extension == ".sat" || extension == ".obj") model.parts[model.root()].instances[0].attributes.name = name;
      Report report = save(DocumentAccess::make(std::move(model), "cart"), path, {.stl = {.text = true}});
      const Loaded back = load(path);
      report.insert(report.end(), back.report.begin(), back.report.end());
      const Measures measures = measure(back.document).total;
      EXPECT_FALSE(has_errors(report));
      EXPECT_EQ(measures.counts.solids, 2);
      EXPECT_NEAR(measures.volume, 16000, 0.01);
      if (extension == ".stl" || extension == ".ply") continue;  // They hold no names.
      // Control characters are blanked, and that is reported, in reading: no writer gets one from a file.
      const bool kept = std::ranges::any_of(names_in(back.document),
                                            [&](const std::string& own) { return holds(own, to_utf8(name)); });
      EXPECT_TRUE(kept || has_code(report, "name"));
    }
  }
}

TEST_F(Names, CannotBreakOutOfAPageOrAPicture) {
  const auto marks = [&](const std::string& name) {
    const Loaded loaded{DocumentAccess::make(cart_named(name), name), {{Severity::warning, "code", name, name}}};
    save_picture(loaded.document, folder / "out.svg", {.style = RenderOptions::Style::wireframe});
    const std::string text = page_html({loaded}) + content("out.svg");
    EXPECT_TRUE(is_utf8(text));
    return std::ranges::count(text, '<');
  };
  const auto plain = marks("plain");
  for (const std::string& name : awkward_names()) EXPECT_EQ(marks(name), plain) << name;
}

}  // namespace
}  // namespace tenon::test
