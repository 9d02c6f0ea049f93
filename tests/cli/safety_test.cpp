// The command loses no file, and no name corrupts what it prints.
#include <algorithm>

#include "../api/awkward_names.hpp"
#include "base/text.hpp"
#include "command.hpp"

namespace tenon::test {
namespace {

namespace fs = std::filesystem;

class Safety : public Command {
 protected:
  /// kit.igs refers to `part`.
  Safety() {
    fs::create_directory(folder / "in");
    save(load(folder / "cart.igs").document, folder / "in/kit.igs", {.iges = {.file_per_part = true}});
    part = "in/" + load(folder / "in/kit.igs").document.source_files().at(1).filename().string();
  }

  std::string part;
};

TEST_F(Safety, NothingIsWrittenOverAFileThatIsRead) {
  fs::create_hard_link(folder / part, folder / "hard.txt");
  fs::create_symlink(folder / part, folder / "soft.png");
  put("shop.conf", "heal.level = safe\n");
  put("script", "puts hello\n");
  const auto inputs = [&] {
    return content(part) + content("in/kit.igs") + content("rays.txt") + content("shop.conf") + content("script");
  };
  const std::string before = inputs();
  for (const std::string& line : std::vector<std::string>{
           "convert in/kit.igs " + part, "rewrite in/kit.igs " + part, "rewrite cart.igs " + part + " --add in/kit.igs",
           "render in/kit.igs -o soft.png", "measure in/kit.igs -v --log hard.txt", "check in/kit.igs --log hard.txt",
           "info in/kit.igs --list --log hard.txt", "view in/kit.igs --no-open -v -o page.html --log hard.txt",
           "compare cart.igs in/kit.igs -v --log hard.txt", "shoot cart.igs --rays rays.txt --log rays.txt",
           "measure absent.igs --config shop.conf --log shop.conf", "shell script --log script",
           "shell -c 'xload in/kit.igs; writeall in/kit.igs'", "shell -c 'xload in/kit.igs; writeall " + part + "'",
           "shell -c 'igesbrep in/kit.igs s *; save s " + part + "'",
           "shell -c 'igesbrep in/kit.igs s *; brepiges s in/kit.igs'",
           "shell -c 'xload in/kit.igs; xtrace 3 hard.txt'"}) {
    const Outcome outcome = tenon(line);
    EXPECT_EQ(outcome.status, 2) << line;
    EXPECT_TRUE(holds(outcome.err, "would replace") || holds(outcome.err, "would spoil")) << line << outcome.err;
    ASSERT_TRUE(inputs() == before) << line;
  }
}

TEST_F(Safety, ABatchNoticesAChangeToAReferencedFile) {
  put("list", "kit.igs");
  const auto resumed = [&] { return tenon("batch in done --to stl --files list --json").json()["resumed"]; };
  EXPECT_EQ(resumed(), 0);
  EXPECT_EQ(resumed(), 1);
  fs::last_write_time(folder / part, fs::last_write_time(folder / part) - std::chrono::hours(1));
  EXPECT_EQ(resumed(), 0);
  EXPECT_EQ(resumed(), 1);
}

TEST_F(Safety, ABatchSparesTheInputOfAnotherJob) {
  fs::create_directory(folder / "done");
  put("done/kit.igs", content("brick.igs"));
  fs::create_symlink(folder / "done/kit.igs", folder / "in/link.igs");
  EXPECT_EQ(tenon("batch in done --to igs").status, 1);
  EXPECT_TRUE(holds(content("done/summary.csv"), "would replace the input"));
  EXPECT_EQ(content("done/kit.igs"), content("brick.igs"));
  EXPECT_EQ(tenon("batch in done --to igs --library done").status, 2);
}

TEST_F(Safety, AFileSizeLimitOrAClosedOutputIsARefusal) {
  put("old.sat", "older");
  EXPECT_EQ(shell("sh -c \"ulimit -f 1; exec '" TENON_COMMAND "' convert cart.igs old.sat\"").status, 2);
  EXPECT_TRUE(holds(content("err"), "old.sat: cannot write it"));
  EXPECT_EQ(content("old.sat"), "older");
  for (const std::string line : {"measure cart.igs", "shoot cart.igs --rays rays.txt", "settings", "--help"}) {
    for (const std::string output : {" >/dev/full", " >&-", " <&- >&-"}) {
      const Outcome outcome = tenon(line + output);
      EXPECT_EQ(outcome.status, 2) << line << output;
      EXPECT_TRUE(holds(outcome.err, "standard output")) << line << output;
    }
  }
}

TEST_F(Safety, NamesCorruptNoListingSummaryOrLog) {
  const auto lines = [](const std::string& text) { return std::ranges::count(text, '\n'); };
  const auto plain = lines(tenon("info cart.igs").out);
  fs::create_directory(folder / "odd");
  for (const std::string& name : awkward_names()) {
    SCOPED_TRACE(name.substr(0, 60));
    put("named.igs", cart_named(name));
    EXPECT_EQ(tenon("info named.igs --json").json()["parts"][0]["name"], to_utf8(name));
    const std::string text = tenon("info named.igs").out;
    EXPECT_EQ(lines(text), plain);
    EXPECT_TRUE(is_utf8(text) && !holds(text, "\x1b"));

    fs::remove(folder / "log");
    tenon("convert named.igs named.wrl -v --log log");
    std::istringstream log(content("log"));
    for (std::string line; std::getline(log, line);) EXPECT_TRUE(line.starts_with("named.") && is_utf8(line)) << line;

    std::string file = name.substr(0, 100);
    std::ranges::replace(file, '/', '_');
    put("odd/" + file + ".igs", content("brick.igs"));
  }
  EXPECT_EQ(tenon("batch odd done --to stl").status, 0);
  const std::string csv = content("done/summary.csv");
  EXPECT_EQ(lines(content("done/summary.jsonl")), std::ssize(awkward_names()));
  EXPECT_EQ(lines(csv), std::ssize(awkward_names()) + 1);
  bool quoted = false;
  const auto separators = std::ranges::count_if(csv, [&](char c) { return !(quoted ^= c == '"') && c == ','; });
  EXPECT_EQ(separators, 9 * lines(csv));
}

}  // namespace
}  // namespace tenon::test
