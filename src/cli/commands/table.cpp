#include "cli/commands/table.hpp"

#include <array>

namespace tenon::cli {

std::unique_ptr<Command> make_batch();
std::unique_ptr<Command> make_check();
std::unique_ptr<Command> make_compare();
std::unique_ptr<Command> make_convert();
std::unique_ptr<Command> make_info();
std::unique_ptr<Command> make_measure();
std::unique_ptr<Command> make_render();
std::unique_ptr<Command> make_rewrite();
std::unique_ptr<Command> make_settings();
std::unique_ptr<Command> make_shell();
std::unique_ptr<Command> make_shoot();
std::unique_ptr<Command> make_view();

std::span<const CommandEntry> commands() {
  static constexpr auto kCommands = std::to_array<CommandEntry>({
      {"convert", make_convert, "Read, heal and write in another format."},
      {"batch", make_batch, "Convert every file under a folder, each within limits."},
      {"rewrite", make_rewrite, "Write an IGES file again, entity for entity, or as FNES."},
      {"info", make_info, "Show the header, the entities and the assembly tree."},
      {"check", make_check, "List what is wrong and what was repaired."},
      {"compare", make_compare, "Say whether two files, in any formats, hold the same shapes."},
      {"measure", make_measure, "Give counts, box, area, volume, centroid and inertia."},
      {"shoot", make_shoot, "Give every hit and solid segment along rays."},
      {"render", make_render, "Draw a ray-traced picture or a wireframe."},
      {"view", make_view, "Show the model, its tree and its diagnostics in a browser."},
      {"shell", make_shell, "Inspect, translate and write IGES with the commands of DRAW."},
      {"settings", make_settings, "List the settings, with their values and defaults."},
  });
  return kCommands;
}

}  // namespace tenon::cli
