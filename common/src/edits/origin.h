#pragma once

#include "edits/planning.h"

// The first step: the frame that was read, and whether the given one still is that, pixel for pixel.

namespace polyframe {

[[nodiscard]] const Image& image_of(const Origin& origin);
/// By content, since hosts may open a file more than once.
[[nodiscard]] bool is_same_file(const Origin& a, const Origin& b);

/// Marks a frame as untouched if it is one of its origins, and takes that one's coded data if it can stay.
void find_untouched(Part& part, Planning& planning);

/// The coded data of the whole stream that `origin` is cut from, if it decodes to exactly `pixels`.
[[nodiscard]] std::optional<Coded> data_of_same_stream(const Origin& origin, const Bands& pixels, Planning& planning);

} // namespace polyframe
