#include "cli/arguments.hpp"

#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <utility>

#include "cli/commands/table.hpp"
#include "cli/console.hpp"
#include "tenon/version.hpp"

namespace tenon::cli {
namespace {

class ParserOptions final : public Options {
 public:
  explicit ParserOptions(CLI::App& app) : app_(app) {}

  void value(std::string_view name, std::string_view placeholder, Take take, std::string_view help,
             Need need) override {
    add(name, placeholder, take, help)->take_last()->required(need == required);
  }
  void repeatable(std::string_view name, std::string_view placeholder, Take take, std::string_view help) override {
    const Take taken_already = [](const std::string&) {};
    CLI::Option* const option = add(name, placeholder, taken_already, help)->take_all()->each(take);
    if (option->get_positional()) option->expected(0, -1)->allow_extra_args();
  }
  void before_others(std::string_view name, std::string_view placeholder, Take take, std::string_view help) override {
    add(name, placeholder, take, help)->trigger_on_parse();
  }
  void action(std::string_view name, std::function<void()> act, std::string_view help) override {
    app_.add_flag_callback(std::string(name), std::move(act), std::string(help))->group(heading_);
  }
  void heading(std::string_view title) override { heading_ = title; }
  void footer(std::string text) override { app_.footer(std::move(text)); }

 private:
  CLI::Option* add(std::string_view name, std::string_view placeholder, const Take& take, std::string_view help) {
    const auto take_first = [take](const CLI::results_t& values) {
      take(values.front());
      return true;
    };
    return app_.add_option(std::string(name), take_first, std::string(help))
        ->type_name(std::string(placeholder))
        ->group(heading_);
  }

  CLI::App& app_;
  std::string heading_ = "Options";
};

const CommandEntry& command_named(std::string_view word) {
  std::string names;
  for (const CommandEntry& entry : commands()) {
    if (word == entry.name) return entry;
    names += fmt::format("{}{}", names.empty() ? "" : ", ", entry.name);
  }
  throw Error(fmt::format("there is no command '{}'; the commands are {}", word, names));
}

}  // namespace

std::unique_ptr<Command> parse_arguments(int count, const char* const* words) {
  CLI::App app("tenon reads CAD files, heals their faces into solids, and measures, ray-traces and converts them.\n",
               "tenon");
  app.set_help_flag("-h,--help", "Print this help.");
  app.set_version_flag("--version", fmt::format("tenon {}", version()), "Print the version.");
  app.require_subcommand(1);
  app.get_formatter()->column_width(34);
  app.get_formatter()->label("SUBCOMMAND", "COMMAND");
  app.get_formatter()->label("REQUIRED", "(required)");
  // Only the chosen command is declared: the others would delay the start.
  const CommandEntry* const chosen = count > 1 && words[1][0] != '-' ? &command_named(words[1]) : nullptr;
  for (const CommandEntry& entry : commands()) {
    if (chosen == nullptr || chosen == &entry) app.add_subcommand(entry.name, entry.help)->group("Commands");
  }
  app.footer(
      "'tenon COMMAND --help' gives a command's options. Lengths are millimetres.\n"
      "Exit status: 0 done; 1 done, but something was lost or is invalid; 2 refused, and nothing was written.");
  if (count < 2) throw Error("a command is needed\n\n" + app.help());

  std::unique_ptr<Command> command;
  if (chosen != nullptr) {
    command = chosen->make();
    ParserOptions options(*app.get_subcommand(words[1]));
    command->declare(options);
  }
  try {
    app.parse(count, words);
  } catch (const CLI::CallForVersion& answer) {
    print(answer.what() + std::string("\n"));
    return nullptr;
  } catch (const CLI::Success&) {
    print(app.help());
    return nullptr;
  } catch (const CLI::ParseError& mistake) {
    throw Error(fmt::format("{}; see 'tenon {}--help'", mistake.what(), command ? words[1] + std::string(" ") : ""));
  }
  if (!command) throw Error("the command must come first; see 'tenon --help'");
  return command;
}

}  // namespace tenon::cli
