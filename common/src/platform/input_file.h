#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>

namespace polyframe {

/// A file that is open for reading, for as long as `read_some` lives.
struct InputFile {
  std::optional<std::uint64_t> size; ///< Unset for a pipe or a device, which ignores the offset.
  /// Fills the start of `into`, and returns the count. That is 0 only at the end.
  std::function<std::size_t(std::uint64_t offset, std::span<std::uint8_t> into)> read_some;
};

[[nodiscard]] InputFile open_input(const std::string& path);
/// As a pipe, whatever it is.
[[nodiscard]] InputFile open_standard_input();
[[nodiscard]] bool is_plain_file(const std::string& path);

} // namespace polyframe
