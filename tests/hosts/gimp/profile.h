#pragma once

#include <filesystem>

namespace gimp {

/// A new GIMP profile that has the build's plug-in.
void make_profile(const std::filesystem::path& profile);

} // namespace gimp
