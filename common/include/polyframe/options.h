#pragma once

#include <array>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "polyframe/geometry.h"
#include "polyframe/limits.h"
#include "polyframe/raw_options.h"

namespace polyframe {

/// From `gain_map` on: the frames of one role.
enum class FrameSet { all, pictures, main, gain_map, depth, matte, thermal };
enum class View {
  frames,
  side_by_side,
  cross_eyed,
  over_under,
  anaglyph,
  mosaic,
  stored,
  sensor,
  eyes,
  wiggle,
  interlaced,
  hdr,
  left_right_left
};
enum class Anaglyph { dubois, color, half_color, gray };
enum class Glasses { red_cyan, green_magenta, amber_blue };
enum class PreviewSet { listed, all };
enum class Crop { automatic, yes, no };
enum class Layout { stored, parallel, cross, over_under };
/// How the numbers of an HDR picture stand for light.
enum class Transfer {
  linear, ///< 32-bit floats with SDR white at 1, in the picture's primaries.
  pq,     ///< 16 bits as in BT.2100, with SDR white at 203 nits.
  hlg,    ///< Likewise.
};
enum class MpType { disparity, multi_angle, panorama, undefined, baseline };
enum class Arrangement { parallel, cross };
enum class Edits { follow, as_given, strict };
/// Which maps are written with a picture.
enum class Maps {
  given,
  all,  ///< Also those of its origin that are not given.
  gain, ///< The gain map alone, from its origin if it is not given.
  none,
  make, ///< A gain map is computed. The last picture is HDR, of 8, 16 or 32 bits; an SDR one may come before it.
};
enum class Sampling { s422, s420, s444, s440, s411 };
/// libjpeg's islow, ifast and float.
enum class Dct { accurate, fast, floating };

/// Pictures, counted from 0.
struct Pair {
  std::size_t left = 0;
  std::size_t right = 1;
};

struct Parallax {
  enum class Mode { stored, automatic, pixels, nearest };
  Mode mode = Mode::stored;
  /// What lies this many pixels further right in the left view than in the right view lands on the screen plane.
  int pixels = 0;
  bool given = false; ///< Tells a `stored` that was asked for from the default, which is `automatic` for a wiggle.
};

/// libjpeg's settings, for hosts whose own JPEG reader offers them. The defaults give djpeg's pixels.
struct JpegDecoding {
  Dct dct = Dct::accurate;
  bool fancy_upsampling = true;
  bool block_smoothing = true;
};

enum class Eye { left, right };

/// What is done to the right view by hand, on top of `align`.
struct Nudge {
  double height = 0; ///< Pixels downwards.
  double roll = 0;   ///< Degrees clockwise.
  double size = 0;   ///< Percent larger.

  bool operator==(const Nudge&) const = default;
};

struct OpenOptions {
  FrameSet frames = FrameSet::all;
  View view = View::frames;
  Anaglyph anaglyph = Anaglyph::dubois;
  Glasses glasses = Glasses::red_cyan;
  std::optional<Pair> pair;
  Parallax parallax;
  Crop crop = Crop::automatic;
  bool companions = false;
  bool check = false;
  Limits limits = Limits::from_environment();
  bool align = false;
  bool match_colors = false;
  bool half = false;
  Layout layout = Layout::stored;
  RawOptions raw;
  JpegDecoding jpeg;
  std::optional<double> headroom; ///< Stops above SDR white. Unset: all that the file has.
  Transfer transfer = Transfer::linear;
  unsigned threads = 0; ///< As in `Control`, for what opening measures and checks.
  PreviewSet previews = PreviewSet::listed;
  bool check_data = false;    ///< Decode everything on opening, and list the damage in the properties.
  std::optional<Size> screen; ///< Upright. Each eye is fitted into it, and padded with black.
  int gap = 0;                ///< Black pixels between the eyes of a packed view.
  Eye reference = Eye::left;  ///< `match_colors` keeps its colours.
  Nudge nudge;
};

/// For a frame that must be compressed anew, where `WriteOptions::quality` is unset.
constexpr int default_quality = 92;
constexpr int default_hevc_quality = 65; ///< On the scale of libheif.

struct WriteOptions {
  std::optional<MpType> type;             ///< Unset: as read, else by the frames.
  std::optional<Arrangement> arrangement; ///< Unset: as read, else parallel (cross for JPS).
  std::optional<int> quality;             ///< 1 to 100. Setting this or `sampling` recompresses every frame.
  std::optional<Sampling> sampling;
  bool jps = false; ///< With `Format::ssi`: write a JPS descriptor instead of Stim tags.
  /// An MP picture without Exif gets the few tags that DC-007 expects. Turn this off when the user strips metadata.
  bool add_exif = true;
  Edits edits = Edits::follow;
  /// The host's edits reach one frame at a time, as with layers, so a change to a map's values is meant and is kept.
  bool edited_one_by_one = false;
  bool exif_thumbnail = true;   ///< False removes each picture's.
  Dct dct = Dct::accurate;      ///< For the frames that get compressed.
  std::optional<bool> optimize; ///< Huffman tables made for each image. Unset: kept data stays, the rest is standard.
  bool progressive = false;     ///< Like `optimize`, it changes no pixel of kept data. SSI forbids it, and warns.
  /// The whole file's size. Pictures lose quality before maps do, and a file that still does not fit gets a warning.
  std::optional<std::uint64_t> max_bytes;
  /// As in `OpenOptions`, for two pictures that were not read with them.
  bool align = false;
  bool match_colors = false;
  Maps maps = Maps::given;
  std::optional<Transfer> transfer;    ///< Of the HDR picture for `Maps::make`. Unset: as its profile says.
  std::optional<double> field_of_view; ///< Of a spatial photo, in degrees across. Unset: from its metadata.
  Eye reference = Eye::left;
  /// For the frames that must be compressed anew. Unlike `quality`, it leaves the others as they are.
  std::optional<int> changed_quality;
  /// False leaves out a video and other data behind the pictures without a notice, for a caller that saves them itself.
  bool keep_trailer = true;
};

enum class OptionType {
  text,   ///< One of `words`, or what `other_values` describes.
  choice, ///< One of `words`.
  yes_no,
  whole_number,
  real,
};

/// The frames whose pixels an option can change.
enum class Bearing {
  none,         ///< It lists frames, checks or limits, or says how they are stored.
  any_view,     ///< Whatever a view other than `frames` shows.
  stereo_view,  ///< See `is_stereo`.
  anaglyph,     ///< `View::anaglyph`
  packed_view,  ///< See `is_packed`.
  hdr_view,     ///< `View::hdr`
  raw_picture,  ///< A picture that is developed from sensor values.
  ssi_eyes,     ///< The eyes of a file opened as SSI, and the views made of them.
  cropped_area, ///< Those, and a raw picture.
};

/// One row of the option table. Every string that is not empty ends in a NUL.
struct OptionInfo {
  std::string_view name; ///< Lower case, words joined by `-`.
  std::string_view description;
  std::span<const std::string_view> words; ///< The named values, if any.
  std::string_view other_values;           ///< What else it takes, in words; empty if `words` is all.
  std::string_view default_value;          ///< Empty where the default depends on the file.
  OptionType type = OptionType::text;
  double least = 0; ///< With `most`, the range of a whole number or a real.
  double most = 0;
  Bearing bearing = Bearing::none;
};

inline constexpr std::array<std::string_view, 2> no_and_yes{"no", "yes"};

/// A row for a host's own switch.
[[nodiscard]] constexpr OptionInfo yes_no_option(std::string_view name, std::string_view description,
                                                 bool by_default = false) {
  return {name, description, no_and_yes, "", by_default ? "yes" : "no", OptionType::yes_no};
}

[[nodiscard]] std::span<const OptionInfo> open_option_table();
[[nodiscard]] std::span<const OptionInfo> write_option_table();

/// Sets an option from text. Letter case is free, `_` stands for `-`, and yes and no may be true, on, 1 and so on.
/// A wrong name or value throws `ErrorKind::option` with the right ones.
void set_option(OpenOptions& options, std::string_view name, std::string_view value);
void set_option(WriteOptions& options, std::string_view name, std::string_view value);

/// A name or value as the tables spell it.
[[nodiscard]] std::string plain_spelling(std::string_view text);

/// `name` is spelt as in the table.
[[nodiscard]] bool has_option(std::span<const OptionInfo> table, std::string_view name);

// What `set_option` is made of, for a host's own rows too. They take the same spellings, and throw as it does.
[[nodiscard]] const OptionInfo& find_option(std::span<const OptionInfo> table, std::string_view name);
/// The one of `option.words` that is meant.
[[nodiscard]] std::string_view parse_word(const OptionInfo& option, std::string_view value);
[[nodiscard]] bool parse_yes_no(const OptionInfo& option, std::string_view value);
[[nodiscard]] double parse_number(const OptionInfo& option, std::string_view value);

/// Whether the view shows two eyes in one picture, beside or above each other.
[[nodiscard]] constexpr bool is_packed(View view) {
  return view == View::side_by_side || view == View::cross_eyed || view == View::over_under ||
         view == View::left_right_left;
}

/// Whether the view is made of two eyes, or more.
[[nodiscard]] constexpr bool is_stereo(View view) {
  return is_packed(view) || view == View::anaglyph || view == View::eyes || view == View::wiggle ||
         view == View::interlaced;
}

/// Whether the view, of a file that has such frames, shows any.
[[nodiscard]] bool shows(View view, Bearing frames);

[[nodiscard]] std::string_view frame_set_name(FrameSet frames);
[[nodiscard]] std::string_view view_name(View view);
[[nodiscard]] std::string_view glasses_name(Glasses glasses);
[[nodiscard]] std::string_view layout_name(Layout layout);
[[nodiscard]] std::string_view transfer_name(Transfer transfer);

} // namespace polyframe
