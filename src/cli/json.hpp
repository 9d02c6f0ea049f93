// What the commands print with --json. docs/commands.md describes the fields.
#pragma once

#include <string_view>

#include "cli/json_value.hpp"
#include "cli/shoot.hpp"
#include "tenon/diagnostic.hpp"
#include "tenon/document.hpp"
#include "tenon/measurement.hpp"

namespace tenon::cli {

Json json_of(const Vec3& v);
Json json_of(const Color& color);
Json json_of(const Box& box);
/// Three rows of four.
Json json_of(const Transform& map);
Json json_of(const Report& report);
Json json_of(const Measures& measures);

Json info_json(const Document& document);
Json check_json(const Document& document, const Report& report);
Json measure_json(const Measurement& measurement);
Json summary_json(const ShotSummary& summary);
/// Of a command that wrote a file.
Json output_json(std::string_view path, const Report& report);

}  // namespace tenon::cli
