#include "text.h"

#include <filesystem>

#include "compat/gimp.h"

namespace polyframe::gimp {

std::string catalog_folder() {
  return std::filesystem::path(gimp_get_progname()).replace_filename("locale");
}

void bind_translations() {
  bindtextdomain(GETTEXT_PACKAGE, catalog_folder().c_str());
  bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
}

std::string formatted(const char* format, ...) {
  va_list values;
  va_start(values, format);
  gchar* text = g_strdup_vprintf(format, values);
  va_end(values);
  return take_string(text);
}

std::string size_text(Size size) {
  return formatted("%d × %d", size.width, size.height);
}

std::string joined(const std::vector<std::string>& parts, const char* separator) {
  std::string text;
  for (const std::string& part : parts)
    text.append(&part == parts.data() ? "" : separator).append(part);
  return text;
}

} // namespace polyframe::gimp
