#pragma once

#include "writers/compression.h"

namespace polyframe {

using EncodeOnce = std::function<Encoded(const WriteOptions&, const QualityCeilings&)>;

/// Calls `encode_once`, and with `WriteOptions::max_bytes` again until it has the best file that fits.
[[nodiscard]] Encoded encode_within_size(const WriteOptions& options, const EncodeOnce& encode_once);

} // namespace polyframe
