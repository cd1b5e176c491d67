#include "polyframe/options.h"

#include <algorithm>
#include <utility>

#include "api/option_text.h"
#include "io/budget.h"
#include "io/text.h"

namespace polyframe {
namespace {

template <class Value>
struct Named {
  std::string_view word;
  Value value;
};

constexpr auto frame_sets = std::to_array<Named<FrameSet>>({{"all", FrameSet::all},
                                                            {"pictures", FrameSet::pictures},
                                                            {"main", FrameSet::main},
                                                            {"gain-map", FrameSet::gain_map},
                                                            {"depth", FrameSet::depth},
                                                            {"matte", FrameSet::matte},
                                                            {"thermal", FrameSet::thermal}});
constexpr auto view_names = std::to_array<Named<View>>({
    {"frames", View::frames},
    {"side-by-side", View::side_by_side},
    {"cross-eyed", View::cross_eyed},
    {"over-under", View::over_under},
    {"anaglyph", View::anaglyph},
    {"mosaic", View::mosaic},
    {"stored", View::stored},
    {"sensor", View::sensor},
    {"eyes", View::eyes},
    {"wiggle", View::wiggle},
    {"interlaced", View::interlaced},
    {"hdr", View::hdr},
    {"left-right-left", View::left_right_left},
});
constexpr auto anaglyphs = std::to_array<Named<Anaglyph>>({{"dubois", Anaglyph::dubois},
                                                           {"color", Anaglyph::color},
                                                           {"half-color", Anaglyph::half_color},
                                                           {"gray", Anaglyph::gray}});
constexpr auto glasses_names = std::to_array<Named<Glasses>>(
    {{"red-cyan", Glasses::red_cyan}, {"green-magenta", Glasses::green_magenta}, {"amber-blue", Glasses::amber_blue}});
constexpr auto parallaxes = std::to_array<Named<Parallax::Mode>>(
    {{"stored", Parallax::Mode::stored}, {"auto", Parallax::Mode::automatic}, {"near", Parallax::Mode::nearest}});
constexpr auto eye_names = std::to_array<Named<Eye>>({{"left", Eye::left}, {"right", Eye::right}});
constexpr auto crops = std::to_array<Named<Crop>>({{"auto", Crop::automatic}, {"yes", Crop::yes}, {"no", Crop::no}});
constexpr auto preview_sets =
    std::to_array<Named<PreviewSet>>({{"listed", PreviewSet::listed}, {"all", PreviewSet::all}});
constexpr auto layouts = std::to_array<Named<Layout>>({{"stored", Layout::stored},
                                                       {"parallel", Layout::parallel},
                                                       {"cross", Layout::cross},
                                                       {"over-under", Layout::over_under}});
constexpr auto looks = std::to_array<Named<Look>>(
    {{"bright", Look::bright}, {"camera", Look::camera}, {"neutral", Look::neutral}, {"linear", Look::linear}});
constexpr auto white_balances = std::to_array<Named<WhiteBalance::Mode>>({{"camera", WhiteBalance::Mode::camera},
                                                                          {"auto", WhiteBalance::Mode::automatic},
                                                                          {"daylight", WhiteBalance::Mode::daylight}});
constexpr auto demosaics = std::to_array<Named<Demosaic>>({{"ahd", Demosaic::ahd},
                                                           {"linear", Demosaic::linear},
                                                           {"vng", Demosaic::vng},
                                                           {"ppg", Demosaic::ppg},
                                                           {"dcb", Demosaic::dcb},
                                                           {"dht", Demosaic::dht},
                                                           {"aahd", Demosaic::aahd}});
constexpr auto bit_depths = std::to_array<Named<int>>({{"16", 16}, {"8", 8}});
constexpr auto transfers =
    std::to_array<Named<Transfer>>({{"linear", Transfer::linear}, {"pq", Transfer::pq}, {"hlg", Transfer::hlg}});
constexpr auto mp_types = std::to_array<Named<MpType>>({{"disparity", MpType::disparity},
                                                        {"multi-angle", MpType::multi_angle},
                                                        {"panorama", MpType::panorama},
                                                        {"undefined", MpType::undefined},
                                                        {"baseline", MpType::baseline}});
constexpr auto arrangements =
    std::to_array<Named<Arrangement>>({{"parallel", Arrangement::parallel}, {"cross", Arrangement::cross}});
constexpr auto edit_rules =
    std::to_array<Named<Edits>>({{"follow", Edits::follow}, {"as-given", Edits::as_given}, {"strict", Edits::strict}});
constexpr auto map_sets = std::to_array<Named<Maps>>(
    {{"given", Maps::given}, {"all", Maps::all}, {"gain", Maps::gain}, {"none", Maps::none}, {"make", Maps::make}});
constexpr auto samplings = std::to_array<Named<Sampling>>({{"4:2:2", Sampling::s422},
                                                           {"4:2:0", Sampling::s420},
                                                           {"4:4:4", Sampling::s444},
                                                           {"4:4:0", Sampling::s440},
                                                           {"4:1:1", Sampling::s411}});

template <const auto& names>
constexpr auto words_of = [] {
  std::array<std::string_view, names.size()> words;
  std::ranges::transform(names, words.begin(), [](const auto& named) { return named.word; });
  return words;
}();

template <class Value, std::size_t count>
std::string_view word_for(const std::array<Named<Value>, count>& names, Value value) {
  return names.at(std::ranges::find(names, value, &Named<Value>::value) - names.begin()).word;
}

template <const auto& names>
auto parse_named(const OptionInfo& option, std::string_view value) {
  const std::string_view word = parse_word(option, value);
  return std::ranges::find_if(names, [&](const auto& named) { return named.word == word; })->value;
}

template <class Whole>
Whole parse_whole(const OptionInfo& option, std::string_view value) {
  return static_cast<Whole>(parse_number(option, value));
}

/// Numbers with commas between, each as `parse` reads it and from `least` to `most`.
template <class Parse>
std::vector<double> parse_list(const OptionInfo& option, std::string_view value, Parse parse, double least,
                               double most) {
  const std::string text = plain_spelling(value);
  std::vector<double> numbers;
  for (std::size_t at = 0; at <= text.size();) {
    const std::string_view part = std::string_view(text).substr(at, text.find(',', at) - at);
    const auto number = parse(part);
    if (!number || static_cast<double>(*number) < least || static_cast<double>(*number) > most)
      refuse_value(option, value);
    numbers.push_back(static_cast<double>(*number));
    at += part.size() + 1;
  }
  return numbers;
}

Pair parse_pair(const OptionInfo& option, std::string_view value) {
  const auto whole = [](std::string_view part) { return parse_integer(part); };
  const std::vector<double> pictures = parse_list(option, value, whole, 0, INT32_MAX);
  if (pictures.size() != 2 || pictures[0] == pictures[1])
    refuse_value(option, value);
  return {static_cast<std::size_t>(pictures[0]), static_cast<std::size_t>(pictures[1])};
}

Parallax parse_parallax(const OptionInfo& option, std::string_view value) {
  const auto pixels = parse_integer(plain_spelling(value));
  if (!pixels)
    return {parse_named<parallaxes>(option, value), 0, true};
  if (*pixels < -INT32_MAX || *pixels > INT32_MAX)
    refuse_value(option, value);
  return {Parallax::Mode::pixels, static_cast<int>(*pixels), true};
}

Size parse_screen(const OptionInfo& option, std::string_view value) {
  const std::string text = plain_spelling(value);
  const std::size_t cross = std::min(text.find('x'), text.size());
  const auto side = [&](std::string_view digits) {
    const std::int64_t pixels = parse_integer(digits).value_or(0);
    if (pixels < 2 || pixels > 32768)
      refuse_value(option, value);
    return static_cast<int>(pixels);
  };
  return {side(text.substr(0, cross)), side(text.substr(std::min(cross + 1, text.size())))};
}

constexpr OptionInfo nudge_option(std::string_view name, std::string_view description, std::string_view values,
                                  int most) {
  return {.name = name,
          .description = description,
          .other_values = values,
          .default_value = "0",
          .type = OptionType::real,
          .least = -1.0 * most,
          .most = 1.0 * most,
          .bearing = Bearing::stereo_view};
}

WhiteBalance parse_white_balance(const OptionInfo& option, std::string_view value) {
  const auto commas = std::ranges::count(value, ',');
  if (commas != 2 && commas != 3)
    return {parse_named<white_balances>(option, value)};
  const auto real = [](std::string_view part) { return parse_decimal(part.substr(part.starts_with('+') ? 1 : 0)); };
  const std::vector<double> gains = parse_list(option, value, real, 0.001, 100'000);
  return {WhiteBalance::Mode::multipliers, {gains[0], gains[1], gains[2], gains[commas == 2 ? 1 : 3]}};
}

template <class Options>
struct OptionRow {
  OptionInfo info;
  void (*set)(Options&, const OptionInfo&, std::string_view);
};

/// Makes the row that sets the member that `first` and `rest` lead to.
template <auto first, auto... rest>
struct Sets;

template <class Options, class Value, Value Options::*first, auto... rest>
struct Sets<first, rest...> {
  template <auto parse>
  static constexpr OptionRow<Options> parsed(const OptionInfo& info) {
    return {info, [](Options& options, const OptionInfo& option, std::string_view value) {
              ((options.*first).*....*rest) = parse(option, value);
            }};
  }

  template <const auto& names>
  static constexpr OptionRow<Options> choice(std::string_view name, std::string_view description,
                                             std::string_view default_value, Bearing bearing = Bearing::none) {
    return parsed<parse_named<names>>(
        {name, description, words_of<names>, "", default_value, OptionType::choice, 0, 0, bearing});
  }

  static constexpr OptionRow<Options> yes_no(std::string_view name, std::string_view description,
                                             Bearing bearing = Bearing::none) {
    OptionInfo info = yes_no_option(name, description);
    info.bearing = bearing;
    return parsed<parse_yes_no>(info);
  }
};

template <std::size_t index>
constexpr OptionRow<OpenOptions> limit_row() {
  constexpr LimitInfo limit = limit_table[index];
  return Sets<&OpenOptions::limits, limit.member>::template parsed<parse_whole<std::uint32_t>>(
      {limit.option,
       limit.description,
       {},
       "a whole number from 1",
       limit.default_value,
       OptionType::whole_number,
       1,
       UINT32_MAX});
}

/// A switch for hosts whose arguments have types, as it was released, with a third value as text.
constexpr OptionRow<OpenOptions> check_row() {
  OptionInfo info = yes_no_option("check", "List each departure from the specification in the metadata");
  info.other_values = "data, which also decodes everything and lists the damage";
  return {info, [](OpenOptions& options, const OptionInfo& option, std::string_view value) {
            options.check_data = plain_spelling(value) == "data";
            options.check = options.check_data || parse_yes_no(option, value);
          }};
}

template <std::size_t... limits>
constexpr auto rows_for_reading(std::index_sequence<limits...> /*all*/) {
  using Open = OpenOptions;
  return std::array{
      Sets<&Open::frames>::choice<frame_sets>(
          "frames", "Which frames to show: all, the pictures, the representative picture (main), or those of one role",
          "all"),
      Sets<&Open::view>::choice<view_names>("view", "Separate frames, or one picture made of them", "frames",
                                            Bearing::any_view),
      Sets<&Open::anaglyph>::choice<anaglyphs>("anaglyph", "How an anaglyph mixes colours", "dubois",
                                               Bearing::anaglyph),
      Sets<&Open::glasses>::choice<glasses_names>("glasses", "The glasses for an anaglyph, left eye first", "red-cyan",
                                                  Bearing::anaglyph),
      Sets<&Open::pair>::parsed<parse_pair>({.name = "pair",
                                             .description = "The left and right pictures of a stereo view",
                                             .other_values = "two picture numbers from 0, such as 0,1",
                                             .bearing = Bearing::stereo_view}),
      Sets<&Open::parallax>::parsed<parse_parallax>({.name = "parallax",
                                                     .description = "What lies on the screen plane",
                                                     .words = words_of<parallaxes>,
                                                     .other_values = "a whole number of pixels",
                                                     .default_value = "stored",
                                                     .bearing = Bearing::stereo_view}),
      Sets<&Open::crop>::choice<crops>(
          "crop", "Apply the SSI crop area (auto: to composed views only), or the stated size of a raw picture", "auto",
          Bearing::cropped_area),
      Sets<&Open::companions>::yes_no("companions", "Add the THM file beside a CIFF or CRW file as a thumbnail"),
      check_row(),
      Sets<&Open::align>::yes_no("align", "Remove vertical shift, roll, zoom and keystone between the eyes",
                                 Bearing::stereo_view),
      Sets<&Open::match_colors>::yes_no("match-colors", "Give both eyes the same exposure and colour balance",
                                        Bearing::stereo_view),
      Sets<&Open::half>::yes_no("half", "Squeeze both eyes into the size of one, for 3D televisions",
                                Bearing::packed_view),
      Sets<&Open::layout>::choice<layouts>("layout", "Where the eyes lie in an SSI, a JPS or any JPEG opened as SSI",
                                           "stored", Bearing::ssi_eyes),
      Sets<&Open::raw, &RawOptions::look>::choice<looks>("look", "The tones and colours of a raw picture", "bright",
                                                         Bearing::raw_picture),
      Sets<&Open::raw, &RawOptions::exposure>::parsed<parse_number>(
          {.name = "exposure",
           .description = "Make a raw picture brighter or darker, before the look's curve",
           .other_values = "stops from -8 to 8",
           .default_value = "0",
           .type = OptionType::real,
           .least = -8,
           .most = 8,
           .bearing = Bearing::raw_picture}),
      Sets<&Open::raw, &RawOptions::white_balance>::parsed<parse_white_balance>(
          {.name = "white-balance",
           .description = "The white balance of a raw picture",
           .words = words_of<white_balances>,
           .other_values = "multipliers, such as 2,1,1.5",
           .default_value = "camera",
           .bearing = Bearing::raw_picture}),
      Sets<&Open::raw, &RawOptions::demosaic>::choice<demosaics>(
          "demosaic", "How a raw picture's colours are interpolated", "ahd", Bearing::raw_picture),
      Sets<&Open::raw, &RawOptions::bits>::choice<bit_depths>("bits", "Bits a sample of a raw picture", "16",
                                                              Bearing::raw_picture),
      Sets<&Open::headroom>::parsed<parse_number>(
          {.name = "headroom",
           .description = "How far above SDR white an HDR picture reaches; by default as far as the file does",
           .other_values = "stops from 0 to 32",
           .type = OptionType::real,
           .least = 0,
           .most = 32,
           .bearing = Bearing::hdr_view}),
      Sets<&Open::transfer>::choice<transfers>(
          "transfer", "An HDR picture's numbers: floats with SDR white at 1, or 16 bits of BT.2100", "linear",
          Bearing::hdr_view),
      limit_row<limits>()...,
      // GIMP 3's scripts give these by position, so new rows come last.
      Sets<&Open::previews>::choice<preview_sets>(
          "previews", "Which previews to show: those that the file lists, or also those inside its metadata", "listed"),
  };
}

constexpr std::array mounting_rows{
    Sets<&OpenOptions::screen>::parsed<parse_screen>(
        {.name = "screen",
         .description = "Fit each eye into this size, and pad it with black",
         .other_values = "a size such as 1920x1080",
         .bearing = Bearing::stereo_view}),
    Sets<&OpenOptions::gap>::parsed<parse_whole<int>>({.name = "gap",
                                                       .description = "Black pixels between the joined eyes",
                                                       .other_values = "0 to 10000",
                                                       .default_value = "0",
                                                       .type = OptionType::whole_number,
                                                       .least = 0,
                                                       .most = 10000,
                                                       .bearing = Bearing::packed_view}),
    Sets<&OpenOptions::reference>::choice<eye_names>("reference", "The eye whose colours match-colors keeps", "left",
                                                     Bearing::stereo_view),
    Sets<&OpenOptions::nudge, &Nudge::height>::parsed<parse_number>(
        nudge_option("align-height", "Move the right view down", "pixels from -1000 to 1000", 1000)),
    Sets<&OpenOptions::nudge, &Nudge::roll>::parsed<parse_number>(
        nudge_option("align-roll", "Turn the right view clockwise", "degrees from -10 to 10", 10)),
    Sets<&OpenOptions::nudge, &Nudge::size>::parsed<parse_number>(
        nudge_option("align-size", "Enlarge the right view", "percent from -10 to 10", 10)),
};

constexpr auto open_rows = [] {
  constexpr auto first = rows_for_reading(std::make_index_sequence<limit_table.size()>());
  std::array<OptionRow<OpenOptions>, first.size() + mounting_rows.size()> all{};
  std::ranges::copy(mounting_rows, std::ranges::copy(first, all.begin()).out);
  return all;
}();

constexpr std::array write_rows{
    Sets<&WriteOptions::type>::choice<mp_types>("type", "The kind of MP file; by default as read, else by the frames",
                                                ""),
    Sets<&WriteOptions::arrangement>::choice<arrangements>(
        "arrangement", "SSI: left view first (parallel) or right view first (cross)", ""),
    Sets<&WriteOptions::quality>::parsed<parse_whole<int>>(
        {.name = "quality",
         .description = "The quality of compression; setting it recompresses every frame",
         .other_values = "a whole number from 1 to 100",
         .type = OptionType::whole_number,
         .least = 1,
         .most = 100}),
    Sets<&WriteOptions::sampling>::choice<samplings>("sampling",
                                                     "JPEG chroma sampling; setting it recompresses every frame", ""),
    Sets<&WriteOptions::edits>::choice<edit_rules>(
        "edits", "Make maps, eye order and parallax follow an edit (strict: or fail), or write the frames as they are",
        "follow"),
    Sets<&WriteOptions::align>::yes_no("align", "Remove vertical shift, roll, zoom and keystone between two pictures",
                                       Bearing::stereo_view),
    Sets<&WriteOptions::match_colors>::yes_no("match-colors", "Give two pictures the same exposure and colour balance",
                                              Bearing::stereo_view),
    Sets<&WriteOptions::maps>::choice<map_sets>(
        "maps",
        "Which maps to write: those given, also the source's, its gain map alone, none, or a gain map made from HDR",
        "given", Bearing::hdr_view),
    Sets<&WriteOptions::transfer>::choice<transfers>(
        "transfer", "For maps=make: what the HDR picture's numbers are; by default as its profile says", "",
        Bearing::hdr_view),
    Sets<&WriteOptions::field_of_view>::parsed<parse_number>(
        {.name = "field-of-view",
         .description = "The horizontal field of view of a spatial photo; by default from its metadata",
         .other_values = "degrees from 1 to 170",
         .type = OptionType::real,
         .least = 1,
         .most = 170,
         .bearing = Bearing::stereo_view}),
    Sets<&WriteOptions::reference>::choice<eye_names>("reference", "The eye whose colours match-colors keeps", "left",
                                                      Bearing::stereo_view),
};

template <const auto& rows>
constexpr auto table_of = [] {
  std::array<OptionInfo, rows.size()> table;
  std::ranges::transform(rows, table.begin(), [](const auto& row) { return row.info; });
  return table;
}();

template <const auto& rows, class Options>
void set_by_row(Options& options, std::string_view name, std::string_view value) {
  const OptionInfo& option = find_option(table_of<rows>, name);
  rows.at(&option - table_of<rows>.data()).set(options, option, value);
}

} // namespace

std::span<const OptionInfo> open_option_table() {
  return table_of<open_rows>;
}

std::span<const OptionInfo> write_option_table() {
  return table_of<write_rows>;
}

void set_option(OpenOptions& options, std::string_view name, std::string_view value) {
  set_by_row<open_rows>(options, name, value);
}

void set_option(WriteOptions& options, std::string_view name, std::string_view value) {
  set_by_row<write_rows>(options, name, value);
}

bool shows(View view, Bearing frames) {
  switch (frames) {
  case Bearing::none:
    return false;
  case Bearing::any_view:
    return view != View::frames;
  case Bearing::stereo_view:
    return is_stereo(view);
  case Bearing::anaglyph:
    return view == View::anaglyph;
  case Bearing::packed_view:
    return is_packed(view);
  case Bearing::hdr_view:
    return view == View::hdr;
  case Bearing::raw_picture:
    return view == View::frames;
  case Bearing::ssi_eyes:
  case Bearing::cropped_area:
    return view == View::frames || is_stereo(view);
  }
  return false;
}

std::string_view frame_set_name(FrameSet frames) {
  return word_for(frame_sets, frames);
}

std::string_view glasses_name(Glasses glasses) {
  return word_for(glasses_names, glasses);
}

std::string_view layout_name(Layout layout) {
  return word_for(layouts, layout);
}

std::string_view transfer_name(Transfer transfer) {
  return word_for(transfers, transfer);
}

std::string_view view_name(View view) {
  return word_for(view_names, view);
}

} // namespace polyframe
