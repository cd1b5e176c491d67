#pragma once

#include <map>
#include <string>
#include <string_view>

#include "polyframe/defaults.h"

namespace polyframe::gimp {

/// Options as text, "view=anaglyph parallax=auto": what scripts pass, dialogs edit and GIMP remembers.
class Settings {
public:
  Settings() = default;
  /// Throws for a word that is not name=value.
  explicit Settings(std::string_view text) : Settings(split_options(text)) {}
  explicit Settings(std::span<const OptionValue> values);

  [[nodiscard]] std::string text() const;
  [[nodiscard]] std::vector<OptionValue> values() const;
  /// Empty if the option is not set.
  [[nodiscard]] std::string get(std::string_view name) const;
  /// Throws unless the value is a yes or a no.
  [[nodiscard]] bool flag(std::string_view name, bool if_unset = false) const;
  /// For a value that is known to be a number; 0 if the option is not set.
  [[nodiscard]] double number(std::string_view name) const;

  /// An empty value unsets the option.
  void set(std::string_view name, std::string_view value);
  void set_flag(std::string_view name, bool value) { set(name, value ? "yes" : "no"); }
  void set_number(std::string_view name, double value);
  /// These settings, and those of `defaults` that they lack.
  [[nodiscard]] Settings over(const Settings& defaults) const;

  /// Throws for a wrong name or value.
  [[nodiscard]] OpenOptions open_options() const;

private:
  std::map<std::string, std::string> values_;
};

} // namespace polyframe::gimp
