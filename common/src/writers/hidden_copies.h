#pragma once

#include "edits/planning.h"

// A box drawn over a face must not be undone from the same file.

namespace polyframe {

[[nodiscard]] bool is_original(const Part& map);
/// Whether `map` is a copy of the picture that must go, which it then warns of.
[[nodiscard]] bool leaves_out_original(const Part& map, const Part& picture, Planning& planning);
/// Removes the copies within the metadata of a picture that has changed.
void drop_hidden_copies(Part& picture, Planning& planning);
void warn_of_hidden_copy(std::string_view what, Planning& planning);

} // namespace polyframe
