#include "polyframe/options.h"

#include "api/option_names.h"
#include "io/budget.h"
#include "io/text.h"
#include "polyframe/error.h"
#include "polyframe/frame.h"

namespace polyframe {
namespace {

template <class... Texts>
constexpr std::array<std::string_view, sizeof...(Texts)> words(Texts... texts) {
  return {texts...};
}

constexpr auto frame_sets = words("all", "pictures", "main");
constexpr auto view_names = words("frames", "side-by-side", "cross-eyed", "over-under", "anaglyph", "mosaic", "stored",
                                  "sensor", "eyes", "wiggle", "interlaced", "hdr");
constexpr auto anaglyphs = words("dubois", "color", "half-color", "gray");
constexpr auto glasses_names = words("red-cyan", "green-magenta", "amber-blue");
constexpr auto parallaxes = words("stored", "auto");
constexpr auto crops = words("auto", "yes", "no");
constexpr auto no_yes = words("no", "yes");
constexpr auto layouts = words("stored", "parallel", "cross", "over-under");
constexpr auto looks = words("bright", "camera", "neutral", "linear");
constexpr auto white_balances = words("camera", "auto", "daylight");
constexpr auto demosaics = words("ahd", "linear", "vng", "ppg", "dcb", "dht", "aahd");
constexpr auto bit_depths = words("16", "8");
constexpr auto transfers = words("linear", "pq", "hlg");
constexpr auto mp_types = words("disparity", "multi-angle", "panorama", "undefined", "baseline");
constexpr auto arrangements = words("parallel", "cross");
constexpr auto edit_rules = words("follow", "as-given", "strict");
constexpr auto samplings = words("4:2:2", "4:2:0", "4:4:4", "4:4:0", "4:1:1");
constexpr auto sampling_factors = words("2x1", "2x2", "1x1", "1x2", "4x1");

constexpr auto open_table = [] {
  std::array<OptionInfo, 20 + limit_table.size()> table{{
      {"frames", "Which frames to show", frame_sets, "", "all"},
      {"view", "Separate frames, or one picture made of them", view_names, "", "frames"},
      {"anaglyph", "How an anaglyph mixes colours", anaglyphs, "", "dubois"},
      {"glasses", "The glasses for an anaglyph, left eye first", glasses_names, "", "red-cyan"},
      {"pair", "The left and right pictures of a stereo view", {}, "two picture numbers from 0, such as 0,1", ""},
      {"parallax", "What lies on the screen plane", parallaxes, "a whole number of pixels", "stored"},
      {"crop", "Apply the SSI crop area (auto: to composed views only), or the stated size of a raw picture", crops, "",
       "auto"},
      {"companions", "Add the THM file beside a CIFF or CRW file", no_yes, "", "no"},
      {"check", "List each departure from the specification in the metadata", no_yes, "", "no"},
      {"align", "Remove vertical shift, roll, zoom and keystone between the eyes", no_yes, "", "no"},
      {"match-colors", "Give both eyes the same exposure and colour balance", no_yes, "", "no"},
      {"half", "Squeeze both eyes into the size of one, for televisions", no_yes, "", "no"},
      {"layout", "Where the eyes lie in an SSI, a JPS or any JPEG opened as SSI", layouts, "", "stored"},
      {"look", "The tones and colours of a raw picture", looks, "", "bright"},
      {"exposure", "Makes a raw picture brighter or darker", {}, "stops from -8 to 8", "0"},
      {"white-balance", "The white balance of a raw picture", white_balances, "multipliers, such as 2,1,1.5", "camera"},
      {"demosaic", "How a raw picture's colours are interpolated", demosaics, "", "ahd"},
      {"bits", "Bits a sample of a raw picture", bit_depths, "", "16"},
      {"headroom",
       "How far above SDR white an HDR picture reaches; by default as far as the file does",
       {},
       "stops from 0 to 32",
       ""},
      {"transfer", "An HDR picture's numbers: floats with SDR white at 1, or 16 bits of BT.2100", transfers, "",
       "linear"},
  }};
  std::ranges::transform(limit_table, table.end() - limit_table.size(), [](const LimitInfo& limit) {
    return OptionInfo{limit.option, limit.description, {}, "a whole number from 1", limit.default_value};
  });
  return table;
}();

constexpr std::array<OptionInfo, 5> write_table{{
    {"type", "The kind of MP file; by default as read, else by the frames", mp_types, "", ""},
    {"arrangement", "SSI: left view first (parallel) or right view first (cross)", arrangements, "", ""},
    {"quality", "JPEG quality; setting it recompresses every frame", {}, "a whole number from 1 to 100", ""},
    {"sampling", "JPEG chroma sampling; setting it recompresses every frame", samplings, "", ""},
    {"edits", "Make maps, eye order and parallax follow an edit, or write the frames as they are", edit_rules, "",
     "follow"},
}};

/// An option and the text given for it.
class Setting {
public:
  Setting(std::span<const OptionInfo> table, std::string_view name, std::string_view value)
      : given_(value), text_(plain_spelling(value)) {
    const auto found = std::ranges::find(table, plain_spelling(name), &OptionInfo::name);
    if (found == table.end())
      throw Error(ErrorKind::option, concat("there is no option '", clean_text(name), "'; use ", option_names(table)));
    info_ = &*found;
  }

  [[nodiscard]] bool is(std::string_view name) const { return info_->name == name; }
  [[nodiscard]] const std::string& text() const { return text_; }

  [[noreturn]] void refuse() const {
    std::vector<std::string> choices(info_->words.begin(), info_->words.end());
    if (!info_->other_values.empty())
      choices.emplace_back(info_->other_values);
    throw Error(ErrorKind::option,
                concat("'", clean_text(given_), "' is not a value of ", info_->name, "; use ", join(choices, ", ")));
  }

  template <class Choice>
  void choose(Choice& choice) const {
    std::string_view word = text_;
    if (word == "true" || word == "on" || word == "1")
      word = "yes";
    else if (word == "false" || word == "off" || word == "0")
      word = "no";
    else if (const auto* factors = std::ranges::find(sampling_factors, word); factors != sampling_factors.end())
      word = samplings.at(factors - sampling_factors.begin());
    const auto found = std::ranges::find(info_->words, word);
    if (found == info_->words.end())
      refuse();
    choice = static_cast<Choice>(found - info_->words.begin());
  }

  template <class Choice>
  void choose(std::optional<Choice>& choice) const {
    Choice chosen{};
    choose(chosen);
    choice = chosen;
  }

  [[nodiscard]] int number(std::string_view digits, int least, int most) const {
    const auto value = parse_integer(digits);
    if (!value || *value < least || *value > most)
      refuse();
    return static_cast<int>(*value);
  }

  [[nodiscard]] double real(std::string_view digits, double least, double most) const {
    const auto value = parse_decimal(digits.substr(digits.starts_with('+') ? 1 : 0));
    if (!value || *value < least || *value > most)
      refuse();
    return *value;
  }

private:
  const OptionInfo* info_ = nullptr;
  std::string_view given_;
  std::string text_;
};

Pair parse_pair(const Setting& setting) {
  const std::string_view text = setting.text();
  const std::size_t comma = text.find(',');
  if (comma == std::string_view::npos)
    setting.refuse();
  const Pair pair{static_cast<std::size_t>(setting.number(text.substr(0, comma), 0, INT32_MAX)),
                  static_cast<std::size_t>(setting.number(text.substr(comma + 1), 0, INT32_MAX))};
  if (pair.left == pair.right)
    setting.refuse();
  return pair;
}

Parallax parse_parallax(const Setting& setting) {
  if (parse_integer(setting.text()))
    return {Parallax::Mode::pixels, setting.number(setting.text(), -INT32_MAX, INT32_MAX), true};
  Parallax parallax{.given = true};
  setting.choose(parallax.mode);
  return parallax;
}

WhiteBalance parse_white_balance(const Setting& setting) {
  WhiteBalance balance{WhiteBalance::Mode::multipliers};
  const std::string_view text = setting.text();
  const auto commas = std::ranges::count(text, ',');
  if (commas != 2 && commas != 3) {
    setting.choose(balance.mode);
    return balance;
  }
  for (std::size_t i = 0, at = 0; at <= text.size(); ++i) {
    const std::string_view part = text.substr(at, text.find(',', at) - at);
    balance.multipliers.at(i) = setting.real(part, 0.001, 100'000);
    at += part.size() + 1;
  }
  if (commas == 2)
    balance.multipliers[3] = balance.multipliers[1];
  return balance;
}

void set_raw_option(RawOptions& options, const Setting& setting) {
  if (setting.is("look")) {
    setting.choose(options.look);
  } else if (setting.is("exposure")) {
    options.exposure = setting.real(setting.text(), -8, 8);
  } else if (setting.is("white-balance")) {
    options.white_balance = parse_white_balance(setting);
  } else if (setting.is("demosaic")) {
    setting.choose(options.demosaic);
  } else if (setting.is("bits")) {
    bool eight = false;
    setting.choose(eight);
    options.bits = eight ? 8 : 16;
  }
}

} // namespace

std::string plain_spelling(std::string_view text) {
  std::string plain = lower_case(text);
  std::ranges::replace(plain, '_', '-');
  std::erase(plain, ' ');
  return plain;
}

std::string option_names(std::span<const OptionInfo> table) {
  std::vector<std::string> names(table.size());
  std::ranges::transform(table, names.begin(), &OptionInfo::name);
  return join(names, ", ");
}

std::span<const OptionInfo> open_option_table() {
  return open_table;
}

std::span<const OptionInfo> write_option_table() {
  return write_table;
}

void set_option(OpenOptions& options, std::string_view name, std::string_view value) {
  const Setting setting(open_table, name, value);
  if (setting.is("frames"))
    setting.choose(options.frames);
  else if (setting.is("view"))
    setting.choose(options.view);
  else if (setting.is("anaglyph"))
    setting.choose(options.anaglyph);
  else if (setting.is("glasses"))
    setting.choose(options.glasses);
  else if (setting.is("pair"))
    options.pair = parse_pair(setting);
  else if (setting.is("parallax"))
    options.parallax = parse_parallax(setting);
  else if (setting.is("crop"))
    setting.choose(options.crop);
  else if (setting.is("companions"))
    setting.choose(options.companions);
  else if (setting.is("check"))
    setting.choose(options.check);
  else if (setting.is("align"))
    setting.choose(options.align);
  else if (setting.is("match-colors"))
    setting.choose(options.match_colors);
  else if (setting.is("half"))
    setting.choose(options.half);
  else if (setting.is("layout"))
    setting.choose(options.layout);
  else if (setting.is("headroom"))
    options.headroom = setting.real(setting.text(), 0, 32);
  else if (setting.is("transfer"))
    setting.choose(options.transfer);
  set_raw_option(options.raw, setting);
  for (const LimitInfo& limit : limit_table)
    if (setting.is(limit.option))
      options.limits.*limit.member = parse_limit(limit.option, value);
}

void set_option(WriteOptions& options, std::string_view name, std::string_view value) {
  const Setting setting(write_table, name, value);
  if (setting.is("type"))
    setting.choose(options.type);
  else if (setting.is("arrangement"))
    setting.choose(options.arrangement);
  else if (setting.is("edits"))
    setting.choose(options.edits);
  else if (setting.is("quality"))
    options.quality = setting.number(setting.text(), 1, 100);
  else
    setting.choose(options.sampling);
}

std::string_view transfer_name(Transfer transfer) {
  return transfers.at(static_cast<std::size_t>(transfer));
}

std::string_view view_name(View view) {
  return view_names.at(static_cast<std::size_t>(view));
}

} // namespace polyframe
