#include "formats/ciff/ciff_properties.h"

#include <chrono>

#include "io/text.h"

namespace polyframe::ciff {
namespace {

using enum FieldType;
using Shown = TagInfo::Shown;

/// One member of a record.
struct Member {
  TagInfo tag;
  std::size_t offset = 0;
  std::uint32_t shift = 0; ///< With `mask`, for members that share a number.
  std::uint32_t mask = 0;
};

constexpr std::array<Word, 2> file_formats{{{1, "JPEG"}, {2, "CRW"}}};
constexpr std::array<Word, 4> compressions{
    {{0, "lossy"}, {1, "none"}, {2, "non-quantization"}, {3, "lossy or non-quantization by switch"}}};
constexpr std::array<Word, 2> colours{{{0, "grayscale"}, {1, "color"}}};
constexpr std::array<Word, 2> no_yes{{{0, "no"}, {1, "yes"}}};
constexpr std::array<Word, 2> targets{{{0, "real-world subject"}, {1, "written document"}}};
constexpr std::array<Word, 2> release_methods{{{0, "single shot"}, {2, "continuous"}}};
constexpr std::array<Word, 2> release_timings{{{0, "shutter priority"}, {1, "focus priority"}}};

constexpr std::array<Member, 36> members{{
    {{image_format, "FileFormat", u32, 1, "CIFF 5.4.1", Shown::code, file_formats}, 0, 16, 0xFFFF},
    {{image_format, "CompressionType", u32, 1, "CIFF 5.4.1", Shown::code, compressions}, 0, 0, 0xFFFF},
    {{image_format, "TargetCompressionRatio", f32, 1, "CIFF 5.4.1"}, 4},
    {{image_spec, "ImageWidth", u32, 1, "CIFF 5.4.2"}},
    {{image_spec, "ImageHeight", u32, 1, "CIFF 5.4.2"}, 4},
    {{image_spec, "PixelAspectRatio", f32, 1, "CIFF 5.4.2"}, 8},
    {{image_spec, "RotationAngle", s32, 1, "CIFF 5.4.2"}, 12},
    {{image_spec, "ComponentBitDepth", u32, 1, "CIFF 5.4.2"}, 16},
    {{image_spec, "ColorBitDepth", u32, 1, "CIFF 5.4.2"}, 20},
    {{image_spec, "ColorBW", u32, 1, "CIFF 5.4.2", Shown::code, colours}, 24, 0, 0xFF},
    {{image_spec, "PixelAspectConversion", u32, 1, "CIFF 5.4.2", Shown::code, no_yes}, 24, 8, 0xFF},
    {{0x100A, "TargetImageType", u16, 1, "CIFF 5.4.3", Shown::code, targets}},
    {{0x1804, "RecordID", u32, 1, "CIFF 5.4.4"}},
    {{0x1817, "SerialNumber", u32, 1, "CIFF 5.4.5"}},
    {{captured_time, "TimeCount", u32, 1, "CIFF 5.4.6"}},
    {{0x0816, "ImageFileName", ascii, 0, "CIFF 5.4.7"}},
    {{0x0817, "ThumbnailFileName", ascii, 0, "CIFF 5.4.8"}},
    {{0x0805, "Description", ascii, 0, "CIFF 5.4.9"}},
    {{0x0815, "ImageType", ascii, 0, "CIFF 6"}},
    {{0x1010, "ReleaseMethod", u16, 1, "CIFF 5.4.10.1", Shown::code, release_methods}},
    {{0x1011, "ReleaseTiming", u16, 1, "CIFF 5.4.10.2", Shown::code, release_timings}},
    {{0x1016, "ReleaseSetting", u16, 1, "CIFF 8.2"}},
    {{0x1806, "SelfTimerTime", u32, 1, "CIFF 5.4.10.3"}},
    {{0x1813, "EFGuideNumber", f32, 1, "CIFF 5.4.10.4"}},
    {{0x1813, "EFThreshold", f32, 1, "CIFF 5.4.10.4"}, 4},
    {{0x1818, "ExposureCompensation", f32, 1, "CIFF 5.4.10.5"}},
    {{0x1818, "Tv", f32, 1, "CIFF 5.4.10.5"}, 4},
    {{0x1818, "Av", f32, 1, "CIFF 5.4.10.5"}, 8},
    {{0x1807, "TargetDistanceSetting", f32, 1, "CIFF 5.4.10.6"}},
    {{0x1814, "EV", f32, 1, "CIFF 5.4.11.1"}},
    {{0x0810, "OwnerName", ascii, 0, "CIFF 5.4.12.1"}},
    {{0x180B, "BodyID", u32, 1, "CIFF 5.4.12.3.1"}},
    {{0x101C, "BodySensitivity", u16, 1, "CIFF 5.4.12.3.2"}},
    {{0x080B, "FirmwareVersion", ascii, 0, "CIFF 5.4.12.3.3"}},
    {{0x080C, "ComponentVersion", ascii, 0, "CIFF 8.2"}},
    {{0x080D, "ROMOperationMode", ascii, 0, "CIFF 8.2"}},
}};

std::optional<std::string> show_member(const Member& member, const HeapFile& heap) {
  const Bytes record = heap.read(member.tag.id);
  const ByteView bytes(record, heap.order());
  if (!bytes.holds(member.offset, size_of(member.tag.type)))
    return std::nullopt;
  if (member.tag.type == ascii)
    return clean_text(bytes.text());
  if (member.mask != 0)
    return word_for(member.tag.words, bytes.u32(member.offset) >> member.shift & member.mask);
  return show(member.tag,
              {member.tag.type, heap.order(), to_bytes(bytes.sub(member.offset, size_of(member.tag.type)).text())});
}

std::string two_digits(std::int64_t value) {
  return concat(value < 10 ? "0" : "", value);
}

} // namespace

Properties::Properties(const HeapFile& heap) {
  add("SubType", clean_text(heap.sub_type()));
  add("Version", concat(heap.version() >> 16, ".", heap.version() & 0xFFFF));
  for (const Member& member : members)
    if (auto text = show_member(member, heap); text && !text->empty())
      add(member.tag.name, std::move(*text));
  add_time({heap.read(captured_time), heap.order()});

  const Bytes names = heap.read(model_name);
  const std::string_view both = ByteView(names).text();
  if (const std::size_t end = both.find('\0'); end != std::string_view::npos) {
    add("ManufacturerName", clean_text(both));
    add("ModelName", clean_text(both.substr(end + 1)));
  }
}

void Properties::add_time(ByteView record) {
  using namespace std::chrono;
  if (record.size() < 4)
    return;
  // Without a valid zone the count is the camera's wall-clock time.
  const bool zoned = record.size() >= 12 && record.u32(8) >> 31 != 0 && std::abs(std::int64_t{record.s32(4)}) < 86400;
  const std::int64_t east = zoned ? -record.s32(4) : 0;
  const sys_seconds local{seconds(record.u32(0) + east)};
  const year_month_day day{floor<days>(local)};
  const hh_mm_ss clock{local - floor<days>(local)};
  const CapturedTime& time = time_.emplace(CapturedTime{
      concat(static_cast<int>(day.year()), "-", two_digits(static_cast<unsigned>(day.month())), "-",
             two_digits(static_cast<unsigned>(day.day()))),
      concat(two_digits(clock.hours().count()), ":", two_digits(clock.minutes().count()), ":",
             two_digits(clock.seconds().count())),
      zoned ? concat(east < 0 ? "-" : "+", two_digits(std::abs(east) / 3600), ":", two_digits(std::abs(east) / 60 % 60))
            : ""});
  add("CapturedTime", concat(time.date, "T", time.time, time.zone));
  add("TimeZoneCode", zoned ? concat(-east) : "unknown");
  if (record.size() >= 12)
    add("TimeZoneInfo", zoned ? "valid" : "not valid");
}

std::string Properties::text(std::string_view name) const {
  return std::string(shown_.frame.property(name).value_or(""));
}

std::optional<double> Properties::number(std::string_view name) const {
  return parse_decimal(text(name));
}

std::optional<Size> stated_size(const HeapFile& heap) {
  const Bytes record = heap.read(image_spec);
  const ByteView numbers(record, heap.order());
  return numbers.holds(0, 8) ? std::optional(Size{numbers.s32(0), numbers.s32(4)}) : std::nullopt;
}

void check(Reading& reading, const HeapFile& heap, const Properties& properties) {
  if (heap.version() != 0x10002)
    reading.depart("CIFF 4.4.1", concat("the header's version is ", properties.text("Version"), ", not 1.2"));
  constexpr std::array<std::tuple<std::uint16_t, std::string_view, std::string_view>, 5> mandatory{
      {{image_format, "CIFF 5.4.1", "ImageFormat"},
       {image_spec, "CIFF 5.4.2", "ImageSpec"},
       {captured_time, "CIFF 5.4.6", "CapturedTime"},
       {camera, "CIFF 5.4.12", "the Camera heap"},
       {model_name, "CIFF 5.4.12.2", "ModelName"}}};
  for (const auto& [type, clause, name] : mandatory)
    if (heap.find(type) == nullptr)
      reading.depart(clause, concat(name, " is missing"));
  for (const Member& member : members) {
    const TagInfo& tag = member.tag;
    if (heap.find(tag.id) == nullptr)
      continue;
    const auto text = show_member(member, heap);
    if (!text)
      reading.depart(tag.clause, concat("the record of ", tag.name, " is too short"));
    else if (tag.shown == Shown::code && !parse(tag, *text))
      reading.depart(tag.clause, concat(tag.name, " is ", *text));
    else if (tag.type == ascii && std::ranges::count(heap.read(tag.id), 0) == 0)
      reading.depart(tag.clause, concat(tag.name, " does not end in a NUL"));
  }
  if (heap.find(model_name) != nullptr && std::ranges::count(heap.read(model_name), 0) < 2)
    reading.depart("CIFF 5.4.12.2", "ModelName does not hold two strings");
}

} // namespace polyframe::ciff
