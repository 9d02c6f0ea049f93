#include "cli/shell/interpreter.hpp"
#include "cli/shell/words.hpp"
#include "command.hpp"

namespace tenon::test {
namespace {

class Shell : public Command {
 protected:
  /// What the last of the lines prints.
  std::string answer(const std::string& first, const std::string& last) const {
    put("script", first + "\nputs @@\n" + last + "\n");
    const Outcome outcome = tenon("shell script");
    EXPECT_LT(outcome.status, 2) << outcome.err;
    return outcome.out.substr(std::min(outcome.out.find("@@\n"), outcome.out.size() - 3) + 3);
  }

  /// The brick, with a hole in its first face that points to nothing. It returns that face's label.
  std::string put_spoilt_brick() const {
    IgesModel model = IgesModel::load(folder / "brick.igs");
    const IgesRank rank = model.select("iges-faces").front();
    IgesEntity face = model.entity(rank);
    face.parameters[2] = std::int64_t{1};
    face.parameters.emplace_back(IgesPointer{model.add_point({})});
    model.replace(rank, face);
    model.save(folder / "spoilt.igs");
    return iges_label(rank);
  }
};

TEST(ShellWords, SplitAsInTcl) {
  using Commands = std::vector<cli::Words>;
  EXPECT_EQ(cli::split_commands(R"(a "b c" {d {e} f} g\ h C:\i;j#k ; # l; m)"),
            (Commands{{"a", "b c", "d {e} f", "g h", "C:\\i"}, {"j#k"}}));
  EXPECT_EQ(cli::split_commands("param x \"\"\r"), (Commands{{"param", "x", ""}}));
  EXPECT_THROW(cli::split_commands("a {b"), Error);
}

TEST_F(Shell, HasHelpForEachCommandAndItIsInTheManual) {
  const std::string help = answer("", "help"), manual = read_file(TENON_SOURCE "/docs/shell.md");
  for (const cli::Verb* verb : cli::all_verbs()) {
    EXPECT_TRUE(holds(help, std::string(verb->name) + " ")) << verb->name;
    EXPECT_TRUE(holds(manual, "`" + std::string(verb->name))) << verb->name;
  }
}

TEST_F(Shell, StopsAScriptAtARefusalAndNamesItsLine) {
  put("script", "\xEF\xBB\xBFxload brick.igs\r\nelab 9999\r\nputs later\r\n");
  const Outcome outcome = tenon("shell script");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_TRUE(holds(outcome.err, "script: line 2: there is no entity '9999'")) << outcome.err;
  EXPECT_FALSE(holds(outcome.out, "later"));
  EXPECT_TRUE(holds(tenon("shell -c 'givecont x'").err, "givecount"));
  EXPECT_TRUE(holds(tenon("shell -c 'tpstat g'").err, "use igesbrep"));
  EXPECT_TRUE(holds(tenon("shell -c 'elab'").err, "usage: elab ENTITY"));
  put("loop", "source loop");
  EXPECT_TRUE(holds(tenon("shell loop").err, "nested over"));
  EXPECT_EQ(tenon("shell -c 'puts a; exit; puts b'").out, "a\n");
}

TEST_F(Shell, AnswersQuestionsAboutTheModel) {
  const auto ask = [&](const std::string& line) { return answer("xload brick.igs", line); };
  EXPECT_EQ(ask("elab 6; enum D11"), "D11\n6\n");
  EXPECT_EQ(ask("givecount iges-faces"), "6 selected\n");
  EXPECT_EQ(ask("count iges-types iges-faces"), "     6  144 0\n6 in all, of 1 kind; at most 6 of one\n");
  EXPECT_EQ(ask("sumcount iges-types iges-faces"), "6 in all, of 1 kind; at most 6 of one\n");
  const std::string faces = ask("givelist iges-faces"), first = faces.substr(4, faces.find(':') - 4);
  EXPECT_TRUE(holds(ask("listcount xst-types"), faces.substr(0, faces.find('\n'))));
  EXPECT_TRUE(holds(ask("estat " + first), "refers to 2\n"));
  EXPECT_TRUE(holds(ask("entity " + first), "trimmed surface"));
  EXPECT_TRUE(holds(ask("data g"), "MM"));
  EXPECT_EQ(ask("data c"), "no messages\n");
  EXPECT_TRUE(holds(ask("data e"), "trimmed surface"));
  EXPECT_TRUE(holds(ask("listitems"), "iges-bypass-group"));
}

TEST_F(Shell, MapsEntitiesToShapesAndBack) {
  const std::string load = "igesbrep brick.igs s iges-faces";
  const IgesRank face = IgesModel::load(folder / "brick.igs").select("iges-faces").at(2);
  const std::string label = iges_label(face);
  EXPECT_EQ(answer(load, "tpstat *l iges-faces"), "     6  trimmed surface (144 0) -> face\n");
  EXPECT_EQ(answer(load, "TPSTAT r"), "     6  face\n");
  EXPECT_TRUE(holds(answer(load, "tpent " + label), "-> face 2 of part 0"));
  EXPECT_TRUE(holds(answer(load + "; tpdraw " + label + " one", "fromshape one"), label));
  EXPECT_TRUE(holds(answer(load + "; tpdraw " + label + " one", "nbshapes one"), "FACE                    : 1\n"));
  EXPECT_EQ(answer("trimport brick.igs f iges-faces", "directory"), "f_1\nf_2\nf_3\nf_4\nf_5\nf_6\n");
  EXPECT_EQ(tenon("shell -c '" + load + "; tpclear; tpent 1'").status, 2);
}

TEST_F(Shell, ReportsALostTrim) {
  const std::string label = put_spoilt_brick(), load = "igesbrep spoilt.igs s";
  EXPECT_TRUE(holds(answer(load, "tplosttrim TrimmedSurface"), label + "\n1 face lost a trim\n"));
  EXPECT_EQ(answer(load, "tplosttrim Face"), "0 faces lost a trim\n");
  EXPECT_TRUE(holds(answer(load, "tpstat F"), label));
  EXPECT_TRUE(holds(answer(load, "tpstat ?b"), "a hole in the face is left out"));
  EXPECT_EQ(tenon("shell -c '" + load + "'").status, 1);
}

TEST_F(Shell, ExaminesShapes) {
  const std::string load = "trimpcomp cart.igs s *";
  EXPECT_TRUE(holds(answer(load, "nbshapes s"), "SOLID                   : 1\n"));
  EXPECT_TRUE(holds(answer(load, "statshape s"), "planes                  : 12\n"));
  EXPECT_TRUE(holds(answer(load + "; checkbrep s good", "measure good"), "16000"));
  EXPECT_TRUE(holds(answer(load, "tolerance s"), "vertex                 8"));
  EXPECT_TRUE(holds(answer(load, "tolerance s 0 1 e"), "12 in that range"));
  EXPECT_EQ(answer(load, "tolerance s 1"), "0 in that range\n");
  EXPECT_TRUE(holds(answer(load + "; tolerance s 0 1 f", "nbshapes s_6"), "FACE                    : 1\n"));
}

TEST_F(Shell, WritesShapesWithItsSettings) {
  answer(
      "igesbrep brick.igs a; igesbrep cart.igs b; param write.iges.unit IN; param write.iges.header.author A. Writer",
      "newmodel; brepiges a; brepiges b; writeall both.igs; brepiges a one.igs; save b cart.stl");
  const Loaded both = load(folder / "both.igs");
  EXPECT_NEAR(measure(both.document).total.volume, 24000, 1e-6);
  EXPECT_EQ(both.document.provenance().millimetres_per_unit, 25.4);
  EXPECT_EQ(both.document.provenance().author, "A. Writer");
  EXPECT_NEAR(measure(load(folder / "one.igs").document).total.volume, 8000, 1e-6);
  EXPECT_EQ(content("cart.stl").size(), 84 + 24 * 50);
}

TEST_F(Shell, TracesToAFile) {
  answer("xtrace 3 log", "igesbrep brick.igs s; xtrace .; igesbrep . s");
  EXPECT_TRUE(holds(content("log"), "[edges-sewn]"));
  EXPECT_TRUE(holds(content("log"), "-> solid 0 of part 0"));
  EXPECT_TRUE(holds(content("err"), "[edges-sewn]"));
}

TEST_F(Shell, EditsLinesAndRemembersThemOnATerminal) {
  const auto type = [&](const std::string& keys) {
    put("user", shell_wait("grep -qs 'tenon> ' screen") + "printf '" + keys + "'; " +
                    shell_wait("grep -qs '^bye' screen") + "echo exit");
    const std::string line = "cd '" + folder.string() +
                             "' && rm -f screen && sh user | TERM=xterm XDG_STATE_HOME=state "
                             "script -qefc \"'" TENON_COMMAND "' shell\" screen >/dev/null";
    EXPECT_EQ(std::system(line.c_str()), 0);
    return content("screen");
  };
  EXPECT_TRUE(holds(type(R"(oops\nuts 42\001p\nputs bye\n)"), "\n42\r"));
  EXPECT_TRUE(holds(type(R"(\020\020\020\nputs bye\n)"), "\n42\r")) << "three lines back, past 'exit' and 'puts bye'";
}

TEST_F(Shell, CheckGivesTheSameReportsAsTextAndJson) {
  const std::string label = put_spoilt_brick();
  const Json json = tenon("check spoilt.igs --json --list full --show totals,results,map,lost-trims,tolerances").json();
  EXPECT_EQ(json["lost_trims"], Json::parse(R"([{"type": 144, "entities": [")" + label + R"("]}])"));
  EXPECT_EQ(json["messages"].back()["entities"], Json::array({label}));
  EXPECT_EQ(json["messages"].back()["types"], Json::parse(R"({"144 0": 1})"));
  EXPECT_EQ(json["totals"]["errors"], 1);
  EXPECT_EQ(json["tolerances"]["edge"]["count"], 12);
  EXPECT_FALSE(json["map"].empty());
  EXPECT_FALSE(json["results"].empty());

  EXPECT_TRUE(
      holds(tenon("check spoilt.igs --list entity -q").out, label + " trimmed surface (144 0)\n    error: a hole"));
  EXPECT_TRUE(holds(tenon("check spoilt.igs --list count").out, "     1  error [iges-bad-entity]"));
  EXPECT_EQ(tenon("check spoilt.igs --stage load").status, 0);
  EXPECT_EQ(tenon("check spoilt.igs --stage transfer").status, 1);
  EXPECT_EQ(tenon("check spoilt.igs --show everything").status, 2);
}

TEST_F(Shell, AnyCommandKeepsALog) {
  put_cut_file();
  const Outcome outcome = tenon("measure cut.igs --trace 3 --log log");
  EXPECT_TRUE(holds(outcome.err, "[iges-cut-short]"));
  EXPECT_FALSE(holds(outcome.err, "healed in"));
  tenon("measure missing.igs --log log");
  for (const char* line : {"[iges-cut-short]", "healed in", "refused: missing.igs"})
    EXPECT_TRUE(holds(content("log"), line)) << line;
  put("part", content("brick.igs"));
  EXPECT_EQ(tenon("measure part --log part").status, 2);
  EXPECT_TRUE(holds(tenon("compare brick.igs cart.igs --log cart.igs").err, "give the log another"));
  EXPECT_TRUE(holds(tenon("convert brick.igs a.STL --log a.STL").err, "give the log another"));
}

}  // namespace
}  // namespace tenon::test
