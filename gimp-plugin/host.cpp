#include "host.h"

#include "polyframe/frame.h"

namespace polyframe::gimp {

std::string display_name(const std::string& path) {
  return clean_text(take_string(g_filename_display_basename(path.c_str())));
}

std::string about_file(const std::string& path, const std::string& text) {
  return display_name(path) + ": " + take_string(g_utf8_make_valid(text.c_str(), -1));
}

void warn(const std::string& path, const std::vector<std::string>& warnings) {
  constexpr std::size_t most_shown = 5;
  std::string text;
  std::size_t count = 0;
  for (const std::string& warning : warnings)
    // Opening and decoding can find the same damage.
    if (text.find(warning) == std::string::npos && ++count <= most_shown)
      text.append(text.empty() ? "" : "; ").append(warning);
  if (count > most_shown)
    text += "; and " + std::to_string(count - most_shown) + " more";
  if (count > 0)
    gimp_message(about_file(path, text).c_str());
}

void keep_gegl_modules_out() {
  g_setenv("GEGL_PATH", "/dev/null", TRUE);
}

unsigned thread_count() {
  return static_cast<unsigned>(g_ascii_strtoull(take_string(gimp_gimprc_query("num-processors")).c_str(), nullptr, 10));
}

bool has_display() {
  const gchar* name = gimp_display_name();
  return name != nullptr && *name != '\0';
}

ProgressBar::ProgressBar(const std::string& activity, const std::string& path) {
  gimp_progress_init((activity + " '" + display_name(path) + "'").c_str());
}

void ProgressBar::set(double fraction) {
  if (fraction < shown_ + 0.04 && fraction < 1)
    return;
  shown_ = fraction;
  gimp_progress_update(fraction);
}

} // namespace polyframe::gimp
