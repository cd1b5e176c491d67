#include "profile.h"

#include <fstream>

#include "support/paths.h"

namespace gimp {

namespace fs = std::filesystem;

/// A copy of the build's profile has its list of plug-ins, which saves most of GIMP's start.
void make_profile(const fs::path& profile) {
  const fs::path built = support::binary_dir() / "gimp-plugin/profile";
  fs::create_directory(profile);
  for (const fs::directory_entry& entry : fs::directory_iterator(built))
    if (entry.is_directory() && entry.path().filename() != "plug-ins")
      fs::create_directory(profile / entry.path().filename());
  if (fs::exists(built / "pluginrc"))
    fs::copy(built / "pluginrc", profile);
  fs::create_directory_symlink(built / "plug-ins", profile / "plug-ins");
  std::ofstream preferences(profile / "gimprc");
  preferences << "(check-updates no)\n";
  if (GIMP_MAJOR > 2)
    preferences << "(config-version \"" GIMP_VERSION "\") (show-welcome-dialog no)\n";
}

} // namespace gimp
