// External references, and the guards on where they may lead. Every file and link is made in a temporary folder.

#include <sys/stat.h>

#include "base/library.hpp"
#include "fixture.hpp"

namespace tenon::test {
namespace {

namespace fs = std::filesystem;

/// A file with one sphere about the origin.
Sample part(double radius) {
  Sample sample;
  ball(sample, radius);
  return sample;
}

/// A library in centimetres, whose index offers the spheres SMALL and BIG.
Sample catalogue() {
  Sample sample;
  sample.units = "1.,10,2HCM";
  ball(sample, 0.1, 0, {.status = "00010000"});
  ball(sample, 0.3, 0, {.status = "00010000"});
  sample.add_text(402, "2,5HSMALL,1,3HBIG,3", {12});
  return sample;
}

/// One reference, at D1, placed by a solid instance.
Sample referring(const std::string& file, const std::string& entry = "", int form = 1) {
  Sample sample;
  sample.add(430, {sample.add_text(416, hollerith(file) + (entry.empty() ? "" : "," + hollerith(entry)), {form})});
  return sample;
}

class Referring : public IgesFiles {
 protected:
  /// What work/main.igs gives with this content: the material along x, or else the diagnostics.
  std::string outcome(const Sample& main, const References& references = {}) const {
    const Loaded result = load(put("work/main.igs", main), {.references = references});
    return has_errors(result.report) ? notes_of(result.report) : material_along_x(result);
  }

  const std::string outside = "error D1 reference-outside; warning no-geometry";
  const std::string missing = "error D1 reference-missing; warning no-geometry";
};

TEST_F(Referring, EveryFormFindsItsTarget) {
  put("work/part.igs", part(2));
  put("lib/parts.igs", catalogue());
  put("lib/drawer/KNOB.IGES", part(4));
  const References library{{folder / "lib"}};
  EXPECT_EQ(outcome(referring("parts.igs", "BIG", 0), library), "-3 3");
  EXPECT_EQ(outcome(referring("part.igs"), library), "-2 2");
  EXPECT_EQ(outcome(referring("parts.igs", "small", 2), library), "-1 1");
  EXPECT_EQ(outcome(referring("PART", "", 3), library), "-2 2");
  EXPECT_EQ(outcome(referring("PARTS", "BIG", 4), library), "-3 3");
  EXPECT_EQ(outcome(referring("DRAWER", "knob", 4), library), "-4 4");
  EXPECT_EQ(outcome(referring("parts.igs", "HUGE", 0), library), missing);
  EXPECT_EQ(outcome(referring("parts.igs", "BIG", 0)), missing);
}

TEST_F(Referring, CaseSlashesAndDrivesDoNotMatter) {
  put("work/Parts/Öl Wheel.igs", part(2));
  put("work/öl wheel.igs", part(1));
  for (const char* name :
       {"Parts/Öl Wheel.igs", "PARTS\\öL WHEEL.IGS", "Z:\\Old\\Job\\parts\\Öl Wheel.IGS",
        "\\\\server\\share\\parts\\Öl Wheel.igs", "./Parts//Öl Wheel.igs ", "parts/\xd6l wheel.igs"}) {
    EXPECT_EQ(outcome(referring(name)), "-2 2") << name;
  }
  EXPECT_EQ(outcome(referring("C:ÖL WHEEL.IGS")), "-1 1");
}

TEST_F(Referring, AnExactNameWinsAndADoubtfulOneIsRefused) {
  put("work/a.igs", part(1));
  if (fs::exists(folder / "work/A.igs")) GTEST_SKIP() << "this file system ignores letter case";
  put("work/A.igs", part(2));
  EXPECT_EQ(outcome(referring("A.igs")), "-2 2");
  EXPECT_EQ(outcome(referring("A.IGS")), missing);
}

TEST_F(Referring, TheParentsFolderComesBeforeTheLibrary) {
  put("work/sub/middle.igs", referring("leaf.igs"));
  put("work/sub/leaf.igs", part(1));
  put("work/leaf.igs", part(2));
  put("lib/leaf.igs", part(3));
  EXPECT_EQ(outcome(referring("sub/middle.igs"), {{folder / "lib"}}), "-1 1");
  EXPECT_EQ(outcome(referring("leaf.igs"), {{folder / "lib"}}), "-2 2");
}

TEST_F(Referring, NothingLeadsOutOfTheAllowedFoldersUnlessToldTo) {
  const fs::path secret = put("workshop/secret.igs", part(7));
  fs::create_directory(folder / "work");
  fs::create_symlink(secret, folder / "work/link.igs");
  fs::create_directory_symlink(folder / "workshop", folder / "work/door");
  for (const std::string& name :
       std::vector<std::string>{"../workshop/secret.igs", "..\\WORKSHOP\\SECRET.IGS", "link.igs", "door/secret.igs",
                                "door/../workshop/secret.igs", secret}) {
    SCOPED_TRACE(name);
    EXPECT_EQ(outcome(referring(name)), outside);
    EXPECT_EQ(outcome(referring(name), {.anywhere = true}), "-7 7");
    EXPECT_EQ(outcome(referring(name), {{folder / "workshop"}}), "-7 7");
  }
  put("beside.igs", part(7));
  EXPECT_EQ(outcome(referring("../beside.igs")), outside);
  EXPECT_EQ(outcome(referring("../absent.igs")), outside) << "what exists out there is not given away";
}

TEST_F(Referring, LinksAndDotsWithinTheFoldersAreFollowed) {
  put("work/store/real.igs", part(2));
  fs::create_symlink("store/real.igs", folder / "work/link.igs");
  put("work/other/middle.igs", referring("../store/real.igs"));
  EXPECT_EQ(outcome(referring("link.igs")), "-2 2");
  EXPECT_EQ(outcome(referring("other/middle.igs")), "-2 2");
}

TEST_F(Referring, BytesInMemoryHaveNoFolder) {
  put("part.igs", part(2));
  const std::string text = referring("part.igs").text(), name = folder / "main.igs";
  EXPECT_EQ(notes_of(load_bytes(text, name).report), missing);
  EXPECT_EQ(material_along_x(load_bytes(text, name, {.references = {{folder}}})), "-2 2");
  EXPECT_THROW(load_bytes(text, name, {.references = {{folder / "no such folder"}}}), Error);
}

TEST_F(Referring, OnlyRegularIgesFilesAreRead) {
  fs::create_directories(folder / "work/folder.igs");
  ASSERT_EQ(mkfifo((folder / "work/pipe.igs").c_str(), 0600), 0);
  put("work/notes.igs", std::string("not a model"));
  EXPECT_EQ(outcome(referring("folder.igs")), missing);
  EXPECT_EQ(outcome(referring("pipe.igs")), missing);
  EXPECT_EQ(outcome(referring("notes.igs")), "error D1 reference-unreadable; warning no-geometry");
}

TEST_F(Referring, EachFileIsLoadedOnceUnderAnyName) {
  put("part.igs", part(1));
  fs::create_symlink("part.igs", folder / "alias.igs");
  Sample main;
  for (const char* name : {"part.igs", "PART.IGS", "D:\\part.igs", "alias.igs"})
    main.add_text(416, hollerith(name), {1});
  const Loaded result = loaded(main);
  EXPECT_EQ(std::ranges::count(result.report, "reference-read", &Diagnostic::code), 1);
  EXPECT_EQ(model_in(result).parts.size(), 3);
  EXPECT_EQ(measures_of(result).counts.solids, 4);
}

TEST_F(Referring, CyclesAreRefusedAndTheRestIsKept) {
  Sample main = referring("other.igs"), other = referring("SAMPLE.IGS");
  ball(main, 1);
  ball(other, 1, 5);
  put("other.igs", other);
  const Loaded result = loaded(main);
  EXPECT_EQ(notes_of(result.report), "error other.igs:D1 reference-cycle");
  EXPECT_EQ(material_along_x(result), "-1 1 4 6");

  Sample own_entry = referring("main.igs", "X", 0);
  own_entry.add_text(402, "1,1HX,1", {12});
  EXPECT_EQ(outcome(own_entry), "error D1 reference-cycle; warning no-geometry");
}

TEST_F(Referring, AFileThatIsPastALimitRefusesTheWholeLoad) {
  Sample part, whole;
  for (const double x : {0, 5}) ball(part, 1, x);
  put("part.igs", part);
  whole.add_text(416, hollerith("part.igs"), {1});
  EXPECT_NO_THROW(load(put("whole.igs", whole), {.limits = {.entities = 2}}));
  EXPECT_THROW(load(folder / "whole.igs", {.limits = {.entities = 1}}), LimitExceeded);
  EXPECT_THROW(load(folder / "whole.igs", {.limits = {.referenced_files = 0}}), LimitExceeded);
}

TEST_F(Referring, FilesMayReferToEachOtherWithoutACycle) {
  Sample main = referring("other.igs");
  ball(main, 2, 0, {.status = "00010000"});
  main.add_text(402, "1,4HBALL,5", {12});
  put("work/other.igs", referring("main.igs", "BALL", 0));
  EXPECT_EQ(outcome(main), "-2 2");
}

TEST_F(Referring, AMissingFileIsNamedAndKeepsItsPlace) {
  Sample main;
  main.add_text(416, "8Hgone.IGS", {1});
  main.add(408, {main.add_text(308, "0,4HRAIL,1,1"), 5, 0, 0});
  ball(main, 1, 0, {.label = "BALL"});
  const Loaded result = loaded(main);
  EXPECT_EQ(notes_of(result.report), "error D1 reference-missing");
  EXPECT_TRUE(holds(result.report.at(0).message, "'gone.IGS'"));
  EXPECT_EQ(paths_in(model_in(result)), "RAIL RAIL/gone.IGS BALL");
}

TEST_F(Referring, DiagnosticsNameTheReferencedFile) {
  Sample faulty;
  faulty.units = "1.,77,2HXX";
  ball(faulty, -1);
  faulty.sheet();
  faulty.sheet();  // healing removes this duplicate
  std::vector<std::string> lines = faulty.lines();
  lines.pop_back();
  fs::create_directory(folder / "sub");
  put("sub/faulty.igs", joined_lines(lines));

  Loaded result = loaded(referring("sub/faulty.igs"));
  const std::string notes = notes_of(result.report);
  EXPECT_TRUE(
      notes.starts_with("warning sub/faulty.igs iges-no-terminate; warning sub/faulty.igs iges-unit-assumed; "
                        "error sub/faulty.igs:D1 iges-bad-entity; warning sub/faulty.igs:D"))
      << notes;
  append(result.report, check(result.document));
  for (const Diagnostic& note : result.report) {
    EXPECT_TRUE(note.entity.starts_with("sub/faulty.igs") || note.severity == Severity::info) << to_string(note);
  }
}

TEST(Library, FoldsTheCaseOfEuropeanLetters) { EXPECT_EQ(case_folded("AÉ×ΩЖЁ中.IGS"), "aé×ωжё中.igs"); }

}  // namespace
}  // namespace tenon::test
