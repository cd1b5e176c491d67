#pragma once

#include "edits/planning.h"

namespace polyframe {

/// Readies the MP and Stim tags that the user has set for a file of `target`: each gets its own spelling, one that is
/// about the whole file goes to every picture, and one of the other format becomes its equivalent, if there is one.
void settle_user_tags(std::span<Family> families, Format target, Planning& planning);

} // namespace polyframe
