#pragma once

namespace polyframe {

/// A pixel's channels, and a spare, for the processor to work on at once.
using Lanes = float __attribute__((vector_size(16)));
using WholeLanes = int __attribute__((vector_size(16)));

} // namespace polyframe
