#pragma once

#include "writers/writing.h"

namespace polyframe {

[[nodiscard]] Bytes write_mpo(std::span<const FrameToWrite> frames, Writing& writing);
[[nodiscard]] Bytes write_ssi(std::span<const FrameToWrite> frames, Writing& writing);

} // namespace polyframe
