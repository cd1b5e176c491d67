#pragma once

#include "helpers.h"

namespace tagging {

using Frames = std::vector<polyframe::FrameToWrite>;
using Tags = std::map<std::string, std::string>;

[[nodiscard]] Frames copy_of(const fixtures::Bytes& file);
/// Plain JPEG files of 64x48, as a host hands them over for a join. Every other one has Exif data.
[[nodiscard]] Frames plain_jpegs(std::size_t count);

/// `name` is as in ImageMagick: "mpo:YawAngle".
void set(polyframe::FrameToWrite& frame, const std::string& name, const std::string& value);
/// On every frame.
[[nodiscard]] Frames with(Frames frames, const unit::Settings& tags);

/// ExifTool's values by name, for each image of each file. The MP entries' are named as "MPImage2:MPImageFlags".
[[nodiscard]] std::vector<std::vector<Tags>> read_images(const std::vector<fixtures::Bytes>& files);

} // namespace tagging
