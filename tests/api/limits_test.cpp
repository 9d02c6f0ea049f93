#include <cstdlib>

#include "sample_files.hpp"

namespace tenon::test {
namespace {

class Limits : public SampleFiles {
 protected:
  std::string refusal(const std::string& name, const ReadLimits& limits) const {
    try {
      load(folder / name, {.limits = limits});
    } catch (const Error& error) {
      return error.what();
    }
    return "";
  }
};

TEST_F(Limits, OnBytesHoldBeforeAndAfterDecompression) {
  const std::uint64_t size = file_size(put("cart.igs", cart()));
  EXPECT_EQ(refusal("cart.igs", {.file_bytes = size}), "");
  EXPECT_TRUE(holds(refusal("cart.igs", {.file_bytes = size - 1}), "limit.file.bytes"));
  EXPECT_TRUE(holds(refusal("/dev/zero", {.file_bytes = 1 << 20}), "limit.file.bytes"));

  ASSERT_EQ(std::system(("gzip '" + (folder / "cart.igs").string() + "'").c_str()), 0);
  EXPECT_EQ(refusal("cart.igs.gz", {.file_bytes = size, .decompressed_bytes = size}), "");
  EXPECT_TRUE(holds(refusal("cart.igs.gz", {.decompressed_bytes = size - 1}), "limit.decompressed.bytes"));
}

TEST_F(Limits, HoldForTheEntitiesAndReferencesOfIges) {
  const Document document = load(put("cart.igs", cart())).document;
  EXPECT_TRUE(holds(refusal("cart.igs", {.entities = 10}), "limit.entities"));
  save(document, folder / "kit.igs", {.iges = {.file_per_part = true}});
  EXPECT_EQ(refusal("kit.igs", {.referenced_files = 2}), "");
  EXPECT_TRUE(holds(refusal("kit.igs", {.referenced_files = 0}), "limit.referenced.files"));
}

}  // namespace
}  // namespace tenon::test
