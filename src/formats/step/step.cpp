#include "step/step.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "base/library.hpp"
#include "base/limits.hpp"
#include "kernel/kernel.hpp"
#include "step/products.hpp"

namespace tenon::step {
namespace {

/// `failure` is what the message starts with if there is no result.
kernel::Reply ask(kernel::Request request, const KernelOptions& options, const std::string& failure, Report& report) {
  const std::array message{kernel::packed(request)};
  request = {};
  const double seconds = options.time_limit.value_or(60 + 10e-6 * static_cast<double>(message[0].size()));
  kernel::Reply reply = std::move(kernel::ask(options.program, message, seconds)[0]);
  if (reply.outcome != kernel::Reply::Outcome::done) throw Error(fmt::format("{}: {}", failure, reply.why));
  append(report, std::move(reply.report));
  return reply;
}

/// After blanks and comments.
std::string_view from_first_word(std::string_view text) {
  for (;;) {
    text.remove_prefix(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
    const std::size_t end = text.starts_with("/*") ? text.find("*/", 2) : std::string_view::npos;
    if (end == std::string_view::npos) return text;
    text.remove_prefix(end + 2);
  }
}

bool has_end(std::string_view content) {
  constexpr std::size_t kLongestTail = 1 << 16;  // a signature may follow
  const std::string tail = case_folded(content.substr(content.size() - std::min(content.size(), kLongestTail)));
  return tail.find("end-iso-10303-21") != std::string::npos;
}

std::string unit_name(double millimetres) {
  constexpr std::pair<double, const char*> kUnits[] = {{1e-3, "um"}, {1, "mm"},    {10, "cm"},   {1e3, "m"},
                                                       {1e6, "km"},  {25.4, "in"}, {304.8, "ft"}};
  for (const auto& [size, name] : kUnits) {
    if (std::abs(millimetres - size) <= 1e-9 * size) return name;
  }
  return fmt::format("{:g} mm", millimetres);
}

/// The kernel has parsed what anyone may have written, so the indices that it gives are not taken on trust.
bool is_sound(const Model& model) {
  for (const Id<Part> id : model.parts.ids()) {
    const Part& part = model.parts[id];
    if (std::ranges::any_of(part.instances, [&](const Instance& instance) { return instance.part >= id; }))
      return false;
    if (std::holds_alternative<std::monostate>(part.shape)) continue;
    const auto* draft = std::get_if<Draft>(&part.shape);
    const auto is_stray = [&](const DraftFace& face) { return face.group >= std::ssize(draft->groups); };
    if (draft == nullptr || std::ranges::any_of(draft->faces, is_stray)) return false;
  }
  return !model.parts.empty();
}

std::string iso_date(std::chrono::sys_seconds date) {
  const std::time_t seconds = std::chrono::system_clock::to_time_t(date);
  std::tm parts{};
  std::array<char, 64> text{};
  std::strftime(text.data(), text.size(), "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&seconds, &parts));
  return text.data();
}

}  // namespace

bool recognizes(std::string_view content) {
  return case_folded(from_first_word(content).substr(0, 12)) == "iso-10303-21";
}

Model read(std::string_view content, std::string_view file_name, const LoadOptions& options, Report& report) {
  if (!has_end(content)) {
    throw Error(fmt::format("{}: line {}: the file is cut short: it ends before END-ISO-10303-21", file_name,
                            std::ranges::count(content, '\n') + 1));
  }
  require_within(options.limits, &ReadLimits::entities, std::ranges::count(content, '='), file_name);
  const std::string failure = fmt::format("{}: cannot read it as STEP", file_name);
  Model model = ask(kernel::ReadStep{std::string(content), options.millimetres_per_unit, options.limits.nesting},
                    options.kernel, failure, report)
                    .model;
  if (!is_sound(model)) throw Error(failure + ": the kernel gave a damaged answer");
  model.provenance.unit = unit_name(model.provenance.millimetres_per_unit);
  model.provenance.product = model.parts[model.root()].attributes.name;
  return model;
}

void write(const Model& model, const SaveOptions& options, OutputFile& file, Report& report) {
  const std::string failure = file.path().string() + ": cannot be written as STEP";
  const auto now = std::chrono::floor<std::chrono::seconds>(std::chrono::system_clock::now());
  kernel::WriteStep request{as_products(model, failure, report), options.step.schema == StepOptions::Schema::ap242,
                            file.path().filename().string(), iso_date(options.step.date.value_or(now))};
  file.write(ask(std::move(request), options.kernel, failure, report).text);
}

}  // namespace tenon::step
