#include "glb/container.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <nlohmann/json.hpp>

#include "tenon/diagnostic.hpp"

namespace tenon::glb {
namespace {

/// Whatever the limits allow, since tinygltf goes through the JSON by recursion.
constexpr std::uint64_t kDeepestJson = 1000;
/// An object that says anything takes the first many bytes of JSON. tinygltf may take the second for one that is empty.
constexpr std::uint64_t kShortestObject = 8, kLargestObject = 2048;

std::size_t word_at(std::string_view content, std::size_t offset) {
  std::uint32_t word = 0;
  std::memcpy(&word, content.data() + offset, sizeof word);
  return word;
}

/// `text` is what stands between the quotes of a string.
bool says(std::string_view text, std::string_view word) {
  constexpr std::size_t kLongestEscape = 6;
  if (text.find('\\') == std::string_view::npos || text.size() > kLongestEscape * word.size()) return text == word;
  return nlohmann::json::parse(fmt::format("\"{}\"", text), nullptr, false) == word;
}

/// Each buffer may be given its own copy of the binary chunk.
std::vector<std::string_view> check_json(std::string_view json, std::size_t binary_bytes, std::string_view file_name,
                                         ReadBudget& budget) {
  std::uint64_t depth = 0, objects = 0, buffers = 0;
  bool in_buffers = false;
  std::vector<std::string_view> image_keys;
  for (std::size_t i = 0; i < json.size(); ++i) {
    const char letter = json[i];
    if (letter == '"') {
      const std::size_t start = ++i;
      while (i < json.size() && json[i] != '"') i += json[i] == '\\' ? 2 : 1;
      const std::string_view text = json.substr(start, i - start);
      if (depth == 1 && says(text, "images")) image_keys.push_back(text);
      if (depth == 1) in_buffers = text == "buffers" || text.find('\\') != std::string_view::npos;
    } else if (letter == '{' || letter == '[') {
      budget.require(&ReadLimits::nesting, ++depth);
      if (depth > kDeepestJson) throw Error(fmt::format("{}: its JSON nests over {} deep", file_name, kDeepestJson));
      objects += letter == '{' ? 1 : 0;
      buffers += in_buffers && depth == 3 ? 1 : 0;
    } else if ((letter == '}' || letter == ']') && depth > 0) {
      --depth;
    }
  }
  budget.add_entities(objects);
  budget.require(&ReadLimits::decompressed_bytes, buffers * binary_bytes);
  if (buffers > 1) budget.repeat_bytes((buffers - 1) * binary_bytes);
  budget.repeat_bytes((objects - std::min(objects, json.size() / kShortestObject)) * kLargestObject);
  return image_keys;
}

}  // namespace

std::vector<std::string_view> check_container(std::string_view content, std::string_view file_name,
                                              ReadBudget& budget) {
  const auto require = [&](bool holds, std::size_t offset, std::string_view fault) {
    if (!holds) throw Error(fmt::format("{}: byte {}: {}", file_name, offset, fault));
  };
  require(content.size() >= kHeaderBytes + kChunkHeaderBytes, content.size(), "the file is cut short in its header");
  require(word_at(content, 4) == kVersion, 4,
          fmt::format("it is glTF {}, and tenon reads version 2", word_at(content, 4)));
  const std::size_t end = word_at(content, 8);
  require(end <= content.size(), content.size(), fmt::format("the file is cut short; it should have {} bytes", end));
  std::size_t offset = kHeaderBytes;
  const auto next_chunk = [&] {
    require(offset + kChunkHeaderBytes <= end && word_at(content, offset) <= end - offset - kChunkHeaderBytes, offset,
            "a chunk runs past the end of the file");
    const std::string_view chunk = content.substr(offset + kChunkHeaderBytes, word_at(content, offset));
    offset += kChunkHeaderBytes + chunk.size();
    return chunk;
  };
  const std::string_view json = next_chunk();
  return check_json(json, offset < end ? next_chunk().size() : 0, file_name, budget);
}

}  // namespace tenon::glb
