#pragma once

#include <string>
#include <vector>

namespace polyframe {

/// The paths that `*` and `?` in any part of `word` match, in order and in either case; or the word, if there are none.
/// As in a Unix shell, only a dot matches a name's leading dot.
[[nodiscard]] std::vector<std::string> expand_wildcards(const std::string& word);

} // namespace polyframe
