#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "polyframe/frame.h"

namespace polyframe::gimp {

/// An entry of a list: a value of an option, and how people say it.
struct Choice {
  std::string value;
  std::string caption;
};

/// In the order in which a list shows them, the default first.
[[nodiscard]] std::vector<Choice> choices_of(std::string_view option);
[[nodiscard]] std::string caption_of(Role role);

} // namespace polyframe::gimp
