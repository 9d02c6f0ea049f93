#pragma once

#include "sample_files.hpp"

namespace tenon::test {

/// Other scripts, the delimiters of every format, line breaks, and great length.
inline std::vector<std::string> awkward_names() {
  return {"Gehäuse_Größe_Ø12",
          "歯車ボルト𠮷",
          "a,b;c 3Habc #1 $2 @3 {x} [y] (z)",
          R"(it's "so" \ \X2\00E4\X0\ %s {} /* \)",
          "</script><!-- & ]]> =1+1",
          "one\ntwo\r\nv 0 0 0\x1b[2J",
          std::string(999, 'n') + "é"};
}

/// The cart, with another name for its brick.
inline Model cart_named(const std::string& name) {
  Model model = cart();
  model.parts[Id<Part>(0)].attributes.name = name;
  return model;
}

}  // namespace tenon::test
