#pragma once

#include <concepts>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace tenon::cli {

/// A JSON value, held as its text. Bytes that are not UTF-8 become U+FFFD, and a number that is not finite null.
class Json {
 public:
  Json() = default;
  Json(double number);
  Json(std::string_view text);
  Json(const std::string& text) : Json(std::string_view(text)) {}
  Json(const char* text) : Json(std::string_view(text)) {}
  Json(bool truth) : text_(truth ? "true" : "false") {}
  template <std::integral T>
  Json(T number) : text_(std::to_string(number)) {}
  template <class T>
  Json(const std::optional<T>& value) : Json(value ? Json(*value) : Json()) {}

  static Json list(std::initializer_list<Json> items = {});
  /// What `convert` makes of each item.
  template <class Items, class Convert>
  static Json list(const Items& items, Convert convert) {
    Json all = list();
    for (const auto& item : items) all.add(convert(item));
    return all;
  }
  static Json object(std::initializer_list<std::pair<std::string_view, Json>> fields = {});

  /// To a list.
  Json& add(const Json& item);
  /// To an object that does not have the key yet.
  Json& add(std::string_view key, const Json& value);
  /// Adds the fields of another object.
  Json& join(const Json& object);

  const std::string& text() const { return text_; }
  std::string line() const { return text_ + '\n'; }

 private:
  Json& insert(std::string_view element);

  std::string text_ = "null";
};

}  // namespace tenon::cli
