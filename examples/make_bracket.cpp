// Heals the bracket and writes it as trimmed surfaces.
#include <fmt/core.h>

#include "bracket.hpp"
#include "heal/heal.hpp"
#include "iges/write/write.hpp"

int main(int argc, char** argv) try {
  using namespace tenon;
  if (argc != 2) throw Error("usage: make_bracket OUT.igs");

  Model model = example::bracket();
  Report report;
  heal::heal(model, {}, report);

  OutputFile file(argv[1]);
  iges::write(model, {.mode = iges::BrepMode::faces}, file, report);
  for (const Diagnostic& note : report) fmt::print(stderr, "{}\n", to_string(note));
  if (has_errors(report)) return 1;
  file.commit();
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
