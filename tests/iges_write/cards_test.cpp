// The syntax, checked on the text itself and not through the reader.
#include "iges/write/cards.hpp"

#include <gtest/gtest.h>

#include <bit>
#include <random>

#include "base/parallel.hpp"
#include "written.hpp"

namespace tenon::iges::out {
namespace {

using test::cards_of;

std::string laid_out(const Entities& entities, std::string_view prologue = "") {
  return test::file_content([&](OutputFile& file) { write_cards(prologue, Parameters("part", 7), entities, file); });
}

/// The parameter columns of a file with this one record, less the blanks after its end.
std::string record_of(const Parameters& parameters) {
  Entities entities;
  entities.add({.type = 406}, parameters);
  std::string record;
  for (const std::string& card : cards_of(laid_out(entities), 'P')) record += card.substr(0, 64);
  return record.substr(0, record.rfind(';') + 1);
}

Entities records_of_many_lengths(int count) {
  Entities entities;
  for (int i = 0; i < count; ++i) entities.add({.type = 106}, Parameters(i, std::vector<double>(i % 13, 1.0 / 3)));
  return entities;
}

TEST(Cards, EveryFieldIsInItsColumns) {
  Entities entities;
  const Pointer matrix = entities.add({.type = 124, .form = 1, .dependence = Dependence::none}, Parameters(1.5));
  entities.add({110, 2, Dependence::logical, Use::parametric, Hierarchy::own, 12345678, -1, matrix},
               Parameters(matrix, -3, "a,b;"));
  EXPECT_EQ(laid_out(entities, "first\nsecond"),
            "first                                                                   S      1\n"
            "second                                                                  S      2\n"
            "1H,,1H;,4Hpart,7;                                                       G      1\n"
            "     124       1       0       0       0       0       0       000000000D      1\n"
            "     124       0       0       1       1                               0D      2\n"
            "     110       2       0       012345678       0       1       000020501D      3\n"
            "     110       0      -1       1       2                               0D      4\n"
            "124,1.5;                                                               1P      1\n"
            "110,1,-3,4Ha,b;;                                                       3P      2\n"
            "S      2G      1D      4P      2                                        T      1\n");
}

TEST(Cards, TheStartSectionCutsNoCharacterInTwo) {
  const std::vector<std::string> cards = cards_of(laid_out({}, std::string(71, 'x') + "\xc3\xa4"), 'S');
  ASSERT_EQ(cards.size(), 2);
  EXPECT_EQ(cards[1].substr(0, 3), "\xc3\xa4 ");
}

TEST(Cards, RealsAreShortAndHaveAPoint) {
  EXPECT_EQ(record_of(Parameters(0.0, -0.0, 1.0, -25.0, 0.1, 1e-7, 1.25e30, 5e-324)),
            "406,0.,0.,1.,-25.,0.1,1.E-07,1.25E+30,5.E-324;");
}

TEST(Cards, EveryDoubleReadsBackAsItself) {
  std::mt19937_64 random(1);
  std::vector<double> reals;
  while (reals.size() < 5000) {
    if (const auto real = std::bit_cast<double>(random()); std::isfinite(real)) reals.push_back(real);
  }
  const std::string record = record_of(Parameters(reals));
  const char* next = record.c_str() + std::size("406");
  for (const double real : reals) {
    char* end = nullptr;
    ASSERT_EQ(std::strtod(next, &end), real);
    next = end + 1;
  }
}

TEST(Cards, LongStringsRunOnAndCountBytes) {
  const std::string name = std::string(100, 'x') + "\u00e4 ; 3Habc," + std::string(60, ' ') + "end";
  EXPECT_EQ(record_of(Parameters(name)), "406," + std::string(60, ' ') + "174H" + name + ";");
}

TEST(Cards, ControlCharactersBecomeBlanksAndEmptyStringsDefaults) {
  EXPECT_EQ(record_of(Parameters(std::string("a\nb\r\0\x1a", 6), "", 1)), "406,6Ha b   ,,1;");
}

TEST(Cards, DirectoryAndParametersPointToEachOther) {
  const std::string text = laid_out(records_of_many_lengths(1500));
  const std::vector<std::string> directory = cards_of(text, 'D'), parameters = cards_of(text, 'P');
  ASSERT_EQ(directory.size(), 3000);
  std::size_t next = 1;
  for (std::size_t card = 1; card < directory.size(); card += 2) {
    ASSERT_EQ(std::stoul(directory[card - 1].substr(73)), card);
    ASSERT_EQ(std::stoul(directory[card - 1].substr(8, 8)), next);
    ASSERT_TRUE(parameters.at(next - 1).starts_with("106," + std::to_string(card / 2)));
    for (int left = std::stoi(directory[card].substr(24, 8)); left > 0; --left, ++next) {
      ASSERT_EQ(parameters.at(next - 1).size(), 80);
      ASSERT_EQ(std::stoul(parameters[next - 1].substr(64, 8)), card);
      ASSERT_EQ(std::stoul(parameters[next - 1].substr(73)), next);
    }
  }
  EXPECT_EQ(next - 1, parameters.size());
  EXPECT_EQ(std::stoul(cards_of(text, 'T').at(0).substr(25, 7)), parameters.size());
}

TEST(Cards, TheThreadCountChangesNothing) {
  const Entities entities = records_of_many_lengths(3000);
  std::string alone;
  with_threads(1, [&] { alone = laid_out(entities); });
  EXPECT_TRUE(laid_out(entities) == alone);
}

TEST(Cards, ANumberThatIsNotFiniteIsRefused) { EXPECT_THROW(record_of(Parameters(kInfinity)), Unwritable); }

}  // namespace
}  // namespace tenon::iges::out
