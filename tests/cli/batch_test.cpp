#include <sys/stat.h>

#include <set>
#include <sstream>

#include "command.hpp"

namespace tenon::test {
namespace {

namespace fs = std::filesystem;

class Batch : public Command {
 protected:
  Batch() {
    fs::create_directories(folder / "in/deep/er");
    put("in/brick.igs", content("brick.igs"));
    put("in/deep/er/cart.IGES", content("cart.igs"));
  }

  std::vector<Json> summary(const std::string& name = "done/summary.jsonl") const {
    std::vector<Json> records;
    std::istringstream lines(content(name));
    for (std::string line; std::getline(lines, line);) records.push_back(Json::parse(line));
    return records;
  }

  ino_t inode(const std::string& name) const {
    struct stat facts {};
    EXPECT_EQ(stat((folder / name).c_str(), &facts), 0) << name;
    return facts.st_ino;
  }

  /// A ball, which at a fine chord takes any amount of time and memory to mesh.
  void put_ball(const std::string& name) const { put(name, healed_model(sphere(10))); }
};

TEST_F(Batch, ConvertsATreeAndSaysWhatBecameOfEachFile) {
  put_cut_file();
  put("in/cut.igs", content("cut.igs"));
  put("in/junk.igs", "junk");
  put("in/notes.txt", "words");
  const Outcome outcome = tenon("batch in done --to STL --json");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_EQ(outcome.json()["statuses"], Json::parse(R"({"converted": 2, "flawed": 1, "refused": 1, "skipped": 1})"));
  EXPECT_TRUE(holds(outcome.err, "in/junk.igs: refused: cannot read it")) << outcome.err;

  ASSERT_EQ(tenon("convert cart.igs cart.stl").status, 0);
  EXPECT_EQ(content("done/deep/er/cart.stl"), content("cart.stl"));
  const std::vector<Json> records = summary();
  ASSERT_EQ(records.size(), 5);
  EXPECT_EQ(records[0]["input"], "brick.igs");
  EXPECT_EQ(records[0]["output_bytes"], 84 + 12 * 50);
  EXPECT_EQ(records[1]["status"], "flawed");
  EXPECT_NE(records[1]["message"], "");
  EXPECT_EQ(records[3]["output"], "");
}

TEST_F(Batch, PassesItsOptionsOn) {
  ASSERT_EQ(tenon("batch in done --to .stl --set write.stl.encoding=text --input-unit cm").status, 0);
  ASSERT_EQ(tenon("convert brick.igs brick.stl --set write.stl.encoding=text --input-unit cm").status, 0);
  EXPECT_EQ(content("done/brick.stl"), content("brick.stl"));
}

TEST_F(Batch, GivesEachInputAnOutputOfItsOwn) {
  fs::create_directory(folder / "in/cart.stl");
  for (const char* name : {"in/Brick.igs", "in/brick.iges", "in/brick.igs.igs", "in/cart.igs", "in/cart.stl/a.igs"}) {
    put(name, content("brick.igs"));
  }
  ASSERT_EQ(tenon("batch in done --to stl").status, 0);
  std::set<std::string> outputs;
  for (const Json& record : summary()) {
    std::string name = record["output"];
    EXPECT_TRUE(fs::is_regular_file(folder / "done" / name)) << name;
    for (char& c : name) c = static_cast<char>(std::tolower(c));
    outputs.insert(name);
  }
  EXPECT_EQ(outputs.size(), 7);
}

TEST_F(Batch, DoesAgainOnlyWhatHasChanged) {
  ASSERT_EQ(tenon("batch in done --to stl").status, 0);
  const std::string first = content("done/summary.csv");
  const ino_t cart = inode("done/deep/er/cart.stl");
  EXPECT_EQ(tenon("batch in done --to stl --json --time-limit 99").json()["resumed"], 2);
  EXPECT_EQ(content("done/summary.csv"), first);

  fs::remove(folder / "done/brick.stl");
  EXPECT_EQ(tenon("batch in done --to stl --json").json()["resumed"], 1);
  put("in/brick.igs", content("cart.igs"));
  EXPECT_EQ(tenon("batch in done --to stl --json").json()["resumed"], 1);
  EXPECT_EQ(inode("done/deep/er/cart.stl"), cart);
  EXPECT_EQ(tenon("batch in done --to stl --json --chord 1").json()["resumed"], 0);
}

TEST_F(Batch, ResumesAfterAKill) {
  put_ball("in/ball.igs");  // The smallest file, so the last.
  const std::string batch = "batch in done --to stl --chord 1e-9 --threads 1";
  tenon(batch + " & " + shell_wait("[ $(cat done/.tenon-journal/* 2>/dev/null | wc -l) = 2 ]") + "kill -9 $!; wait");
  EXPECT_FALSE(fs::exists(folder / "done/summary.jsonl"));
  std::ofstream(fs::directory_iterator(folder / "done/.tenon-journal")->path(), std::ios::app) << R"({"input": "ba)";

  const Json result = tenon(batch + " --json --time-limit 0.2").json();
  EXPECT_EQ(result["resumed"], 2);
  EXPECT_EQ(result["statuses"], Json::parse(R"({"converted": 2, "out-of-time": 1})"));
  EXPECT_EQ(std::distance(fs::directory_iterator(folder / "done"), {}), 5)
      << "the journal, two summaries and the outputs";
  EXPECT_EQ(tenon(batch + " --json --time-limit 0.2").json()["resumed"], 3);
  EXPECT_EQ(tenon(batch + " --json --time-limit 0.2 --retry").json()["resumed"], 2);
}

TEST_F(Batch, StopsOneFileAtTheMemoryLimit) {
#ifdef __SANITIZE_ADDRESS__
  GTEST_SKIP() << "the sanitizer's own memory is past any limit";
#endif
  fs::resize_file(put("in/huge.igs", ""), 400 << 20);
  const Json result = tenon("batch in done --to stl --memory-limit 200 --json").json();
  EXPECT_EQ(result["statuses"], Json::parse(R"({"converted": 2, "out-of-memory": 1})"));
}

TEST_F(Batch, ShardsShareTheWorkAndALastRunJoinsTheirSummaries) {
  put("in/third.igs", content("brick.igs"));
  EXPECT_EQ(tenon("batch in done --to g --shard 1/2 --json").json()["files"], 2);
  EXPECT_EQ(tenon("batch in done --to g --shard 2/2 --json").json()["files"], 1);
  EXPECT_EQ(summary("done/summary-2-of-2.jsonl").at(0)["input"], "deep/er/cart.IGES");
  EXPECT_EQ(tenon("batch in done --to g --json").json()["resumed"], 3);
  for (const char* shard : {"0/2", "3/2", "2", "a/b"}) {
    EXPECT_EQ(tenon(std::string("batch in done --to g --shard ") + shard).status, 2) << shard;
  }
}

TEST_F(Batch, TakesAListOfFiles) {
  put("list", "./brick.igs\r\n" + (folder / "in/brick.igs").string() + "\nmissing.igs\n");
  EXPECT_EQ(tenon("batch in done --to stl --files list --json").json()["statuses"],
            Json::parse(R"({"converted": 1, "refused": 1})"));
  put("list", "../brick.igs\n");
  EXPECT_TRUE(holds(tenon("batch in done --to stl --files list").err, "is not under in"));
}

TEST_F(Batch, NoCellOfTheCsvIsAFormula) {
  for (const char* name : {"in/=1+1.igs", "in/-2.igs", "in/@a\"b\nc.igs", "in/ +3.igs", "in/x;=4.igs"}) {
    put(name, content("brick.igs"));
  }
  ASSERT_EQ(tenon("batch in done --to stl").status, 0);
  const std::string csv = content("done/summary.csv");
  for (const char* cell :
       {R"("'=1+1.igs","'=1+1.stl")", R"("'-2.igs")", R"("'@a""b c.igs")", R"(" '+3.igs")", R"("x;'=4.igs")"}) {
    EXPECT_TRUE(holds(csv, cell)) << cell << " in " << csv;
  }
  EXPECT_EQ(std::ranges::count(csv, '\n'), 8);
}

TEST_F(Batch, KeepsOutputsApartFromInputs) {
  EXPECT_EQ(tenon("batch in in --to igs").status, 2);
  EXPECT_EQ(tenon("batch in/deep in --to igs").status, 2);
  for (int run = 0; run < 2; ++run) EXPECT_EQ(tenon("batch in in/done --to igs --json").json()["files"], 2);
}

}  // namespace
}  // namespace tenon::test
