#include "commands.h"

namespace polyframe::cli {
namespace {

constexpr std::string_view own_group = "Options", edit_group = "Edits, in this order", read_group = "Reading",
                           write_group = "Writing";

constexpr std::array<std::string_view, 7> format_words{"mpo", "ssi", "jps", "jpg", "heic", "png", "tif"};

Flag path_flag(std::string_view name, std::string_view description, char letter = 0) {
  return {{.name = name, .description = description}, own_group, letter, true};
}

Flag count_flag(std::string_view name, std::string_view description, std::string_view by_default, double most) {
  return {{name, description, {}, "a whole number from 1", by_default, OptionType::whole_number, 1, most}, own_group};
}

Flag force_flag() {
  return {yes_no_option("force", "Replace files that exist"), own_group, 'f'};
}

/// `own`, the flags for batches, and then each row of the core's that is not there yet.
std::vector<Flag> with_common_flags(std::vector<Flag> own, bool writes = false) {
  own.insert(std::ranges::find(own, edit_group, &Flag::group),
             {count_flag("jobs", "How many cores to use; by default all", "", 1024),
              count_flag("memory", "MiB that files may take side by side; a larger file runs alone", "2048", 1 << 30)});
  const auto add = [&](std::span<const OptionInfo> table, std::string_view group) {
    for (const OptionInfo& row : table)
      if (std::ranges::none_of(own, [&](const Flag& flag) { return flag.option.name == row.name; }))
        own.push_back({row, group});
  };
  add(open_option_table(), read_group);
  if (writes)
    add(write_option_table(), write_group);
  return own;
}

std::vector<Flag> convert_flags() {
  OptionInfo crop = find_option(open_option_table(), "crop");
  crop.description = "Cut each picture; a word says whether an SSI's or a raw picture's own crop area applies";
  crop.other_values = "an area such as 800x600+40+0";
  crop.type = OptionType::text;
  return with_common_flags(
      {path_flag("output",
                 "The file to write. {name} stands for each input's name, and {frame} for each frame's number", 'o'),
       force_flag(),
       {{"format", "What to write, in place of the output's extension; for a pipe it is mpo", format_words, "", "",
         OptionType::choice},
        own_group},
       path_flag("left", "The folder of the left camera, whose shots give {name}"),
       path_flag("right", "The folder of the right camera"),
       {{"tag", "Set an MP or Stim tag", {}, "a name and its value, such as mpo:BaselineLength=0.077"}, own_group},
       {yes_no_option("auto-orient", "Turn the pixels upright"), edit_group},
       {crop, edit_group},
       {{"resize",
         "Fit each picture into a size",
         {},
         "800x600, 800x, x600 or 50%; a final > only shrinks, and a final ! stretches"},
        edit_group},
       {yes_no_option("strip", "Remove Exif, XMP, IPTC data, the profile, comments, originals and videos"),
        edit_group}},
      true);
}

} // namespace

std::span<const CommandInfo> commands() {
  static const std::array<CommandInfo, 4> all{{
      {Command::info,
       "info",
       "PATH...",
       "Show the format, frames, key metadata and parts",
       "It decodes nothing. With --json, each file is one line that has all of the metadata and every part.",
       {"polyframe info a.mpo", "polyframe info --json photos/"},
       with_common_flags({{yes_no_option("json", "Print one JSON object a file"), own_group}})},
      {Command::check,
       "check",
       "PATH...",
       "Decode everything, and name what is damaged",
       "A file that only departs from its specification is listed apart, and is no failure. It ends with a count.",
       {"polyframe check archive/"},
       with_common_flags({})},
      {Command::extract,
       "extract",
       "PATH... -o FOLDER",
       "Save every image and video as a file of its own",
       "Each keeps its own bytes, and has its number and role in its name. What has no file of its own becomes a "
       "lossless PNG, or a TIFF if it is a picture of more than 8 bits.",
       {"polyframe extract photo.jpg -o parts", "polyframe extract --previews all archive/ -o parts"},
       with_common_flags({path_flag("output", "The folder to write into", 'o'), force_flag()})},
      {Command::convert,
       "convert",
       "INPUT... -o OUTPUT",
       "Write MPO, SSI, JPS, JPEG with its maps, spatial HEIC, PNG or TIFF",
       "The output's extension tells the format. Several inputs are joined, unless the output has {name}. "
       "What is not edited keeps its JPEG data, and maps follow the edits.",
       {"polyframe convert a.mpo --view anaglyph -o red-cyan.jpg",
        "polyframe convert left.jpg right.jpg --align -o pair.mpo",
        "polyframe convert photo.jpg --auto-orient --resize 800x800 -o small.jpg",
        "polyframe convert raws/ --look camera -o 'masters/{name}.tif'",
        "polyframe convert --left L/ --right R/ -o 'pairs/{name}.mpo'"},
       convert_flags()},
  }};
  return all;
}

} // namespace polyframe::cli
