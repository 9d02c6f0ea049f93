#include "written.hpp"

#include <gtest/gtest.h>
#include <unistd.h>

#include <sstream>

#include "base/input.hpp"
#include "heal/heal.hpp"
#include "iges/read.hpp"

namespace tenon::test {
namespace {

struct ScratchFolder {
  const std::filesystem::path path = testing::TempDir() + "iges_write_" + std::to_string(getpid());

  ScratchFolder() { std::filesystem::create_directories(path); }
  ~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path, ignored);
  }
};

}  // namespace

std::string file_content(const std::function<void(OutputFile&)>& fill) {
  const ScratchFolder folder;
  OutputFile file(folder.path / "out.igs");
  fill(file);
  file.commit();
  return read_file(file.path());
}

std::string written(const Model& model, iges::BrepMode mode, Report& report) {
  using namespace std::chrono;
  const sys_seconds date = sys_days(2024y / February / 29) + 13h + 5min + 9s;
  return file_content([&](OutputFile& file) { iges::write(model, {mode, date}, file, report); });
}

std::string written(const Model& model, iges::BrepMode mode) {
  Report report;
  std::string text = written(model, mode, report);
  for (const Diagnostic& note : report) ADD_FAILURE() << to_string(note);
  return text;
}

Model loaded(const std::string& text) {
  Report report;
  Model model = iges::read(text, {.file_name = "out.igs"}, report);
  heal::heal(model, {}, report);
  for (const Diagnostic& note : report) EXPECT_EQ(note.severity, Severity::info) << to_string(note);
  return model;
}

std::vector<std::string> cards_of(const std::string& text, char section) {
  std::vector<std::string> cards;
  std::istringstream lines(text);
  for (std::string card; std::getline(lines, card);) {
    if (card.at(72) == section) cards.push_back(card);
  }
  return cards;
}

int count_entities(const std::string& text, int type) {
  int cards = 0;
  for (const std::string& card : cards_of(text, 'D')) cards += std::stoi(card.substr(0, 8)) == type ? 1 : 0;
  return cards / 2;
}

}  // namespace tenon::test
