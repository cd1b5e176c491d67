#pragma once

#include "polyframe/frame.h"

namespace polyframe::gimp {

/// A smaller copy of a picture, which the writer makes anew or drops.
[[nodiscard]] constexpr bool is_reduced_copy(Role role) {
  return role == Role::preview || role == Role::thumbnail;
}

/// False for maps, whose samples are data and not colours.
[[nodiscard]] constexpr bool shows_picture(Role role) {
  return role == Role::picture || is_reduced_copy(role);
}

} // namespace polyframe::gimp
