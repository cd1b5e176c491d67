#pragma once

#include "polyframe/options.h"
#include "polyframe/pixels.h"
#include "raster/colour_space.h"

namespace polyframe::hdr {

/// Rows are worked on in runs that stay in the processor's first cache, a channel at a time, so that loops vectorise.
constexpr int run_length = 256;
using Run = std::array<float, run_length>;
/// Linear RGB, with SDR white at 1.
using Light = std::array<Run, 3>;

void convert(Light& light, int count, const RgbMatrix& matrix);

[[nodiscard]] constexpr PixelFormat pixel_format(Transfer transfer) {
  return {3, transfer == Transfer::linear ? 32 : 16};
}

/// The stops above SDR white that PQ or HLG can hold.
[[nodiscard]] double headroom_of(Transfer transfer);

/// Writes pixels of `pixel_format`, and may change `light`. For PQ and HLG that has the primaries of BT.2020.
/// Returns whether any of it was too bright for them.
[[nodiscard]] bool encode(Light& light, int count, Transfer transfer, std::uint8_t* into);

} // namespace polyframe::hdr
