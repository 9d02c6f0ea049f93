#include <array>
#include <ctime>

#include "step/ask.hpp"
#include "step/products.hpp"
#include "step/step.hpp"

namespace tenon::step {
namespace {

std::string iso_date(std::chrono::sys_seconds date) {
  const std::time_t seconds = std::chrono::system_clock::to_time_t(date);
  std::tm parts{};
  std::array<char, 64> text{};
  std::strftime(text.data(), text.size(), "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&seconds, &parts));
  return text.data();
}

}  // namespace

void write(const Model& model, const SaveOptions& options, OutputFile& file, Report& report) {
  const std::string failure = file.path().string() + ": cannot be written as STEP";
  const auto now = std::chrono::floor<std::chrono::seconds>(std::chrono::system_clock::now());
  kernel::WriteStep request{as_products(model, failure, report), options.step.schema == StepOptions::Schema::ap242,
                            file.path().filename().string(), iso_date(options.step.date.value_or(now))};
  file.write(ask(std::move(request), options.kernel, failure, report).text);
}

}  // namespace tenon::step
