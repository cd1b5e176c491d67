#include "task.h"

namespace polyframe::cli {

void Report::warn(const std::string& file, const std::string& what) {
  if (std::string message = file + ": warning: " + what; std::ranges::count(messages, message) == 0)
    messages.push_back(std::move(message));
}

void Report::fail(const std::string& file, const std::string& why) {
  outcome = Outcome::failed;
  messages.push_back(why.starts_with(file + ": ") ? why : file + ": " + why);
}

File Turn::open(const Input& input, std::span<const OptionValue> options) const {
  const Opened opened = open_with_defaults(input.source(), std::nullopt, options, {.threads = threads});
  for (const std::optional<std::string>& warning : {opened.file.warning(), idle_options_warning(opened, options)})
    if (warning)
      report.warn(input.path, *warning);
  return opened.file;
}

} // namespace polyframe::cli
