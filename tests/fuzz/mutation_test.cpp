// Every fixture of every reader, cut short and changed. TENON_MUTATIONS sets how many changes each one gets.
#include "fuzz/mutation.hpp"

#include <gtest/gtest.h>

#include <cstdlib>

#include "fuzz/readers.hpp"
#include "tenon/diagnostic.hpp"

namespace tenon::test {

void PrintTo(const FuzzedReader& reader, std::ostream* out) { *out << reader.name; }

namespace {

constexpr std::size_t kCuts = 16;

class Damaged : public testing::TestWithParam<FuzzedReader> {
 protected:
  static testing::AssertionResult is_read_or_refused(std::string_view bytes) {
    try {
      GetParam().read(bytes);
    } catch (const Error& refusal) {
      if (std::string_view(refusal.what()).find(kFuzzedName) == std::string_view::npos) {
        return testing::AssertionFailure() << "the refusal names no file: " << refusal.what();
      }
    } catch (const std::exception& fault) {
      return testing::AssertionFailure() << fault.what();
    }
    return testing::AssertionSuccess();
  }

  const std::vector<std::string> seeds = GetParam().seeds();
};

TEST_P(Damaged, FixturesThatAreCutShortAreReadOrRefused) {
  ASSERT_FALSE(seeds.empty());
  for (std::size_t i = 0; i < seeds.size(); ++i) {
    EXPECT_NO_THROW(GetParam().read(seeds[i])) << "fixture " << i;
    for (std::size_t cut = 0; cut < kCuts; ++cut) {
      const std::size_t size = seeds[i].size() * cut / kCuts;
      EXPECT_TRUE(is_read_or_refused(seeds[i].substr(0, size))) << "fixture " << i << " cut to " << size;
    }
  }
}

TEST_P(Damaged, FixturesThatAreChangedAreReadOrRefused) {
  const char* const asked = std::getenv("TENON_MUTATIONS");
  const std::uint32_t changes = asked != nullptr ? std::stoul(asked) : 30;
  for (std::size_t i = 0; i < seeds.size(); ++i) {
    for (std::uint32_t change = 0; change < changes; ++change) {
      std::string bytes = seeds[i];
      for (std::uint32_t step = 0; step <= change % 3; ++step) bytes = mutated(std::move(bytes), 3 * change + step);
      EXPECT_TRUE(is_read_or_refused(bytes)) << "fixture " << i << ", change " << change;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Reader, Damaged, testing::ValuesIn(fuzzed_readers().begin(), fuzzed_readers().end()),
                         [](const auto& reader) { return std::string(reader.param.name); });

}  // namespace
}  // namespace tenon::test
