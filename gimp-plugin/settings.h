#pragma once

#include <map>
#include <string>
#include <string_view>

#include "polyframe/options.h"

namespace polyframe::gimp {

/// Options of the core as text, "view=anaglyph parallax=auto": what scripts pass, dialogs edit and GIMP remembers.
class Settings {
public:
  Settings() = default;
  /// Throws `ErrorKind::option` for a word that is not name=value.
  explicit Settings(std::string_view text);

  [[nodiscard]] std::string text() const;
  /// Empty if the option is not set.
  [[nodiscard]] std::string get(const std::string& name) const;
  /// An empty value unsets the option.
  void set(const std::string& name, std::string_view value);

  /// These throw `ErrorKind::option` for a wrong name or value.
  [[nodiscard]] OpenOptions open_options() const { return options<OpenOptions>(); }
  [[nodiscard]] WriteOptions write_options() const { return options<WriteOptions>(); }

private:
  template <typename Options>
  [[nodiscard]] Options options() const {
    Options result;
    for (const auto& [name, value] : values_)
      set_option(result, name, value);
    return result;
  }

  std::map<std::string, std::string> values_;
};

} // namespace polyframe::gimp
