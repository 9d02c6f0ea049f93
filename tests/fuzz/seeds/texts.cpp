#include "fuzz/seeds/seeds.hpp"
#include "tenon/settings.hpp"

namespace tenon::test {

Seeds ray_seeds() {
  return {"# along x\n-5 3 4 2 0 0\n0\t0\t5e1 0 0 +1  # a miss\n",
          "\xef\xbb\xbf"
          "1,2,3,0,0.5,1\r\n,,,\r\n1; 2; 3; -1; 0; 0\r\x1a"};
}

Seeds settings_seeds() {
  Seeds seeds{"; a comment\r\n[write.iges]\r\nbrep.mode: \"faces\" # why\r\n[]\r\nparam limit.nesting 12\r\n"};
  for (const SettingInfo& setting : known_settings()) {
    seeds.push_back(std::string(setting.key) + " = '" + Settings().get(setting.key) + "'\n");
  }
  return seeds;
}

}  // namespace tenon::test
