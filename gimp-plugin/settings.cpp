#include "settings.h"

#include <algorithm>
#include <sstream>

#include "owned.h"
#include "text.h"

namespace polyframe::gimp {
namespace {

std::string table_spelling(const std::string& text) {
  std::string plain = take_string(g_ascii_strdown(text.c_str(), -1));
  std::ranges::replace(plain, '_', '-');
  return plain;
}

} // namespace

Settings::Settings(std::string_view text) {
  std::istringstream words{std::string(text)};
  for (std::string word; words >> word;) {
    const std::size_t equals = word.find('=');
    if (equals == std::string::npos)
      throw Error(ErrorKind::option,
                  formatted(_("write options as name=value with spaces between, not as \"%s\""), word.c_str()));
    if (const std::string name = word.substr(0, equals); is_tag_name(name))
      values_[name] = word.substr(equals + 1);
    else
      values_[table_spelling(name)] = table_spelling(word.substr(equals + 1));
  }
}

Settings::Settings(std::span<const OptionValue> values) {
  for (const auto& [name, value] : values)
    values_[table_spelling(name)] = table_spelling(value);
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

std::string Settings::get(const std::string& name) const {
  const auto found = values_.find(name);
  return found != values_.end() ? found->second : "";
}

bool Settings::flag(const std::string& name, bool if_unset) const {
  const std::string value = get(name);
  if (value.empty())
    return if_unset;
  if (value == "yes" || value == "true" || value == "on" || value == "1")
    return true;
  if (value != "no" && value != "false" && value != "off" && value != "0")
    refuse_value(*this, name, "no, yes");
  return false;
}

double Settings::number(const std::string& name, double lowest, double highest) const {
  const std::string text = get(name);
  char* end = nullptr;
  const double value = g_ascii_strtod(text.c_str(), &end);
  if (!text.empty() && (*end != '\0' || !(value >= lowest && value <= highest)))
    refuse_value(*this, name, formatted(_("a number from %g to %g"), lowest, highest));
  return value;
}

void Settings::set(const std::string& name, std::string_view value) {
  if (value.empty())
    values_.erase(name);
  else
    values_[name] = value;
}

void Settings::set_number(const std::string& name, double value) {
  std::array<char, G_ASCII_DTOSTR_BUF_SIZE> text{};
  set(name, g_ascii_formatd(text.data(), text.size(), "%.7g", value));
}

Settings Settings::over(const Settings& defaults) const {
  Settings all = *this;
  all.values_.insert(defaults.values_.begin(), defaults.values_.end());
  return all;
}

void Settings::allow_only(std::initializer_list<const char*> names) const {
  for (const auto& entry : values_)
    if (std::ranges::find(names, entry.first) == names.end())
      throw Error(ErrorKind::option, formatted(_("there is no option '%s'; use %s"), entry.first.c_str(),
                                               joined({names.begin(), names.end()}, ", ").c_str()));
}

OpenOptions Settings::open_options() const {
  OpenOptions options;
  for (const auto& [name, value] : values_)
    set_option(options, name, value);
  return options;
}

bool is_tag_name(std::string_view name) {
  return name.find(':') != std::string_view::npos;
}

void refuse_value(const Settings& settings, const std::string& name, const std::string& right) {
  throw Error(ErrorKind::option, formatted(_("'%s' is not a value of %s; use %s"), settings.get(name).c_str(),
                                           name.c_str(), right.c_str()));
}

} // namespace polyframe::gimp
