#include <gtest/gtest.h>

#include <random>

#include "base/input.hpp"
#include "base/output_file.hpp"
#include "support/specimens.hpp"

namespace tenon::test {
namespace {

class Files : public testing::Test {
 protected:
  const Folder folder;
  const std::filesystem::path path = folder.path / "file";
};

TEST_F(Files, ALargeOneIsReadWhole) {
  std::mt19937 dice;
  for (const std::size_t size : {1 << 20, (1 << 20) + 1, 1 << 21, 7'000'003}) {
    std::string bytes(size, '\0');
    for (char& byte : bytes) byte = static_cast<char>(dice());
    OutputFile file(path);
    file.write(bytes);
    file.commit();
    EXPECT_TRUE(read_file(path) == bytes) << size;
  }
}

TEST_F(Files, WritingGoesOnAtTheEndAfterAnOverwrite) {
  OutputFile file(path);
  file.write("count: ?, ");
  file.overwrite(7, "3");
  file.write("abc");
  EXPECT_EQ(file.size(), 13U);
  file.commit();
  EXPECT_EQ(read_file(path), "count: 3, abc");
}

}  // namespace
}  // namespace tenon::test
