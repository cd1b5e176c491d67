#include "write/export_choices.h"

#include "compat/gimp.h"

namespace polyframe::gimp {

KeptMetadata KeptMetadata::preferred() {
  return {.exif = gimp_export_exif() != FALSE,
          .iptc = gimp_export_iptc() != FALSE,
          .xmp = gimp_export_xmp() != FALSE,
          .profile = gimp_export_color_profile() != FALSE,
          .thumbnail = prefers_thumbnail(),
          .comment = prefers_comment()};
}

ExportChoices::ExportChoices(const Settings& settings) : swap(settings.flag("swap")), kept(KeptMetadata::preferred()) {
  if (const std::string word = settings.get("overlays"); word == "draw")
    overlays = Overlays::draw;
  else if (word == "omit")
    overlays = Overlays::omit;
  else if (!word.empty() && word != "frames")
    refuse_value(settings, "overlays", "frames, draw, omit");

  Settings rest = settings;
  for (const OptionInfo& option : layer_option_table())
    rest.set(std::string(option.name), "");
  for (const MetadataSwitch& each : metadata_switches) {
    kept.*each.member = settings.flag(each.name, kept.*each.member);
    rest.set(each.name, "");
  }
  for (OptionValue& option : rest.values())
    (is_tag_name(option.name) ? tags : core).push_back(std::move(option));
}

WriteOptions ExportChoices::write_options(const Target& target, std::span<const FrameToWrite> frames) const {
  WriteOptions options = write_options_with_defaults(frames, core);
  options.jps = target.jps;
  options.add_exif = kept.exif;
  options.exif_thumbnail = kept.thumbnail;
  options.edited_one_by_one = true;
  return options;
}

std::span<const OptionInfo> layer_option_table() {
  static constexpr std::array<std::string_view, 3> fates{"frames", "draw", "omit"};
  static constexpr std::array<std::string_view, 2> no_yes{"no", "yes"};
  static constexpr std::array<OptionInfo, 2> table{{
      {"overlays",
       "Layers that are no frames, such as text: write them as frames, draw them on the pictures, or omit them", fates,
       "", "frames"},
      {"swap", "Exchange the eyes", no_yes, "", "no"},
  }};
  return table;
}

std::vector<OptionInfo> export_options() {
  std::vector<OptionInfo> options(write_option_table().begin(), write_option_table().end());
  options.insert(options.end(), layer_option_table().begin(), layer_option_table().end());
  return options;
}

} // namespace polyframe::gimp
