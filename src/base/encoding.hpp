// Telling the encoding of a name from its bytes. docs/formats.md gives the rule.
#pragma once

#include <string>
#include <string_view>

namespace tenon {

enum class Encoding { utf8, windows_1252, shift_jis };

struct Decoded {
  std::string text;  ///< Valid UTF-8, with blanks for control characters.
  Encoding encoding = Encoding::utf8;
  bool had_controls = false;
};

/// What to_utf8() gives, without an entry in the Ledger: for text that is no part of a model.
Decoded decode(std::string_view bytes);

}  // namespace tenon
