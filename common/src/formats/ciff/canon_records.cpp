#include "formats/ciff/canon_records.h"

#include <cmath>

#include "containers/exif.h"
#include "io/text.h"

// The places and codes in these records are those of ExifTool's tag tables.

namespace polyframe::ciff {
namespace {

/// In 32nds, where 12 and 20 stand for thirds.
double canon_ev(int code) {
  const int part = std::abs(code) % 32;
  const double fraction = part == 12 ? 1. / 3 : part == 20 ? 2. / 3 : part / 32.;
  const int whole = std::abs(code) / 32;
  return std::copysign(whole + fraction, code);
}

/// The number on the dial. A code is either that number's, to a 32nd of a stop, or an exact step, such as 64 for 60.
std::optional<double> marked_value(int code, double exact, std::initializer_list<double> marks) {
  const int part = std::abs(code) % 32;
  const bool step = part == 0 || part == 12 || part == 16 || part == 20;
  const auto distance = [&](double mark) { return std::abs(std::log(mark / exact)); };
  const double nearest = *std::ranges::min_element(marks, {}, distance);
  return distance(nearest) < (step ? 0.13 : 0.012) ? std::optional(nearest) : std::nullopt;
}

std::optional<double> marked_seconds(int code) {
  const double seconds = std::exp2(-canon_ev(code));
  if (seconds > 0.28)
    return marked_value(code, seconds, {0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 1,  1.3, 1.5, 1.6, 2,  2.5,
                                        3,   3.2, 4,   5,   6,   8,   10, 13,  15,  20,  25, 30});
  const auto per_second =
      std::abs(code) % 32 == 16
          ? marked_value(code, 1 / seconds, {6, 10, 20, 45, 90, 180, 350, 750, 1500, 3000, 6000})
          : marked_value(code, 1 / seconds, {4,   5,   6,   8,    10,   13,   15,   20,   25,   30,   40,  45,  50,
                                             60,  80,  90,  100,  125,  160,  180,  200,  250,  320,  350, 400, 500,
                                             640, 750, 800, 1000, 1250, 1500, 1600, 2000, 2500, 3200, 4000});
  return per_second ? std::optional(1 / *per_second) : std::nullopt;
}

std::optional<double> marked_f_number(int code) {
  return marked_value(code, std::exp2(canon_ev(code) / 2),
                      {1, 1.1, 1.2, 1.4, 1.6, 1.8, 2,  2.2, 2.5, 2.8, 3.2, 3.5, 4,  4.5, 5,  5.6, 6.3, 6.7, 7.1, 8,
                       9, 9.5, 10,  11,  13,  14,  16, 18,  19,  20,  22,  25,  27, 29,  32, 36,  38,  40,  45});
}

/// Sets a tag to Exif's code for Canon's, if there is one.
void translate_code(Directory& photo, std::uint16_t id, int code, std::initializer_list<std::pair<int, int>> codes) {
  if (const auto* found = std::ranges::find(codes, code, &std::pair<int, int>::first); found != codes.end())
    photo[id] = number_value(FieldType::u16, {static_cast<double>(found->second)});
}

} // namespace

CanonRecords::CanonRecords(const HeapFile& heap) : focal_(heap, 0x1029), shot_(heap, 0x102A), settings_(heap, 0x102D) {}

Exposure CanonRecords::exposure() const {
  Exposure exposure;
  if (focal_[1] != 0)
    exposure.focal_length = millimetres(focal_.unsigned_at(1));
  if (shot_.size() == 0)
    return exposure;
  // The camera's own Exif has what it aimed at, and not what it measured afterwards.
  const bool aimed = shot_[4] > 0 || shot_[5] != 0;
  if (const int tenths = shot_[24]; tenths > 0) { // A bulb exposure
    exposure.seconds = tenths / 10.;
    exposure.tv = -std::log2(tenths / 10.);
  } else if (const int code = aimed && shot_[5] > -1000 ? shot_[5] : shot_[22]; code > -1000 && (code != 0 || aimed)) {
    exposure.seconds = marked_seconds(code);
    exposure.tv = canon_ev(code);
  }
  if (const int code = shot_[4] > 0 ? shot_[4] : shot_[21]; code > 0) {
    exposure.f_number = marked_f_number(code);
    exposure.av = canon_ev(code);
  }
  exposure.bias = canon_ev(shot_[6]);
  if (const int code = settings_[16]; code >= 16 && code <= 20)
    exposure.iso = 50 << (code - 16);
  else if (code > 0x4000)
    exposure.iso = code - 0x4000;
  else if (shot_[2] != 0)
    exposure.iso = 100 * std::exp2((shot_[1] + shot_[2]) / 32. - 5);
  if (settings_.size() > 0)
    exposure.flash = settings_[28] > 0 || settings_[29] != 0;
  return exposure;
}

void CanonRecords::add_lens(Directory& photo) const {
  const double longest = millimetres(settings_.unsigned_at(23));
  const double shortest = millimetres(settings_.unsigned_at(24));
  if (shortest <= 0 || longest < shortest)
    return;
  Value range = number_value(FieldType::rational, {shortest, longest});
  range.bytes.resize(2 * range.bytes.size()); // Exif's 0/0 for the two apertures, which are not known.
  photo[exif_tag::lens_specification] = std::move(range);
  const auto shown = [](double length) { return decimal(std::round(length * 10) / 10); };
  photo[exif_tag::lens_model] =
      text_value(concat(shown(shortest), longest > shortest ? concat("-", shown(longest)) : "", "mm"));
}

void CanonRecords::add_modes(Directory& photo) const {
  constexpr int scene_program = 0, manual = 4, bulb = 7;
  if (settings_.size() > 20) {
    translate_code(photo, exif_tag::metering_mode, settings_[17], {{1, 3}, {2, 1}, {3, 5}, {4, 6}, {5, 2}});
    const int program = settings_[20];
    translate_code(photo, exif_tag::exposure_program, program,
                   {{scene_program, 2}, {1, 2}, {2, 4}, {3, 3}, {manual, 1}, {5, 5}, {6, 5}, {bulb, 1}});
    if (program == scene_program)
      translate_code(photo, exif_tag::exposure_program, settings_[11], {{2, 8}, {8, 7}, {9, 6}});
    const double mode = shot_[16] != 0 ? 2 : program == manual || program == bulb ? 1 : 0;
    photo[exif_tag::exposure_mode] = number_value(FieldType::u16, {mode});
  }
  if (shot_.size() > 7 && shot_[7] >= 0) {
    photo[exif_tag::white_balance] = number_value(FieldType::u16, {shot_[7] == 0 ? 0. : 1.});
    translate_code(photo, exif_tag::light_source, shot_[7],
                   {{1, 1}, {2, 10}, {3, 3}, {4, 2}, {5, 4}, {8, 11}, {14, 12}});
  }
}

std::optional<double> CanonRecords::metres_to_subject() const {
  const int one = shot_.unsigned_at(19);
  const int other = shot_.unsigned_at(20);
  // An EOS lens gives both ends of a range. The first compact cameras, whose record is short, count millimetres.
  const bool fixed_lens = settings_[25] > 1;
  const double unit = fixed_lens && shot_.size() <= 27 ? 0.001 : 0.01;
  const bool infinite = one == 0xFFFF || other == 0xFFFF || (fixed_lens && one * unit > 65);
  if (one == 0 || infinite)
    return std::nullopt;
  return unit * (other == 0 ? one : (one + other) / 2.);
}

Directory CanonRecords::settings(std::optional<Size> picture) const {
  Directory photo;
  add_lens(photo);
  add_modes(photo);
  if (const auto metres = metres_to_subject())
    photo[exif_tag::subject_distance] = number_value(FieldType::rational, {*metres});
  // In 1024ths of an inch, to judge by the cameras' own Exif. Some models keep other, small numbers here.
  if (picture && picture->width > 0 && picture->height > 0 && focal_[2] >= 40 && focal_[3] >= 40) {
    photo[exif_tag::focal_plane_x] = number_value(FieldType::rational, {1024. * picture->width / focal_[2]});
    photo[exif_tag::focal_plane_y] = number_value(FieldType::rational, {1024. * picture->height / focal_[3]});
    photo[exif_tag::focal_plane_unit] = number_value(FieldType::u16, {2});
  }
  return photo;
}

} // namespace polyframe::ciff
