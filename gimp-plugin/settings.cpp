#include "settings.h"

#include <sstream>

#include "polyframe/error.h"

namespace polyframe::gimp {

Settings::Settings(std::string_view text) {
  std::istringstream words{std::string(text)};
  for (std::string word; words >> word;) {
    const std::size_t equals = word.find('=');
    if (equals == std::string::npos)
      throw Error(ErrorKind::option, "write options as name=value with spaces between, not as \"" + word + "\"");
    values_[word.substr(0, equals)] = word.substr(equals + 1);
  }
}

std::string Settings::text() const {
  std::string result;
  for (const auto& [name, value] : values_)
    result.append(result.empty() ? "" : " ").append(name).append("=").append(value);
  return result;
}

std::string Settings::get(const std::string& name) const {
  const auto found = values_.find(name);
  return found != values_.end() ? found->second : "";
}

void Settings::set(const std::string& name, std::string_view value) {
  if (value.empty())
    values_.erase(name);
  else
    values_[name] = value;
}

} // namespace polyframe::gimp
