#include "read/input.h"

namespace polyframe::gimp {

Input Input::of_file(const std::string& path, std::optional<Format> format) {
  const std::shared_ptr<const Source> source = file_source(path);
  return {[=](const OpenOptions& options) {
            return format ? File::open(source, *format, options) : File::open(source, options);
          },
          Settings(open_with_defaults(source, format, {}).defaults)};
}

File Input::open(const Settings& settings) const {
  OpenOptions options = settings.open_options();
  options.limits = site.open_options().limits;
  return opener(options);
}

} // namespace polyframe::gimp
