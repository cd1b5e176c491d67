#pragma once

#include "edits/planning.h"

namespace polyframe {

/// Removes the copies within the metadata of a picture that has changed.
void drop_hidden_copies(Part& picture, Planning& planning);

} // namespace polyframe
