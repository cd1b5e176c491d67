#pragma once

#include "polyframe/write.h"

namespace polyframe {

struct PlannedFrame {
  enum class Fate {
    lossless,   ///< It keeps its coded data.
    compressed, ///< The given pixels are compressed.
    redrawn,    ///< A map or preview that is made anew, to fit its picture.
    left_out,
  };

  std::optional<std::size_t> given; ///< Its place among the given frames; unset for one that the writer adds.
  Role role = Role::picture;
  std::string label; ///< Left and Right for a pair, and otherwise as given.
  Size size;
  Fate fate = Fate::compressed;
};

/// The file that `encode` would make.
struct WritePlan {
  std::optional<MpType> type; ///< Unset for SSI, JPS, and a JPEG without an MP index.
  /// Each picture with its maps and previews, as stored; then the frames that are left out.
  std::vector<PlannedFrame> frames;
  bool eyes_exchanged = false; ///< Against the given order, since they were mirrored.
  /// The screen plane of a pair, as in `Parallax::pixels`, for the given pixels once they are upright.
  double parallax = 0;
  std::vector<std::string> warnings; ///< The texts of `notices`.
  std::vector<Notice> notices;
};

/// Traces each picture to its origin and decides all, but encodes nothing. Throws what `encode` would refuse.
[[nodiscard]] WritePlan plan(Format format, std::span<const FrameToWrite> frames, const WriteOptions& options = {},
                             const Control& control = {});

/// The pictures among `frames` as if they were an MPO file, with the planned eye order and parallax but without the
/// loss of writing one, so that views apply to them. Their pixels are copied at once, as 8 bits.
[[nodiscard]] File open_frames(std::span<const FrameToWrite> frames, const OpenOptions& options = {},
                               const Control& control = {});

} // namespace polyframe
