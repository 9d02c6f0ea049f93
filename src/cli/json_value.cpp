#include "cli/json_value.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

namespace tenon::cli {

Json::Json(double number) : text_(nlohmann::json(number).dump()) {}

Json::Json(std::string_view text) {
  const auto plain = [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; };
  text_ = std::ranges::all_of(text, plain)
              ? '"' + std::string(text) + '"'
              : nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

Json Json::list(std::initializer_list<Json> items) {
  Json all;
  all.text_ = "[]";
  for (const Json& item : items) all.add(item);
  return all;
}

Json Json::object(std::initializer_list<std::pair<std::string_view, Json>> fields) {
  Json all;
  all.text_ = "{}";
  for (const auto& [key, value] : fields) all.add(key, value);
  return all;
}

Json& Json::add(const Json& item) { return insert(item.text_); }

Json& Json::add(std::string_view key, const Json& value) { return insert(Json(key).text_ + ':' + value.text_); }

Json& Json::join(const Json& object) {
  return object.text_.size() > 2 ? insert(std::string_view(object.text_).substr(1, object.text_.size() - 2)) : *this;
}

Json& Json::insert(std::string_view element) {
  const char bracket = text_.back();
  text_.pop_back();
  if (text_.size() > 1) text_ += ',';
  text_.append(element).push_back(bracket);
  return *this;
}

}  // namespace tenon::cli
