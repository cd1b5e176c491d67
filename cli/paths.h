#pragma once

#include <filesystem>
#include <string>

// Paths are UTF-8 strings, with / between folders where we join them.
namespace polyframe::cli {

[[nodiscard]] inline std::filesystem::path native_path(std::string_view path) {
  return std::u8string(path.begin(), path.end());
}

[[nodiscard]] inline std::string path_text(const std::filesystem::path& path) {
  const std::u8string text = path.generic_u8string();
  return {text.begin(), text.end()};
}

[[nodiscard]] inline bool is_folder(const std::string& path) {
  std::error_code unreadable; // Opening it will say so.
  return path != "-" && std::filesystem::is_directory(native_path(path), unreadable);
}

/// Without its dot.
[[nodiscard]] inline std::string extension_of(std::string_view path) {
  return path_text(native_path(path).extension()).erase(0, 1);
}

} // namespace polyframe::cli
