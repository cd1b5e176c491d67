#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace polyframe {

/// A run of a file's bytes.
struct FilePart {
  enum class Kind {
    frame,    ///< Coded pixels, with the tables that decoding needs.
    metadata, ///< Of a known kind. It may hold a thumbnail, or a frame as Base64.
    video,
    padding, ///< Only bytes of 00 and FF.
    unknown,
  };

  Kind kind = Kind::unknown;
  std::uint64_t offset = 0;
  std::uint64_t size = 0;
  std::string name;                 ///< Such as "Exif", "APP5" or "video/mp4". May be empty.
  std::optional<std::size_t> frame; ///< Whose it is, among the frames of `view=frames`.
  bool operator==(const FilePart&) const = default;
};

/// "frame", "metadata" and so on.
[[nodiscard]] std::string_view part_kind_name(FilePart::Kind kind);

} // namespace polyframe
