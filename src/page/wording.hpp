// Numbers as a page writes them, whatever the locale.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace tenon::page {

/// A whole number with its thousands apart, such as "1,000,000".
std::string grouped(double count);

/// Such as "1 face" or "1,200 faces".
std::string counted(std::uint64_t count, std::string_view noun);

}  // namespace tenon::page
