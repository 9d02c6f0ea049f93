// Prints the man page or the completion for bash, from the command's own declarations:  tenon_describe man|bash
#include <fmt/core.h>

#include <algorithm>
#include <vector>

#include "cli/commands/table.hpp"
#include "tenon/version.hpp"

namespace tenon::cli {
namespace {

struct Option {
  std::string name, placeholder, help;
  bool shared = false;  ///< Every command has it.

  bool is_positional() const { return name.front() != '-'; }
  std::string long_name() const { return name.substr(name.rfind(',') + 1); }
};

class OptionList final : public Options {
 public:
  explicit OptionList(const CommandEntry& entry) { entry.make()->declare(*this); }

  void value(std::string_view name, std::string_view placeholder, Take /*take*/, std::string_view help,
             Need /*need*/) override {
    all.push_back({std::string(name), std::string(placeholder), std::string(help), shared_});
  }
  void repeatable(std::string_view name, std::string_view placeholder, Take /*take*/, std::string_view help) override {
    value(name, placeholder, {}, help, optional);
  }
  void before_others(std::string_view name, std::string_view placeholder, Take /*take*/,
                     std::string_view help) override {
    value(name, placeholder, {}, help, optional);
  }
  void action(std::string_view name, std::function<void()> /*act*/, std::string_view help) override {
    value(name, "", {}, help, optional);
  }
  void heading(std::string_view title) override { shared_ = shared_ || title == kSharedHeading; }
  void footer(std::string /*text*/) override {}

  std::vector<Option> all;

 private:
  bool shared_ = false;
};

std::string roff(std::string_view text) {
  std::string escaped = "\\&";
  for (const char c : text) escaped += c == '\\' ? "\\e" : c == '-' ? "\\-" : c == '\n' ? " " : std::string(1, c);
  return escaped;
}

void print_item(std::string_view term, std::string_view placeholder, std::string_view text) {
  fmt::print(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}\n", roff(term), roff(placeholder), roff(text));
}

void print_options(const OptionList& options, bool shared) {
  for (const Option& option : options.all) {
    if (option.shared == shared) print_item(option.name, option.placeholder, option.help);
  }
}

void print_man_page() {
  fmt::print(R"(.TH TENON 1 "" "tenon {}"
.nh
.ad l
.SH NAME
tenon \- convert, heal, measure and compare solid models
.SH SYNOPSIS
\fBtenon\fR \fICOMMAND\fR [\fIARGUMENT\fR...] [\fIOPTION\fR...]
.SH DESCRIPTION
A file's content decides how it is read, and its extension how it is written. Lengths are millimetres.
.SH COMMANDS
)",
             version());
  for (const CommandEntry& entry : commands()) {
    fmt::print(".SS {}\n{}\n", entry.name, roff(entry.help));
    print_options(OptionList(entry), false);
  }
  fmt::print(".SH OPTIONS OF EVERY COMMAND\n");
  print_options(OptionList(commands().front()), true);
  fmt::print(".SH SETTINGS\n");
  for (const SettingInfo& setting : known_settings()) {
    print_item(setting.key, "",
               fmt::format("{} Values: {}. Default: {}.", setting.meaning, setting.values, setting.default_value));
  }
  fmt::print(".SH EXIT STATUS\n");
  print_item("0", "", "Done, repairs and warnings included.");
  print_item("1", "", "Done, but something was lost, is invalid or differs.");
  print_item("2", "", "Refused. No output was touched.");
  fmt::print(".SH SEE ALSO\nThe manual, in \\fIshare/doc/tenon\\fR.\n");
}

void print_completion() {
  std::string names, keys, by_command;
  for (const SettingInfo& setting : known_settings()) keys += fmt::format(" {}=", setting.key);
  for (const CommandEntry& entry : commands()) {
    std::string words = "--help";
    for (const Option& option : OptionList(entry).all) {
      if (!option.is_positional()) words += ' ' + option.long_name();
    }
    names += fmt::format(" {}", entry.name);
    by_command += fmt::format("      {}) words='{}' ;;\n", entry.name, words);
  }
  fmt::print(R"sh(# Completes commands, options and the keys of settings; anything else is a file name.
_tenon() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} words=
  if ((COMP_CWORD == 1)); then
    words='--help --version{}'
  elif [[ ${{COMP_WORDS[COMP_CWORD - 1]}} == --set ]]; then
    words='{}'
    compopt -o nospace 2>/dev/null
  elif [[ $word == -* ]]; then
    case ${{COMP_WORDS[1]}} in
{}    esac
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}}
complete -o default -F _tenon tenon
)sh",
             names, keys, by_command);
}

}  // namespace
}  // namespace tenon::cli

int main(int count, char** words) try {
  const std::string_view form = count == 2 ? words[1] : "";
  if (form != "man" && form != "bash") throw tenon::Error("usage: tenon_describe man|bash");
  form == "man" ? tenon::cli::print_man_page() : tenon::cli::print_completion();
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
