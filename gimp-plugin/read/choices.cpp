#include "read/choices.h"

#include <algorithm>

#include "parasites.h"

namespace polyframe::gimp {
namespace {

bool is_stereo(View view) {
  return view == View::side_by_side || view == View::cross_eyed || view == View::over_under || view == View::anaglyph;
}

bool crop_changes(const Input& input, const File& file) {
  try {
    return input.open({.crop = Crop::yes}).frames().front().size != file.frames().front().size;
  } catch (const Error&) {
    return false;
  }
}

} // namespace

Choices::Choices(const Input& input) : file_(input.open({.companions = true})) {
  picture_count_ = static_cast<std::size_t>(std::ranges::count(file_.frames(), Role::picture, &Frame::role));
  own_frame_count_ = input.open().frames().size();
  has_crop_ = crop_changes(input, file_);
}

int Choices::parallax_range() const {
  return std::max(1, file_.frames().front().size.width / 5);
}

bool Choices::fits(View view) const {
  return std::ranges::find(file_.views(), view) != file_.views().end();
}

bool Choices::any() const {
  return std::ranges::any_of(open_option_table(), [&](const OptionInfo& option) { return offers(option.name); });
}

bool Choices::offers(std::string_view option) const {
  if (option == "view")
    return file_.views().size() > 1;
  if (option == "frames")
    return picture_count_ > 0 && picture_count_ < file_.frames().size();
  if (option == "anaglyph" || option == "glasses" || option == "parallax")
    return fits(View::anaglyph);
  if (option == "pair")
    return fits(View::anaglyph) && picture_count_ > 2;
  return (option == "crop" && has_crop_) || (option == "companions" && own_frame_count_ < file_.frames().size());
}

bool Choices::applies(std::string_view option, const Settings& settings) const {
  const OpenOptions options = settings.open_options();
  if (!offers(option))
    return false;
  if (option == "anaglyph" || option == "glasses")
    return options.view == View::anaglyph;
  if (option == "parallax" || option == "pair")
    return is_stereo(options.view);
  if (option == "crop")
    return options.view != View::stored;
  if (option == "companions")
    return options.view == View::frames && options.frames == FrameSet::all;
  return option == "view" || options.view == View::frames;
}

Settings Choices::in_effect(const Settings& settings) const {
  Settings result;
  for (const OptionInfo& option : open_option_table())
    if (const std::string name(option.name); applies(name, settings))
      result.set(name, settings.get(name));
  return result;
}

bool Choices::uses(std::size_t frame, const OpenOptions& options) const {
  if (options.pair)
    return frame == options.pair->left || frame == options.pair->right;
  if (options.view != View::frames || options.frames == FrameSet::pictures)
    return frame < picture_count_;
  return frame < own_frame_count_ || options.companions;
}

std::string Choices::parasite_name() const {
  return "polyframe-" + std::string(format_info(file_.format()).lower_name) + "-import";
}

Settings Choices::stored() const {
  try {
    Settings settings(Parasites::of_gimp().text(parasite_name()));
    static_cast<void>(settings.open_options());
    return settings;
  } catch (const Error&) {
    return {}; // Another release left options that this one does not know.
  }
}

Settings Choices::remembered() const {
  Settings settings = stored();
  const OpenOptions options = settings.open_options();
  if (!fits(options.view))
    settings.set("view", "");
  if (options.parallax.pixels < -parallax_range() || options.parallax.pixels > parallax_range())
    settings.set("parallax", "");
  if (options.pair && std::max(options.pair->left, options.pair->right) >= picture_count_)
    settings.set("pair", "");
  return settings;
}

void Choices::remember(const Settings& settings) const {
  Settings all = stored();
  for (const OptionInfo& option : open_option_table())
    if (const std::string name(option.name); offers(name))
      all.set(name, settings.get(name));
  Parasites::of_gimp().set_text(parasite_name(), all.text(), Lifetime::saved);
}

} // namespace polyframe::gimp
