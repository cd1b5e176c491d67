#pragma once

#include <sys/types.h>

#include "input.h"

// What the process knows of the inputs that it read last, so that the writer can find the very same bytes again.
// ImageMagick does not tell a coder when an image is destroyed, so entries stay until later ones need the room.

namespace polyframe::magick {

struct ReadFile {
  std::string path; ///< Absolute.
  dev_t device = 0; ///< With `inode`, finds the file once mogrify has moved it aside.
  ino_t inode = 0;
  std::optional<std::size_t> digest; ///< Of the content. Unset if the writer has no use for the file.
};

struct ReadInput {
  Format format = Format::mpo;
  OpenOptions options;
  std::optional<ReadFile> file;
  std::shared_ptr<const Source> copy; ///< Of a blob or a pipe.
};

[[nodiscard]] std::size_t digest_of(const Source& source);

/// Returns a number that tells nothing about the input. Only `with_content` are its bytes digested or copied.
[[nodiscard]] std::uint64_t remember_input(const Input& input, Format format, const OpenOptions& options,
                                           bool with_content);
/// Unset if the input was too large to keep, or has been pushed out.
[[nodiscard]] std::optional<ReadInput> recall_input(std::uint64_t number);

} // namespace polyframe::magick
