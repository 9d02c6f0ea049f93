// Files, paths and locales as people have them.
#include <clocale>
#include <cstdlib>
#include <locale>

#include "every_format.hpp"
#include "support/utf16.hpp"
#include "tenon/page.hpp"

namespace tenon::test {
namespace {

namespace fs = std::filesystem;

std::string with_line_ends(const std::string& text, const std::string& end) {
  std::string changed;
  for (const char c : text) changed += c == '\n' ? end : std::string(1, c);
  return changed;
}

std::vector<std::string> resaved(const std::string& text) {
  return {with_line_ends(text, "\r\n"),
          with_line_ends(text, "\r"),
          "\xEF\xBB\xBF" + text,
          as_utf16(with_line_ends(text, "\r\n"), std::endian::little),
          as_utf16(text, std::endian::big),
          text.substr(0, text.find_last_not_of('\n') + 1),
          text + "\n\n"};
}

class Habits : public EveryFormat {
 protected:
  static double volume_of(const fs::path& path) {
    const Loaded loaded = load(path);
    EXPECT_FALSE(has_errors(loaded.report)) << path;
    return measure(loaded.document).total.volume;
  }

  static constexpr double kVolume = 1234.5 * 20.25 * 0.5;
  static constexpr std::chrono::sys_seconds kDate{std::chrono::days(10000)};
  const SaveOptions options{
      .iges = {.date = kDate}, .stl = {.text = true}, .step = {.date = kDate}, .sat = {.date = kDate}};
  const Document document =
      DocumentAccess::make(model_of({healed(block({1234.5, 20.25, 0.5})), {}, {"Lid I", kRed}}), "lid");
};

TEST_F(Habits, EditorsChangeNoModel) {
  for (const std::string& extension : written_extensions()) {
    const std::string name = "lid" + extension;
    save(document, folder / name, options);
    const std::string text = content(name);
    if (text.find('\0') != std::string::npos || extension == ".fnes") continue;
    int number = 0;
    for (const std::string& variant : resaved(text)) {
      SCOPED_TRACE(name + ", variant " + std::to_string(number++));
      EXPECT_NO_THROW(EXPECT_NEAR(volume_of(put(name, variant)), kVolume, 1e-6));
    }
  }
}

TEST_F(Habits, EditorsChangeNoRayOrSetting) {
  for (const std::string& text : resaved("# rays\n0 0 0.5 1 0 0\n\"0\",\"0\",\"1.5\",\"1\",\"0\",\"0\"\n")) {
    EXPECT_EQ(load_rays(put("rays.txt", text)).at(1).origin.z, 1.5);
  }
  for (const std::string& text : resaved("[write.mesh]\nangle = 5\nchord = 0.25\n")) {
    Settings settings;
    settings.read(put("shop.conf", text));
    EXPECT_EQ(settings.save.mesh.chord, 0.25);
  }
}

TEST_F(Habits, PathsMayHoldAnyBytes) {
  const Document assembly = DocumentAccess::make(cart(), "cart");
  for (const std::string stem : {"my  parts (old)", "部品 чертёж", "Geh\xE4use \x83\x5C"}) {
    fs::create_directory(folder / stem);
    for (const std::string& extension : written_extensions()) {
      const fs::path path = folder / stem / (stem + extension);
      save(assembly, path, {.iges = {.file_per_part = extension == ".igs"}});
      const Loaded back = load(path);
      for (const Diagnostic& note : back.report) {
        EXPECT_TRUE(note.severity == Severity::info || note.code == "encoding-guessed") << path << to_string(note);
      }
      EXPECT_NEAR(measure(back.document).total.volume, 16000, 0.01) << path;
    }
  }
}

/// Turkish has a decimal comma, points between thousands, and an I whose lower case is not i.
class TurkishLocale {
 public:
  explicit TurkishLocale(const fs::path& folder) {
    const std::string make = "localedef -i tr_TR -f ISO-8859-9 '" + (folder / "tr_TR").string() + "'";
    EXPECT_EQ(std::system(make.c_str()), 0);
    setenv("LOCPATH", folder.c_str(), 1);
    setenv("LC_ALL", "tr_TR", 1);
    std::locale::global(std::locale("tr_TR"));
  }
  TurkishLocale(const TurkishLocale&) = delete;
  TurkishLocale& operator=(const TurkishLocale&) = delete;
  ~TurkishLocale() {
    std::locale::global(std::locale::classic());
    unsetenv("LC_ALL");
    unsetenv("LOCPATH");
  }
};

TEST_F(Habits, TheCallersLocaleChangesNoByte) {
  const auto outputs = [&] {
    std::map<std::string, std::string> files{{"page", page_html({{document, {}}})}};
    save_picture(document, folder / "lid.svg", {.style = RenderOptions::Style::wireframe});
    files["svg"] = content("lid.svg");
    for (const std::string& extension : written_extensions()) {
      save(document, folder / ("lid" + extension), options);
      files[extension] = content("lid" + extension);
      EXPECT_NEAR(volume_of(folder / ("lid" + extension)), kVolume, 0.01) << extension;
    }
    return files;
  };
  const auto plain = outputs();
  const TurkishLocale locale(folder);
  ASSERT_STREQ(std::localeconv()->decimal_point, ",");
  for (const auto& [kind, bytes] : outputs()) EXPECT_TRUE(bytes == plain.at(kind)) << kind;

  EXPECT_EQ(load_rays(put("rays.txt", "0 0 1.5 1 0 0")).at(0).origin.z, 1.5);
  Settings settings;
  settings.set("write.mesh.chord", "1234.5");
  EXPECT_EQ(settings.get("write.mesh.chord"), "1234.5");
}

}  // namespace
}  // namespace tenon::test

/// glibc does not free its copy of LOCPATH.
extern "C" const char* __lsan_default_suppressions() { return "leak:argz_add_sep"; }
