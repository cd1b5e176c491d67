#pragma once

#include "edits/planning.h"
#include "writers/compression.h"

namespace polyframe {

using EncodeOnce = std::function<Bytes(const WriteOptions&, const QualityCeilings&)>;

/// Calls `encode_once`, and with `WriteOptions::max_bytes` again until it has the best file that fits.
[[nodiscard]] Bytes encode_within_size(Planning& planning, const EncodeOnce& encode_once);

} // namespace polyframe
