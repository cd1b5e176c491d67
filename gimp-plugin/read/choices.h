#pragma once

#include <string>
#include <vector>

#include "read/input.h"
#include "settings.h"

namespace polyframe::gimp {

/// Which options make a difference to a file, and what the user chose for them last time.
class Choices {
public:
  explicit Choices(const Input& input);

  /// The file with all its frames, its companion's included.
  [[nodiscard]] const File& file() const { return file_; }
  [[nodiscard]] std::size_t picture_count() const { return picture_count_; }
  /// The largest parallax on offer, in pixels either way.
  [[nodiscard]] int parallax_range() const;

  [[nodiscard]] bool any() const;
  [[nodiscard]] bool offers(std::string_view option) const;
  /// Whether the option is offered and the view that `settings` names makes use of it.
  [[nodiscard]] bool applies(std::string_view option, const Settings& settings) const;
  /// Only the options that apply.
  [[nodiscard]] Settings in_effect(const Settings& settings) const;

  /// Whether a frame of `file()` is loaded, or goes into the view.
  [[nodiscard]] bool uses(std::size_t frame, const OpenOptions& options) const;

  /// The last choices for this format, as far as they fit this file.
  [[nodiscard]] Settings remembered() const;
  void remember(const Settings& settings) const;

private:
  [[nodiscard]] bool fits(View view) const;
  [[nodiscard]] Settings stored() const;
  [[nodiscard]] std::string parasite_name() const;

  File file_;
  std::size_t picture_count_ = 0;
  std::size_t own_frame_count_ = 0; ///< Without the companion, which comes last.
  bool has_crop_ = false;
};

} // namespace polyframe::gimp
