#include "polyframe/defaults.h"

#include <algorithm>
#include <cstdlib>
#include <sstream>

#include "api/option_text.h"
#include "formats/file_state.h"
#include "io/text.h"

namespace polyframe {
namespace {

using OptionValues = std::vector<OptionValue>;

template <class Options>
Options with_values(Options options, std::span<const OptionValue> values) {
  for (const auto& [name, value] : values)
    set_option(options, name, value);
  return options;
}

bool names_option(std::span<const OptionValue> values, std::string_view name) {
  return std::ranges::any_of(values, [&](const OptionValue& value) { return plain_spelling(value.name) == name; });
}

void check_default(const OptionValue& option) {
  if (has_option(write_option_table(), option.name))
    with_values(WriteOptions{}, {&option, 1});
  else if (has_option(open_option_table(), option.name))
    with_values(OpenOptions{.limits = {}}, {&option, 1});
  else
    throw Error(ErrorKind::option, concat("there is no option '", clean_text(option.name), "'; use ",
                                          option_names(open_option_table()), ", ", option_names(write_option_table())));
}

/// The site's defaults for the options of `table` that are not given. The rest of the variable is checked too.
OptionValues site_defaults(std::span<const OptionInfo> table, std::span<const OptionValue> given) {
  constexpr const char* variable = "POLYFRAME_OPTIONS";
  const char* text = std::getenv(variable);
  if (text == nullptr)
    return {};
  OptionValues defaults;
  try {
    for (OptionValue& option : split_options(text)) {
      option.name = plain_spelling(option.name);
      check_default(option);
      std::erase_if(defaults, [&](const OptionValue& earlier) { return earlier.name == option.name; });
      if (has_option(table, option.name) && !names_option(given, option.name))
        defaults.push_back(std::move(option));
    }
  } catch (const Error& error) {
    throw Error(ErrorKind::option, concat(variable, ": ", error.cause()));
  }
  return defaults;
}

bool is_limit_option(const OptionValue& option) {
  return std::ranges::find(limit_table, option.name, &LimitInfo::option) != limit_table.end();
}

/// Whether other options might have opened the file.
bool is_misfit(const Error& error) {
  return error.kind() == ErrorKind::option || error.kind() == ErrorKind::damaged ||
         error.kind() == ErrorKind::unsupported;
}

bool fits_frames(const WriteOptions& options, std::span<const FrameToWrite> frames) {
  std::vector<Size> pictures;
  for (const FrameToWrite& frame : frames)
    if (frame.frame.role == Role::picture)
      pictures.push_back(frame.frame.size);
  if (options.type && (options.type == MpType::baseline) != (pictures.size() < 2))
    return false;
  // The wider of two views has to come first.
  return !options.arrangement || (pictures.size() == 2 && pictures[0].width == pictures[1].width);
}

Opened open_at_site(const std::shared_ptr<const Source>& source, std::optional<Format> format,
                    std::span<const OptionValue> given, const OpenOptions& rest) {
  OptionValues defaults = site_defaults(open_option_table(), given);
  // A composed view would make a given choice of frames void.
  if (names_option(given, "frames"))
    std::erase_if(defaults, [](const OptionValue& option) { return option.name == "view"; });
  const OpenOptions asked = with_values(rest, given);

  std::optional<Opened> opened;
  std::optional<Error> refusal;
  const auto opens_with = [&](const OptionValues& chosen) {
    try {
      const OpenOptions options = with_values(asked, chosen);
      opened = Opened{FileAccess::open(SourcePtr(source), format, options), options, chosen};
      return true;
    } catch (const Error& error) {
      if (!is_misfit(error) || std::ranges::all_of(defaults, is_limit_option))
        throw;
      refusal = error;
      return false;
    }
  };
  if (opens_with(defaults))
    return std::move(*opened);

  // Limits are never passed over. The layout settles which views fit, and the view which other options do.
  OptionValues kept;
  OptionValues doubtful;
  std::ranges::partition_copy(defaults, std::back_inserter(kept), std::back_inserter(doubtful), is_limit_option);
  for (const std::string_view first : {"view", "layout"})
    std::stable_partition(doubtful.begin(), doubtful.end(),
                          [&](const OptionValue& option) { return option.name == first; });
  opens_with(kept);
  const std::optional<Error> without_defaults = refusal;
  for (const OptionValue& option : doubtful) {
    kept.push_back(option);
    if (kept.size() == defaults.size() || !opens_with(kept))
      kept.pop_back();
  }
  if (!opened)
    throw Error(without_defaults.value());
  return std::move(*opened);
}

bool has_all_pictures(FrameSet frames) {
  return frames == FrameSet::all || frames == FrameSet::pictures;
}

bool has_view(const File& file, View view) {
  return std::ranges::count(file.views(), view) > 0;
}

/// A site's own `align` waits for a view, or no copy would stay lossless. Of more than two pictures, the others
/// would be lost unasked.
bool implies_eyes(const Opened& opened, std::span<const OptionValue> given) {
  const OpenOptions asked = with_values(OpenOptions{.limits = {}}, given);
  if (!(asked.align || asked.match_colors) || names_option(given, "view") || !has_all_pictures(asked.frames) ||
      opened.options.view != View::frames || !has_view(opened.file, View::eyes))
    return false;
  OpenOptions pictures = opened.options;
  pictures.frames = FrameSet::pictures;
  return asked.pair ||
         FileAccess::open(FileAccess::content(opened.file), opened.file.format(), pictures).frames().size() == 2;
}

/// Whether any view of the file shows such frames.
bool has_frames(const File& file, Bearing bearing) {
  const bool is_raw = has_view(file, View::sensor), is_ssi = file.format() == Format::ssi;
  switch (bearing) {
  case Bearing::raw_picture:
    return is_raw;
  case Bearing::ssi_eyes:
    return is_ssi;
  case Bearing::cropped_area:
    return is_raw || is_ssi;
  default:
    return std::ranges::any_of(file.views(), [&](View view) { return shows(view, bearing); });
  }
}

bool is_idle(const OptionInfo& option, std::string_view value, const Opened& opened) {
  const View view = opened.options.view;
  if (option.name == "frames") // Views show pictures anyway.
    return view != View::frames && !has_all_pictures(opened.options.frames);
  if (option.name == "view" || !has_frames(opened.file, option.bearing) || shows(view, option.bearing))
    return false;
  return option.type != OptionType::yes_no || parse_yes_no(option, value);
}

} // namespace

std::vector<OptionValue> split_options(std::string_view text) {
  OptionValues values;
  std::istringstream stream{std::string(text)};
  for (std::string word; stream >> word;) {
    const std::size_t equals = word.find('=');
    if (equals == std::string::npos)
      throw Error(ErrorKind::option, concat("'", clean_text(word), "' is not name=value"));
    values.push_back({word.substr(0, equals), word.substr(equals + 1)});
  }
  return values;
}

Opened open_with_defaults(const std::shared_ptr<const Source>& source, std::optional<Format> format,
                          std::span<const OptionValue> given, const OpenOptions& rest) {
  Opened opened = open_at_site(source, format, given, rest);
  if (!implies_eyes(opened, given))
    return opened;
  const OptionValue eyes{"view", "eyes"};
  OptionValues with_view(given.begin(), given.end());
  with_view.push_back(eyes);
  opened = open_at_site(source, format, with_view, rest);
  opened.defaults.push_back(eyes);
  return opened;
}

std::optional<std::string> idle_options_warning(const Opened& opened, std::span<const OptionValue> given) {
  std::vector<std::string> idle;
  for (const OptionInfo& option : open_option_table()) {
    const auto last = std::find_if(given.rbegin(), given.rend(),
                                   [&](const OptionValue& each) { return plain_spelling(each.name) == option.name; });
    if (last != given.rend() && is_idle(option, last->value, opened))
      idle.push_back(concat(option.name, "=", clean_text(last->value)));
  }
  if (idle.empty())
    return std::nullopt;
  return concat("view=", view_name(opened.options.view), " makes no use of ", join(idle, " or "));
}

WriteOptions write_options_with_defaults(std::span<const FrameToWrite> frames, std::span<const OptionValue> given) {
  OptionValues defaults = site_defaults(write_option_table(), given);
  std::erase_if(defaults, [&](const OptionValue& option) {
    // A site's `align` is for views, or no copy would stay lossless.
    return has_option(open_option_table(), option.name) ||
           !fits_frames(with_values(WriteOptions{}, {&option, 1}), frames);
  });
  return with_values(with_values(WriteOptions{}, defaults), given);
}

WriteOptions write_options_with_defaults(Format format, std::string_view target, std::span<const FrameToWrite> frames,
                                         std::span<const OptionValue> given) {
  WriteOptions options = write_options_with_defaults(frames, given);
  options.jps = format == Format::ssi && is_named_jps(target);
  return options;
}

bool is_named_jps(std::string_view path) {
  return lower_case(path).ends_with(".jps");
}

} // namespace polyframe
