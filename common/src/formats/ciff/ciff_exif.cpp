#include "formats/ciff/ciff_exif.h"

#include <cmath>

#include "formats/ciff/canon_records.h"
#include "io/text.h"

namespace polyframe::ciff {
namespace {

namespace tag = exif_tag;

void add_exposure(Directory& photo, Exposure exposure, const Properties& properties) {
  const auto prefer = [&](std::optional<double>& value, std::string_view name) {
    if (const auto given = properties.number(name))
      value = given;
  };
  if (!exposure.tv)
    prefer(exposure.tv, "Tv");
  if (!exposure.av)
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
    if (exposure.seconds)
      photo[tag::exposure_time] = number_value(FieldType::rational, {*exposure.seconds});
    else
      set(tag::exposure_time, FieldType::rational, 1 / per_second, per_second >= 20 ? std::round(per_second) : 1000);
  }
  if (exposure.av && *exposure.av >= 0 && *exposure.av < sane) {
    set(tag::aperture, FieldType::rational, *exposure.av, 96);
    set(tag::f_number, FieldType::rational, exposure.f_number.value_or(std::exp2(*exposure.av / 2)), 10);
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
  Exposure exposure;
  // Another vendor's heap of the same type holds that vendor's records.
  if (properties.text("ManufacturerName").starts_with("Canon")) {
    const CanonRecords canon(heap);
    draft.photo.merge(canon.settings(stated_size(heap)));
    exposure = canon.exposure();
  }
  add_exposure(draft.photo, exposure, properties);
  return draft;
}

} // namespace polyframe::ciff
