#include "names.h"

#include <cpl_string.h>

#include <charconv>

namespace polyframe::driver {
namespace {

bool is_quoted(std::string_view path) {
  return path.size() >= 2 && path.starts_with('"') && path.ends_with('"');
}

} // namespace

std::optional<Format> format_prefix(std::string_view text) {
  for (const FormatInfo& info : formats()) {
    const std::size_t length = info.name.size();
    if (text.size() > length && text[length] == ':' && EQUALN(text.data(), info.name.data(), length))
      return info.format;
  }
  return std::nullopt;
}

std::optional<FrameName> parse_frame_name(std::string_view text) {
  const std::optional<Format> format = format_prefix(text);
  if (!format)
    return std::nullopt;
  text.remove_prefix(text.find(':') + 1);
  FrameName name{*format};
  const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), name.number);
  text.remove_prefix(end - text.data());
  if (failure != std::errc() || text.size() < 2 || !text.starts_with(':'))
    return std::nullopt;
  text.remove_prefix(1);
  name.path = name.path_as_written = text;
  if (is_quoted(text))
    name.path = CPLString(name.path.substr(1, text.size() - 2)).replaceAll("\\\"", "\"");
  return name;
}

std::string frame_name(Format format, std::size_t index, const std::string& path) {
  // The path comes last, so it needs quotes only if it would lose its own.
  const std::string written = is_quoted(path) ? '"' + CPLString(path).replaceAll("\"", "\\\"") + '"' : path;
  return std::string(format_info(format).name) + ":" + std::to_string(index + 1) + ":" + written;
}

} // namespace polyframe::driver
