#pragma once

#include <string_view>

namespace polyframe {

/// What may stand before a file's own name in a path.
#ifdef _WIN32
constexpr std::string_view folder_separators = "/\\:";
#else
constexpr std::string_view folder_separators = "/";
#endif

} // namespace polyframe
