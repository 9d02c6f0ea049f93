#pragma once

#include <string>

#include "page/scene.hpp"

namespace tenon::page {

/// The Content of web/content.js. It holds no "<", so nothing in it can end the script element that it stands in.
std::string json_of(const Content& content, const Scene& scene);

}  // namespace tenon::page
