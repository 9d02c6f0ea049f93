#pragma once

#include <string>

#include "page/content.hpp"

namespace tenon::page {

/// The whole page. The same content always gives the same bytes.
std::string html_of(const Content& content, const Caps& caps);

}  // namespace tenon::page
