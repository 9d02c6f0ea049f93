#include "cli/arguments.hpp"

#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <functional>
#include <utility>
#include <vector>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/values.hpp"
#include "tenon/tenon.hpp"

namespace tenon::cli {
namespace {

using Take = std::function<void(const std::string&)>;

CLI::Option* add_value(CLI::App& app, const std::string& name, const std::string& placeholder, const Take& take,
                       const std::string& help) {
  return app.add_option_function<std::string>(name, take, help)->type_name(placeholder)->take_last();
}

CLI::Option* add_text(CLI::App& app, const std::string& name, const std::string& placeholder, std::string& text,
                      const std::string& help) {
  return add_value(
      app, name, placeholder, [&text](const std::string& value) { text = value; }, help);
}

CLI::Option* add_switch(CLI::App& app, const std::string& name, bool& option, bool value, const std::string& help) {
  return app.add_flag_callback(
      name, [&option, value] { option = value; }, help);
}

/// An option that is short for --set KEY=VALUE.
CLI::Option* add_setting(CLI::App& app, const std::string& name, std::string_view key, Settings& settings) {
  const std::vector<SettingInfo> known = known_settings();
  const SettingInfo& info = *std::ranges::find(known, key, &SettingInfo::key);
  const auto take = [&settings, name, key](const std::string& value) {
    try {
      settings.set(key, value);
    } catch (const Error& refusal) {
      throw Error(name + std::string(refusal.what()).substr(key.size()));
    }
  };
  const bool long_list = info.values.size() > 16;
  return add_value(app, name, long_list ? "NAME" : info.values, take,
                   fmt::format("{}\nDefault: {}.{}", info.meaning, info.default_value,
                               long_list ? " One of " + info.values + "." : ""));
}

void add_shared_options(CLI::App& app, Arguments& arguments) {
  Settings& settings = arguments.settings;
  const auto take_threads = [&](const std::string& text) { arguments.threads = parse_count("--threads", text); };
  const auto take_setting = [&](const std::string& text) {
    const std::size_t equals = text.find('=');
    if (equals == std::string::npos) throw Error(fmt::format("--set needs KEY=VALUE, not '{}'", text));
    settings.set(text.substr(0, equals), text.substr(equals + 1));
  };
  for (CLI::Option* option : {
           add_setting(app, "--heal", "heal.level", settings),
           add_setting(app, "--max-repair", "heal.max.repair", settings),
           add_setting(app, "--input-unit", "read.unit", settings),
           add_value(
               app, "--library", "FOLDER", [](const std::string&) {},
               "Also look here for the files that the input refers to; repeatable.")
               ->each([&](const std::string& folder) { settings.load.references.library.emplace_back(folder); }),
           add_value(
               app, "--set", "KEY=VALUE", [](const std::string&) {},
               "Any setting that 'tenon convert --help' lists; repeatable.")
               ->each(take_setting),
           add_value(app, "--threads", "N", take_threads, "Use at most this many. Default: all."),
           add_switch(app, "--json", arguments.json, true, "Print JSON alone on standard output."),
           add_switch(app, "-v,--verbose", arguments.verbose, true, "Print every diagnostic."),
           add_switch(app, "-q,--quiet", arguments.quiet, true, "Print only the diagnostics that are errors."),
       }) {
    option->group("Options of every command");
  }
}

void add_convert_options(CLI::App& app, Arguments& arguments) {
  std::string extensions;
  for (const Format& format : formats()) {
    if (format.writable) extensions += fmt::format(" {}", format.extensions.front());
  }
  add_text(app, "OUTPUT", "", arguments.output, "Its extension names the format:" + extensions)->required();
  add_setting(app, "--chord", "write.mesh.chord", arguments.settings);
  add_setting(app, "--angle", "write.mesh.angle", arguments.settings);

  std::string footer = "Settings:";
  for (const SettingInfo& info : known_settings()) {
    footer += fmt::format("\n  {}={}\n      {} Default: {}.", info.key, info.values, info.meaning, info.default_value);
  }
  app.footer(footer);
}

void add_measure_options(CLI::App& app, Arguments& arguments) {
  const auto take = [&](const std::string& text) { arguments.measure.accuracy = parse_real("--accuracy", text); };
  add_switch(app, "--parts", arguments.parts, true, "Also list each part and each body.");
  add_value(app, "--accuracy", "RATIO", take, "The relative error to aim at. Default: 1e-9.");
}

void add_shoot_options(CLI::App& app, Arguments& arguments) {
  add_text(app, "--rays", "FILE", arguments.rays, "One ray a line, 'ox oy oz dx dy dz'; - is standard input.")
      ->required();
  add_switch(app, "--summary", arguments.summary, true, "Do the same work, but print only counts and times.");
}

void add_render_options(CLI::App& app, Arguments& arguments) {
  RenderOptions& options = arguments.render;
  add_text(app, "-o,--output", "FILE", arguments.output, "A .png or, for a wireframe, an .svg.")->required();
  for (const PictureOption& option : picture_options()) {
    const auto take = [&options, &option](const std::string& text) { option.apply(options, text); };
    if (option.placeholder.empty()) {
      app.add_flag_callback(
          std::string(option.name), [take] { take(""); }, std::string(option.help));
    } else {
      add_value(app, std::string(option.name), std::string(option.placeholder), take, std::string(option.help));
    }
  }
}

struct CommandEntry {
  Command command;
  const char* name;
  const char* help;
  void (*add_options)(CLI::App&, Arguments&) = nullptr;
};

constexpr auto kCommands = std::to_array<CommandEntry>({
    {convert_file, "convert", "Read, heal and write in another format.", add_convert_options},
    {show_info, "info", "Show the header, the entities and the assembly tree."},
    {check_file, "check", "List what is wrong and what was repaired."},
    {measure_file, "measure", "Give counts, box, area, volume, centroid and inertia.", add_measure_options},
    {shoot_file, "shoot", "Give every hit and solid segment along rays.", add_shoot_options},
    {render_file, "render", "Draw a ray-traced picture or a wireframe.", add_render_options},
});

void require_known_command(std::string_view word) {
  std::string names;
  for (const CommandEntry& entry : kCommands) {
    if (word == entry.name) return;
    names += fmt::format("{}{}", names.empty() ? "" : ", ", entry.name);
  }
  throw Error(fmt::format("there is no command '{}'; the commands are {}", word, names));
}

}  // namespace

std::optional<Arguments> parse_arguments(int count, const char* const* words) {
  Arguments arguments;
  CLI::App app("tenon reads CAD files, heals their faces into solids, and measures, ray-traces and converts them.\n",
               "tenon");
  app.set_help_flag("-h,--help", "Print this help.");
  app.set_version_flag("--version", fmt::format("tenon {}", version()), "Print the version.");
  app.require_subcommand(1);
  app.get_formatter()->column_width(34);
  app.get_formatter()->label("SUBCOMMAND", "COMMAND");
  app.get_formatter()->label("REQUIRED", "(required)");
  for (const CommandEntry& entry : kCommands) {
    CLI::App& command = *app.add_subcommand(entry.name, entry.help)->group("Commands");
    if (count < 2 || std::string_view(words[1]) != entry.name) continue;  // Its options would only delay the start.
    command.callback([&arguments, &entry] { arguments.command = entry.command; });
    add_text(command, "FILE", "", arguments.input, "The file to read; its content decides the format.")->required();
    if (entry.add_options != nullptr) entry.add_options(command, arguments);
    add_shared_options(command, arguments);
  }
  app.footer(
      "'tenon COMMAND --help' gives a command's options. Lengths are millimetres.\n"
      "Exit status: 0 done; 1 done, but something was lost or is invalid; 2 refused, and nothing was written.");

  if (count < 2) throw Error("a command is needed\n\n" + app.help());
  const bool has_command = words[1][0] != '-';
  if (has_command) require_known_command(words[1]);
  try {
    app.parse(count, words);
  } catch (const CLI::CallForVersion& answer) {
    print(answer.what() + std::string("\n"));
    return std::nullopt;
  } catch (const CLI::Success&) {
    print(app.help());
    return std::nullopt;
  } catch (const CLI::ParseError& mistake) {
    throw Error(
        fmt::format("{}; see 'tenon {}--help'", mistake.what(), has_command ? words[1] + std::string(" ") : ""));
  }
  return arguments;
}

}  // namespace tenon::cli
