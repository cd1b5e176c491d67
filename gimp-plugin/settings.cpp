#include "settings.h"

#include "owned.h"
#include "polyframe/given_tags.h"

namespace polyframe::gimp {

Settings::Settings(std::span<const OptionValue> values) {
  for (const auto& [name, value] : values)
    if (is_tag_name(name))
      values_[name] = value;
    else
      values_[plain_spelling(name)] = plain_spelling(value);
}

std::string Settings::text() const {
  std::string result;
  for (const auto& [name, value] : values_)
    result.append(result.empty() ? "" : " ").append(name).append("=").append(value);
  return result;
}

std::vector<OptionValue> Settings::values() const {
  std::vector<OptionValue> all;
  all.reserve(values_.size());
  for (const auto& [name, value] : values_)
    all.push_back({name, value});
  return all;
}

std::string Settings::get(std::string_view name) const {
  const auto found = values_.find(std::string(name));
  return found != values_.end() ? found->second : "";
}

bool Settings::flag(std::string_view name, bool if_unset) const {
  return get(name).empty() ? if_unset : parse_yes_no(yes_no_option(name, ""), get(name));
}

double Settings::number(std::string_view name) const {
  return g_ascii_strtod(get(name).c_str(), nullptr);
}

void Settings::set(std::string_view name, std::string_view value) {
  if (value.empty())
    values_.erase(std::string(name));
  else
    values_[std::string(name)] = value;
}

void Settings::set_number(std::string_view name, double value) {
  std::array<char, G_ASCII_DTOSTR_BUF_SIZE> text{};
  set(name, g_ascii_formatd(text.data(), text.size(), "%.7g", value));
}

Settings Settings::over(const Settings& defaults) const {
  Settings all = *this;
  all.values_.insert(defaults.values_.begin(), defaults.values_.end());
  return all;
}

OpenOptions Settings::open_options() const {
  OpenOptions options;
  for (const auto& [name, value] : values_)
    set_option(options, name, value);
  return options;
}

} // namespace polyframe::gimp
