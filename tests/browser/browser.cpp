#include "browser.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <fstream>
#include <random>
#include <stdexcept>

namespace tenon::test {
namespace {

constexpr int kPatienceMilliseconds = 120'000;
constexpr int kShift = 8;

std::vector<std::string> command_line(const std::filesystem::path& folder) {
  std::vector<std::string> words{"env",
                                 "DBUS_SESSION_BUS_ADDRESS=disabled:",
                                 "DBUS_SYSTEM_BUS_ADDRESS=disabled:",
                                 "chromium",
                                 "--headless",
                                 "--remote-debugging-pipe",
                                 "--user-data-dir=" + (folder / "profile").string(),
                                 "--no-first-run",
                                 "--disable-background-networking",
                                 "--disable-component-update",
                                 "--disable-extensions",
                                 "--disable-sync",
                                 "--no-proxy-server",
                                 "--host-resolver-rules=MAP * ~NOTFOUND",
                                 "--password-store=basic",
                                 "--use-angle=swiftshader",
                                 "--enable-unsafe-swiftshader",
                                 "--disable-gpu-compositing",
                                 "--force-prefers-reduced-motion"};
  if (geteuid() == 0) words.emplace_back("--no-sandbox");  // Chromium has no sandbox for root, as in a container.
  return words;
}

}  // namespace

Browser::Browser()
    : folder_(std::filesystem::temp_directory_path() / ("tenon-browser-" + std::to_string(std::random_device{}()))) {
  std::filesystem::create_directory(folder_);
  std::signal(SIGPIPE, SIG_IGN);
  start();
}

Browser::~Browser() {
  close(commands_);  // Chromium takes that for the end.
  waitpid(process_, nullptr, 0);
  close(answers_);
  std::error_code left_behind;
  std::filesystem::remove_all(folder_, left_behind);
}

/// Chromium reads commands from descriptor 3, and answers on 4.
void Browser::start() {
  std::array<int, 2> commands{}, answers{};
  if (pipe2(commands.data(), O_CLOEXEC) != 0 || pipe2(answers.data(), O_CLOEXEC) != 0) {
    throw std::runtime_error("cannot make a pipe");
  }
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, commands[0], 3);
  posix_spawn_file_actions_adddup2(&files, answers[1], 4);
  posix_spawn_file_actions_addopen(&files, STDERR_FILENO, (folder_ / "log").c_str(), O_WRONLY | O_CREAT, 0600);
  posix_spawn_file_actions_adddup2(&files, STDERR_FILENO, STDOUT_FILENO);
  std::vector<std::string> words = command_line(folder_);
  std::vector<char*> pointers(words.size() + 1);
  for (std::size_t i = 0; i < words.size(); ++i) pointers[i] = words[i].data();
  const int fault = posix_spawnp(&process_, pointers[0], &files, nullptr, pointers.data(), environ);
  posix_spawn_file_actions_destroy(&files);
  close(commands[0]);
  close(answers[1]);
  commands_ = commands[1];
  answers_ = answers[0];
  if (fault != 0) throw std::runtime_error("cannot start chromium");
}

Json Browser::receive() {
  while (unread_.find('\0') == std::string::npos) {
    std::array<char, 4096> block;
    pollfd wanted{answers_, POLLIN, 0};
    const ssize_t count = poll(&wanted, 1, kPatienceMilliseconds) == 1 ? read(answers_, block.data(), block.size()) : 0;
    if (count <= 0) {
      std::string log;
      std::getline(std::ifstream(folder_ / "log"), log, '\0');
      throw std::runtime_error("chromium does not answer:\n" + log);
    }
    unread_.append(block.data(), count);
  }
  const std::size_t end = unread_.find('\0');
  Json message = Json::parse(unread_.substr(0, end));
  unread_.erase(0, end + 1);
  return message;
}

Json Browser::call(const std::string& method, const Json& parameters) {
  Json command{{"id", ++last_id_}, {"method", method}, {"params", parameters}};
  if (!method.starts_with("Target.")) command["sessionId"] = session_;
  const std::string text = command.dump() + '\0';
  [[maybe_unused]] const ssize_t written = write(commands_, text.data(), text.size());  // receive() tells of a failure.
  while (true) {
    const Json message = receive();
    if (message.contains("error")) throw std::runtime_error(method + ": " + message.dump());
    if (message.value("id", 0) == last_id_) return message["result"];
    const std::string event = message.value("method", "");
    const bool is_advice = message.dump().find("Performance") != std::string::npos;  // From the graphics driver.
    if (event == "Runtime.exceptionThrown" || (event == "Log.entryAdded" && !is_advice)) {
      complaints_.push_back(message["params"].dump());
    }
  }
}

void Browser::open(const std::string& html, const std::string& prelude) {
  if (!tab_.empty()) call("Target.closeTarget", {{"targetId", tab_}});
  std::ofstream(folder_ / "page.html", std::ios::binary) << html;
  tab_ = call("Target.createTarget", {{"url", "about:blank"}})["targetId"];
  session_ = call("Target.attachToTarget", {{"targetId", tab_}, {"flatten", true}})["sessionId"];
  complaints_.clear();
  for (const char* method : {"Page.enable", "Runtime.enable", "Log.enable"}) call(method);
  call("Emulation.setDeviceMetricsOverride",
       {{"width", kWidth}, {"height", kHeight}, {"deviceScaleFactor", 1}, {"mobile", false}});
  call("Page.addScriptToEvaluateOnNewDocument", {{"source", prelude}});
  call("Page.navigate", {{"url", "file://" + (folder_ / "page.html").string()}});
  evaluate(R"js(new Promise(function wait(done) {
    document.querySelector("main:not([aria-busy])") ? done(true) : setTimeout(wait, 20, done);
  }))js");
}

Json Browser::evaluate(const std::string& expression) {
  Json answer = call("Runtime.evaluate", {{"expression", expression}, {"awaitPromise", true}, {"returnByValue", true}});
  if (answer.contains("exceptionDetails")) throw std::runtime_error(expression + ": " + answer.dump());
  return answer["result"]["value"];
}

Json Browser::middle_of(const std::string& selector) {
  return evaluate("{ const element = document.querySelector(" + Json(selector).dump() + R"();
    element.scrollIntoView({block: "nearest"});
    const box = element.getBoundingClientRect();
    ({x: box.x + box.width / 2, y: box.y + box.height / 2}) })");
}

void Browser::mouse(const char* type, const Json& at, bool shift) {
  Json event{{"type", type}, {"button", "left"}, {"clickCount", 1}, {"modifiers", shift ? kShift : 0}};
  event.update(at);
  call("Input.dispatchMouseEvent", event);
}

void Browser::click(const std::string& selector) {
  const Json at = middle_of(selector);
  for (const char* type : {"mousePressed", "mouseReleased"}) mouse(type, at);
}

void Browser::drag(int right, int down, bool shift) {
  const Json from = middle_of("canvas");
  const Json to{{"x", from["x"].get<double>() + right}, {"y", from["y"].get<double>() + down}};
  mouse("mousePressed", from, shift);
  for (const char* type : {"mouseMoved", "mouseReleased"}) mouse(type, to, shift);
}

void Browser::scroll(int pixels) {
  Json event = middle_of("canvas");
  event.update({{"type", "mouseWheel"}, {"deltaX", 0}, {"deltaY", pixels}});
  call("Input.dispatchMouseEvent", event);
}

void Browser::press(const std::string& key, bool shift) {
  Json event{{"type", "keyDown"}, {"key", key}, {"modifiers", shift ? kShift : 0}};
  if (key == "Enter") event.update({{"text", "\r"}, {"windowsVirtualKeyCode", '\r' + 0}});
  if (key == "Tab") event["windowsVirtualKeyCode"] = '\t' + 0;
  call("Input.dispatchKeyEvent", event);
  call("Input.dispatchKeyEvent", {{"type", "keyUp"}, {"key", key}});
}

}  // namespace tenon::test
