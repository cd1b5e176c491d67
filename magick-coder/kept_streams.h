#pragma once

#include "input.h"

// The latest blobs and piped files that were read, 64 MiB in all, so that they too can be written without loss.
// ImageMagick does not tell a coder when an image is destroyed, so they stay until later ones need the room.

namespace polyframe::magick {

/// Returns a key, which never starts with a slash.
[[nodiscard]] std::string keep_stream(const Input& input);
/// Null if the stream was too large or has been pushed out.
[[nodiscard]] std::shared_ptr<const Source> kept_stream(const std::string& key);

} // namespace polyframe::magick
