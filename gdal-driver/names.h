#pragma once

#include <polyframe/format.h>

#include <string>

namespace polyframe::driver {

/// The parts of a subdataset name, `MPO:2:photo.mpo` or `MPO:2:"photo.mpo"`.
struct FrameName {
  Format format = Format::mpo;
  std::size_t number = 0; ///< From 1; not yet checked against the file.
  std::string path;
  std::string path_as_written;
};

/// The format whose name and a colon start `text`.
[[nodiscard]] std::optional<Format> format_prefix(std::string_view text);
[[nodiscard]] std::optional<FrameName> parse_frame_name(std::string_view text);
[[nodiscard]] std::string frame_name(Format format, std::size_t index, const std::string& path);

} // namespace polyframe::driver
