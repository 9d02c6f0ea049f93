// Headless Chromium, driven over its DevTools pipe. It opens no port, and can resolve no host.
#pragma once

#include <sys/types.h>

#include <filesystem>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

namespace tenon::test {

using Json = nlohmann::json;

/// Every failure is a std::runtime_error.
class Browser {
 public:
  static constexpr int kWidth = 900, kHeight = 600;

  Browser();
  Browser(const Browser&) = delete;
  Browser& operator=(const Browser&) = delete;
  ~Browser();

  /// Opens a page with this content in a new tab, and waits until it is ready. `prelude` runs before its scripts.
  void open(const std::string& html, const std::string& prelude = "");
  /// The value of a JavaScript expression, or what it promises.
  Json evaluate(const std::string& expression);
  /// The exceptions, warnings and policy violations of the open page.
  const std::vector<std::string>& complaints() const { return complaints_; }

  void click(const std::string& selector);
  /// `key` is as in KeyboardEvent.key.
  void press(const std::string& key, bool shift = false);
  /// These two start in the middle of the canvas.
  void drag(int right, int down, bool shift = false);
  void scroll(int pixels);

 private:
  void start();
  Json call(const std::string& method, const Json& parameters = Json::object());
  Json receive();
  Json middle_of(const std::string& selector);
  void mouse(const char* type, const Json& at, bool shift = false);

  std::filesystem::path folder_;
  pid_t process_ = 0;
  int commands_ = -1, answers_ = -1, last_id_ = 0;
  std::string tab_, session_, unread_;
  std::vector<std::string> complaints_;
};

}  // namespace tenon::test
