#pragma once

#include <initializer_list>
#include <map>
#include <string>
#include <string_view>

#include "polyframe/defaults.h"

namespace polyframe::gimp {

/// Options as text, "view=anaglyph parallax=auto": what scripts pass, dialogs edit and GIMP remembers.
/// Whatever reads a value throws `ErrorKind::option` for a wrong one.
class Settings {
public:
  Settings() = default;
  /// Throws for a word that is not name=value.
  explicit Settings(std::string_view text);
  explicit Settings(std::span<const OptionValue> values);

  [[nodiscard]] std::string text() const;
  [[nodiscard]] std::vector<OptionValue> values() const;
  /// Empty if the option is not set.
  [[nodiscard]] std::string get(const std::string& name) const;
  [[nodiscard]] bool flag(const std::string& name, bool if_unset = false) const;
  /// 0 if the option is not set.
  [[nodiscard]] double number(const std::string& name, double lowest, double highest) const;

  /// An empty value unsets the option.
  void set(const std::string& name, std::string_view value);
  void set_flag(const std::string& name, bool value) { set(name, value ? "yes" : "no"); }
  void set_number(const std::string& name, double value);
  /// These settings, and those of `defaults` that they lack.
  [[nodiscard]] Settings over(const Settings& defaults) const;

  /// Throws if any other option is set.
  void allow_only(std::initializer_list<const char*> names) const;
  [[nodiscard]] OpenOptions open_options() const;

private:
  std::map<std::string, std::string> values_;
};

/// A tag is named by its format and a colon. Unlike an option, it keeps its spelling.
[[nodiscard]] bool is_tag_name(std::string_view name);

/// Throws `ErrorKind::option`, with the values that are `right`.
[[noreturn]] void refuse_value(const Settings& settings, const std::string& name, const std::string& right);

} // namespace polyframe::gimp
