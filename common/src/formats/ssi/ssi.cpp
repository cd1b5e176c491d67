#include "formats/ssi/ssi.h"

#include "containers/jpeg_scan.h"
#include "formats/ssi/stim_tags.h"
#include "io/text.h"

namespace polyframe {
namespace {

Document split(Image whole, bool left_first, bool stacked) {
  const auto [width, height] = whole.frame.size;
  if ((stacked ? height : width) < 2)
    throw Error(ErrorKind::damaged, concat("an image of ", whole.frame.size, " cannot hold two views"));
  // A leftover column goes to the first area.
  const Rect first{0, 0, stacked ? width : (width + 1) / 2, stacked ? (height + 1) / 2 : height};
  const Rect second = stacked ? Rect{0, first.height, width, height / 2} : Rect{first.width, 0, width / 2, height};
  Document document{.scene = Document::Scene::views};
  for (const Eye eye : {Eye::left, Eye::right}) {
    const Rect area = (eye == Eye::left) == left_first ? first : second;
    Image& view = document.images.emplace_back(whole.derive(crop_raster(whole.raster, area)));
    view.corner = {area.x, area.y};
    view.frame.label = eye == Eye::left ? "Left" : "Right";
    view.frame.view = {eye == Eye::left ? 1U : 2U};
  }
  whole.frame.label = "Stored";
  document.stored = std::move(whole);
  return document;
}

/// It follows the descriptor, and each has its length before it.
std::string jps_comment(const Reading& reading) {
  const Segment* segment = reading.probe().segment(SegmentKind::jps);
  const Bytes body = segment != nullptr ? read_some(*reading.source(), segment->body) : Bytes();
  const auto comment = unless_damaged([&] {
    const ByteView rest = ByteView(body).from(2 + ByteView(body).u16(0));
    return clean_text(rest.from(2).text().substr(0, rest.u16(0)));
  });
  return comment.value_or("");
}

Document describe_jps(Reading& reading, Image whole) {
  Bytes descriptor{0, 4, 0, 0, jps::side_by_side, 1};
  if (const Segment* segment = reading.probe().segment(SegmentKind::jps)) {
    if (segment->body.size >= descriptor.size())
      descriptor = read_all(*reading.source(), {segment->body.offset, descriptor.size()}, "the JPS descriptor");
    else if (reading.options().layout == Layout::stored)
      reading.warn("the JPS descriptor is cut off, so the right view is taken to come first");
  }
  constexpr std::array<Word, 4> layouts{{{jps::interleaved, "interleaved"},
                                         {jps::side_by_side, "side-by-side"},
                                         {jps::over_under, "over-under"},
                                         {jps::anaglyph, "anaglyph"}}};
  const Layout asked = reading.options().layout;
  const bool as_stored = asked == Layout::stored;
  const std::uint8_t flags = descriptor[3];
  const std::uint8_t layout = as_stored                     ? descriptor[4]
                              : asked == Layout::over_under ? jps::over_under
                                                            : jps::side_by_side;
  const bool stereo = !as_stored || descriptor[5] == 1;
  const bool left_first = as_stored ? (flags & jps::left_first) != 0 : asked != Layout::cross;
  whole.add(Format::ssi, "JPSLayout", stereo ? word_for(layouts, layout) : "mono");
  if (!stereo || (layout != jps::side_by_side && layout != jps::over_under)) {
    if (stereo && layout != jps::anaglyph)
      reading.warn(concat("the JPS layout ", word_for(layouts, layout), " is not supported, so it opens as stored"),
                   Reading::Cause::unsupported);
    return {{std::move(whole)}};
  }
  whole.add(Format::ssi, "JPSSeparation", concat(descriptor[2]));
  whole.add(Format::ssi, "JPSFlags", concat(flags));
  if (std::string comment = jps_comment(reading); !comment.empty())
    whole.add(Format::ssi, "JPSComment", std::move(comment));
  whole.add(Format::ssi, "ImageArrangement", left_first ? "parallel" : "cross");
  const Size squeeze{(flags & jps::half_width) != 0 ? 2 : 1, (flags & jps::half_height) != 0 ? 2 : 1};
  if (squeeze != Size{1, 1}) {
    Resolution& resolution = whole.frame.resolution.emplace(whole.frame.resolution.value_or(Resolution{2, 2}));
    resolution.x /= squeeze.width;
    resolution.y /= squeeze.height;
  }
  Document document = split(std::move(whole), left_first, layout == jps::over_under);
  document.squeeze = squeeze;
  return document;
}

/// For a JPEG image that says nothing about its views, or whose tags cannot say what the user does.
Document describe_laid_out(Image whole, Layout layout) {
  whole.add(Format::ssi, "ImageArrangement", layout == Layout::cross ? "cross" : "parallel");
  return split(std::move(whole), layout != Layout::cross, layout == Layout::over_under);
}

void check_stim(Reading& reading, const Ifd& ifd, const JpegHeader& header) {
  reading.check_tags(ifd, stim::tags(), "DC-006 7.1.1", "the Stim IFD");
  if (header.process != marker::sof0)
    reading.depart("DC-006 5", "the image is not baseline JPEG");
  if (!find_jpeg_end(*reading.source(), header).complete)
    reading.depart("DC-006 5", "the JPEG image is cut off");
  if (ifd.offset() != 8)
    reading.depart("DC-006 5", "the Stim IFD does not directly follow its header");
  if (ifd.next() != 0)
    reading.depart("DC-006 7.1.1", "the offset of the next IFD is not 0");
  for (const std::uint16_t id : {stim::version, stim::arrangement, stim::rotation, stim::scaling, stim::representative})
    if (!ifd.has(id))
      reading.depart("DC-006 7.1.2", concat(tag_info(stim::tags(), id).name, " is missing"));
  for (const TagInfo& tag : stim::tags()) {
    const auto value = ifd.value(tag.id);
    if (!value)
      continue;
    const std::string text = show(tag, *value);
    if (tag.shown == TagInfo::Shown::custom) {
      if (!stim::read_offsets(*value) || value->bytes.size() != (value->view().u16(0) == 0 ? 7U : 12U))
        reading.depart(tag.clause, concat(tag.name, " does not follow table 2"));
    } else if ((tag.shown == TagInfo::Shown::code && !parse(tag, text)) ||
               (tag.id == stim::version && text != "0.1.0.0") || (tag.id == stim::scaling && text != "1")) {
      reading.depart(tag.clause, concat(tag.name, " is ", text));
    }
  }
}

void add_crop(Reading& reading, const Ifd& ifd, Document& document) {
  const OpenOptions& options = reading.options();
  const bool composed = options.view != View::frames && options.view != View::stored;
  const bool used = options.crop == Crop::yes || (options.crop == Crop::automatic && composed);
  const auto offsets = [&](std::uint16_t id) {
    const auto value = ifd.value(id);
    const auto read = value ? stim::read_offsets(*value) : std::nullopt;
    if (used && ifd.has(id) && !read)
      reading.warn(concat(tag_info(stim::tags(), id).name, " is unreadable, and is taken as 0"));
    return read.value_or(stim::Offsets{});
  };
  const stim::Offsets x = offsets(stim::crop_x);
  const stim::Offsets y = offsets(stim::crop_y);
  const auto limited = [](std::int64_t value) {
    return static_cast<int>(std::clamp<std::int64_t>(value, -(1 << 20), 1 << 20));
  };
  for (std::size_t eye = 0; eye < 2; ++eye) {
    Image& view = document.images[eye];
    view.add(Format::ssi, "CropOffsetX", concat(x[eye]));
    view.add(Format::ssi, "CropOffsetY", concat(y[eye]));
    const auto side = [&](std::string_view name) {
      return limited(parse_integer(view.frame.property(name).value_or("")).value_or(0));
    };
    const Rect area{limited(x[eye]), limited(y[eye]), side("CropSizeX"), side("CropSizeY")};
    const Rect inside = area.intersected(Rect::of(view.frame.size));
    if (!inside.empty())
      view.crop = area;
    if (inside == area && !area.empty())
      continue;
    const std::string text = concat("the crop area does not fit the ", lower_case(view.frame.label), " view");
    // Offsets are signed, so an area may reach over the edge.
    if (inside.empty() || area.width > view.frame.size.width || area.height > view.frame.size.height)
      reading.depart("DC-006 7.2.9", text);
    if (used)
      reading.warn(text);
  }
}

Document describe_stim(Reading& reading, Image whole, const Segment& segment) {
  const auto readable = unless_damaged([&] { return Ifd::first(sub_source(reading.source(), segment.body)); });
  if (!readable)
    reading.depart("DC-006 5", "the Stim header or IFD is unreadable");
  else if (reading.options().check)
    check_stim(reading, *readable, whole.jpeg->header);
  const Ifd ifd = readable.value_or(Ifd());
  const Layout layout = reading.options().layout;
  const std::uint32_t arrangement = layout == Layout::stored  ? ifd.whole(stim::arrangement).value_or(UINT32_MAX)
                                    : layout == Layout::cross ? 1
                                                              : 0;
  if (arrangement > 1)
    reading.warn("the Stim tags are damaged, so the left view is taken to come first");

  for (const TagInfo& tag : stim::tags()) {
    const auto value = tag.shown != TagInfo::Shown::custom ? ifd.value(tag.id) : std::nullopt;
    if (tag.id == stim::arrangement && layout != Layout::stored)
      whole.add(Format::ssi, tag.name, layout == Layout::cross ? "cross" : "parallel");
    else if (value)
      whole.add(Format::ssi, tag.name, show(tag, *value));
    else if (tag.id == stim::crop_width || tag.id == stim::crop_height)
      whole.add(Format::ssi, tag.name,
                concat(tag.id == stim::crop_width ? whole.frame.size.width / 2 : whole.frame.size.height));
    else if (!tag.default_value.empty())
      whole.add(Format::ssi, tag.name, std::string(tag.default_value));
  }
  Document document = split(std::move(whole), arrangement != 1, false);
  add_crop(reading, ifd, document);
  document.representative = ifd.whole(stim::representative) == 1U ? 1 : 0;
  if (const auto base = ifd.whole(stim::convergence_base); base && *base <= 1)
    document.fixed_eye = static_cast<Eye>(*base);
  return document;
}

} // namespace

Match match_ssi(const Probe& probe) {
  if (probe.segment(SegmentKind::stim) != nullptr)
    return Match::unasked;
  const bool jps = probe.segment(SegmentKind::jps) != nullptr || (probe.jpeg && probe.extension == "jps");
  return jps ? Match::when_asked : Match::none;
}

Document describe_ssi(Reading& reading) {
  const Probe& probe = reading.probe();
  if (!probe.jpeg)
    throw Error(ErrorKind::unsupported, "not an SSI file: it does not start with a JPEG image");
  Image whole = reading.jpeg_image(reading.source(), *probe.jpeg, reading.source()->size());
  whole.ending = std::make_shared<Ending>(Ending{.last = *whole.jpeg, .pictures = 2});
  const Layout layout = reading.options().layout;
  const Segment* segment = probe.segment(SegmentKind::stim);
  if (segment != nullptr && layout != Layout::over_under)
    return describe_stim(reading, std::move(whole), *segment);
  if (match_ssi(probe) == Match::when_asked)
    return describe_jps(reading, std::move(whole));
  if (layout != Layout::stored)
    return describe_laid_out(std::move(whole), layout);
  reading.warn(
      "the file has no Stim tags and no JPS descriptor, so it opens as one picture; the option layout makes it a pair",
      Reading::Cause::request);
  reading.depart("DC-006 5", "there is no Stim segment");
  return {{std::move(whole)}};
}

} // namespace polyframe
