#include "formats/ciff/ciff_exif.h"

#include <cmath>

#include "io/text.h"

namespace polyframe::ciff {
namespace {

namespace tag = exif_tag;

/// Tv, Av and the bias are APEX values.
struct Exposure {
  std::optional<double> tv, av, bias, iso, focal_length;
  std::optional<bool> flash;
};

/// One of Canon's own records: an array of signed 16-bit numbers.
class CanonRecord {
public:
  CanonRecord(const HeapFile& heap, std::uint16_t type) : bytes_(heap.read(type)), order_(heap.order()) {}

  /// 0 beyond the end, which is also how Canon marks a value as absent.
  [[nodiscard]] int operator[](std::size_t index) const {
    return 2 * index + 2 <= bytes_.size() ? ByteView(bytes_, order_).s16(2 * index) : 0;
  }
  [[nodiscard]] bool empty() const { return bytes_.empty(); }

private:
  Bytes bytes_;
  ByteOrder order_;
};

/// In 32nds, where 12 and 20 stand for thirds.
double canon_ev(int code) {
  const int part = std::abs(code) % 32;
  const double fraction = part == 12 ? 1. / 3 : part == 20 ? 2. / 3 : part / 32.;
  const int whole = std::abs(code) / 32;
  return std::copysign(whole + fraction, code);
}

/// Cameras from 2000 on leave out the ShootingRecord, and keep the exposure in records of their own.
Exposure canon_exposure(const HeapFile& heap) {
  const CanonRecord lens(heap, 0x1029);
  const CanonRecord shot(heap, 0x102A);
  const CanonRecord settings(heap, 0x102D);
  Exposure exposure;
  if (lens[1] != 0)
    exposure.focal_length = static_cast<std::uint16_t>(lens[1]) / std::max(1.0, 1.0 * settings[25]);
  if (shot.empty())
    return exposure;
  // What the camera used, or else what it aimed at.
  if (const int code = shot[22] != 0 ? shot[22] : shot[5]; code > -1000 && (code != 0 || shot[21] != 0))
    exposure.tv = canon_ev(code);
  if (const int code = shot[21] != 0 ? shot[21] : shot[4]; code > 0)
    exposure.av = canon_ev(code);
  exposure.bias = canon_ev(shot[6]);
  if (const int code = settings[16]; code >= 16 && code <= 20)
    exposure.iso = 50 << (code - 16);
  else if (code > 0x4000)
    exposure.iso = code - 0x4000;
  else if (shot[2] != 0)
    exposure.iso = 100 * std::exp2((shot[1] + shot[2]) / 32. - 5);
  if (!settings.empty())
    exposure.flash = settings[28] > 0 || settings[29] != 0;
  return exposure;
}

void add_exposure(Directory& photo, const HeapFile& heap, const Properties& properties) {
  Exposure exposure = canon_exposure(heap);
  const auto prefer = [&](std::optional<double>& value, std::string_view name) {
    if (const auto given = properties.number(name))
      value = given;
  };
  prefer(exposure.tv, "Tv");
  prefer(exposure.av, "Av");
  prefer(exposure.bias, "ExposureCompensation");
  if (!exposure.iso)
    prefer(exposure.iso, "BodySensitivity");
  if (const auto guide_number = properties.number("EFGuideNumber"))
    exposure.flash = *guide_number > 0;

  const auto set = [&](std::uint16_t id, FieldType type, double value, double per_unit) {
    photo[id] = number_value(type, {std::round(value * per_unit) / per_unit});
  };
  constexpr double sane = 24;
  if (exposure.tv && std::abs(*exposure.tv) < sane) {
    const double per_second = std::exp2(*exposure.tv);
    set(tag::shutter_speed, FieldType::srational, *exposure.tv, 96);
    set(tag::exposure_time, FieldType::rational, 1 / per_second, per_second >= 20 ? std::round(per_second) : 1000);
  }
  if (exposure.av && *exposure.av >= 0 && *exposure.av < sane) {
    set(tag::aperture, FieldType::rational, *exposure.av, 96);
    set(tag::f_number, FieldType::rational, std::exp2(*exposure.av / 2), 10);
  }
  if (exposure.bias && std::abs(*exposure.bias) < sane)
    set(tag::exposure_bias, FieldType::srational, *exposure.bias, 96);
  if (exposure.iso && *exposure.iso >= 1 && *exposure.iso <= UINT16_MAX)
    set(tag::iso, FieldType::u16, *exposure.iso, 1);
  if (exposure.focal_length)
    set(tag::focal_length, FieldType::rational, *exposure.focal_length, 32);
  if (exposure.flash)
    set(tag::flash, FieldType::u16, *exposure.flash ? 1 : 0, 1);
  if (const auto millimetres = properties.number("TargetDistanceSetting"); millimetres && *millimetres > 0)
    set(tag::subject_distance, FieldType::rational, *millimetres / 1000, 1000);
}

} // namespace

ExifDraft draft_exif(const HeapFile& heap, const Properties& properties) {
  ExifDraft draft;
  const auto copy = [&](Directory& to, std::uint16_t id, std::string_view name) {
    constexpr std::size_t longest = 4096; // So that the whole fits a JPEG segment.
    if (const std::string text = properties.text(name); !text.empty() && text.size() <= longest)
      to[id] = text_value(text);
  };
  copy(draft.primary, tag::make, "ManufacturerName");
  copy(draft.primary, tag::model, "ModelName");
  copy(draft.primary, tag::software, "FirmwareVersion");
  copy(draft.primary, tag::description, "Description");
  copy(draft.photo, tag::owner, "OwnerName");
  if (properties.number("BodyID") != 0.0)
    copy(draft.photo, tag::body_serial, "BodyID");
  if (const auto& time = properties.time()) {
    std::string date = time->date;
    std::ranges::replace(date, '-', ':');
    draft.primary[tag::date_time] = draft.photo[tag::date_original] = draft.photo[tag::date_digitized] =
        text_value(concat(date, " ", time->time));
    if (!time->zone.empty())
      draft.photo[tag::zone_original] = text_value(time->zone);
  }
  add_exposure(draft.photo, heap, properties);
  return draft;
}

} // namespace polyframe::ciff
