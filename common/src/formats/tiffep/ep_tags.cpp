#include "formats/tiffep/ep_tags.h"

#include <array>

namespace polyframe::ep {
namespace {

using enum FieldType;
using enum Scope;
using Shown = TagInfo::Shown;

constexpr auto subfile_types = std::to_array<Word>({{0, "main"}, {1, "reduced"}});
constexpr auto compressions =
    std::to_array<Word>({{1, "none"}, {5, "LZW"}, {6, "old JPEG"}, {7, "JPEG"}, {8, "deflate"}, {32773, "PackBits"}});
constexpr auto photometrics =
    std::to_array<Word>({{0, "white is zero"}, {1, "black is zero"}, {2, "RGB"}, {6, "YCbCr"}, {32803, "CFA"}});
constexpr auto orientations = std::to_array<Word>({{1, "top left"},
                                                   {2, "top right"},
                                                   {3, "bottom right"},
                                                   {4, "bottom left"},
                                                   {5, "left top"},
                                                   {6, "right top"},
                                                   {7, "right bottom"},
                                                   {8, "left bottom"},
                                                   {9, "unknown"}});
constexpr auto planars = std::to_array<Word>({{1, "chunky"}, {2, "planar"}});
constexpr auto units =
    std::to_array<Word>({{1, "none"}, {2, "inch"}, {3, "centimetre"}, {4, "millimetre"}, {5, "micrometre"}});
constexpr auto positions = std::to_array<Word>({{1, "centred"}, {2, "co-sited"}});
constexpr auto filters = std::to_array<Word>(
    {{0, "red"}, {1, "green"}, {2, "blue"}, {3, "cyan"}, {4, "magenta"}, {5, "yellow"}, {6, "white"}});
constexpr auto programs = std::to_array<Word>({{0, "unknown"},
                                               {1, "manual"},
                                               {2, "normal"},
                                               {3, "aperture priority"},
                                               {4, "shutter priority"},
                                               {5, "creative"},
                                               {6, "action"},
                                               {7, "portrait"},
                                               {8, "landscape"}});
constexpr auto meterings = std::to_array<Word>({{0, "unknown"},
                                                {1, "average"},
                                                {2, "centre-weighted"},
                                                {3, "spot"},
                                                {4, "multi-spot"},
                                                {5, "pattern"},
                                                {6, "partial"},
                                                {255, "other"}});
constexpr auto lights = std::to_array<Word>({{0, "unknown"},
                                             {1, "daylight"},
                                             {2, "fluorescent"},
                                             {3, "tungsten"},
                                             {4, "flash"},
                                             {17, "standard light A"},
                                             {18, "standard light B"},
                                             {19, "standard light C"},
                                             {20, "D55"},
                                             {21, "D65"},
                                             {22, "D75"},
                                             {255, "other"}});
constexpr auto flashes = std::to_array<Word>({{0, "not fired"},
                                              {1, "fired"},
                                              {5, "fired, no return"},
                                              {7, "fired, return"},
                                              {9, "fired, fill"},
                                              {13, "fired, fill, no return"},
                                              {15, "fired, fill, return"},
                                              {16, "not fired, off"},
                                              {24, "not fired, auto"},
                                              {25, "fired, auto"},
                                              {29, "fired, auto, no return"},
                                              {31, "fired, auto, return"},
                                              {32, "no flash unit"}});
constexpr auto sensings = std::to_array<Word>({{0, "unknown"},
                                               {1, "monochrome area"},
                                               {2, "one-chip colour area"},
                                               {3, "two-chip colour area"},
                                               {4, "three-chip colour area"},
                                               {5, "colour sequential area"},
                                               {6, "monochrome linear"},
                                               {7, "trilinear"},
                                               {8, "colour sequential linear"}});

constexpr Tag layout(std::uint16_t id, std::string_view name, Shown shown = Shown::numbers,
                     std::span<const Word> words = {}) {
  return {{id, name, u32, 0, "", shown, words}, image};
}
constexpr Tag setting(std::uint16_t id, std::string_view name, Shown shown = Shown::numbers,
                      std::span<const Word> words = {}) {
  return {{id, name, u32, 0, "", shown, words}, shot};
}
constexpr Tag carried(std::uint16_t id, std::string_view name, FieldType type, std::uint16_t exif_id = 0,
                      std::span<const Word> words = {}) {
  const Shown shown = type == undefined ? Shown::size : Shown::numbers;
  return {{id, name, type, type == ascii || type == undefined ? 0U : 1U, "", shown, words},
          shot,
          exif_id != 0 ? exif_id : id};
}
constexpr Tag credit(std::uint16_t id, std::string_view name) {
  return {{id, name, ascii, 0, "", Shown::text}, file, id};
}

constexpr std::array table{
    layout(subfile_type, "NewSubFileType", Shown::numbers, subfile_types),
    layout(width, "ImageWidth"),
    layout(length, "ImageLength"),
    layout(bits, "BitsPerSample"),
    layout(compression, "Compression", Shown::numbers, compressions),
    layout(photometric, "PhotometricInterpretation", Shown::numbers, photometrics),
    carried(270, "ImageDescription", ascii),
    credit(271, "Make"),
    credit(272, "Model"),
    layout(strip_offsets, "StripOffsets", Shown::size),
    setting(274, "Orientation", Shown::code, orientations),
    layout(samples, "SamplesPerPixel"),
    layout(rows_per_strip, "RowsPerStrip"),
    layout(strip_sizes, "StripByteCounts", Shown::size),
    setting(282, "XResolution"),
    setting(283, "YResolution"),
    layout(planar, "PlanarConfiguration", Shown::code, planars),
    setting(296, "ResolutionUnit", Shown::code, units),
    credit(305, "Software"),
    carried(306, "DateTime", ascii),
    credit(315, "Artist"),
    layout(tile_width, "TileWidth"),
    layout(tile_length, "TileLength"),
    layout(tile_offsets, "TileOffsets", Shown::size),
    layout(tile_sizes, "TileByteCounts", Shown::size),
    layout(sub_ifds, "SubIFDs", Shown::size),
    layout(347, "JPEGTables", Shown::size),
    layout(529, "YCbCrCoefficients"),
    layout(subsampling, "YCbCrSubSampling"),
    layout(531, "YCbCrPositioning", Shown::code, positions),
    layout(532, "ReferenceBlackWhite"),
    layout(cfa_size, "CFARepeatPatternDim"),
    layout(cfa_pattern, "CFAPattern", Shown::code, filters),
    setting(33423, "BatteryLevel"),
    credit(33432, "Copyright"),
    carried(33434, "ExposureTime", rational),
    carried(33437, "FNumber", rational),
    setting(iptc, "IPTC_NAA", Shown::size),
    setting(icc, "InterColorProfile", Shown::size),
    carried(34850, "ExposureProgram", u16, 0, programs),
    carried(34852, "SpectralSensitivity", ascii),
    setting(34853, "GPSInfo"),
    carried(34855, "ISOSpeedRatings", u16),
    carried(34856, "OECF", undefined),
    setting(34857, "Interlace"),
    setting(34858, "TimeZoneOffset"),
    setting(34859, "SelfTimerMode"),
    carried(36867, "DateTimeOriginal", ascii),
    layout(37122, "CompressedBitsPerPixel"),
    carried(37377, "ShutterSpeedValue", srational),
    carried(37378, "ApertureValue", rational),
    carried(37379, "BrightnessValue", srational),
    carried(37380, "ExposureBiasValue", srational),
    carried(37381, "MaxApertureValue", rational),
    carried(37382, "SubjectDistance", rational),
    carried(37383, "MeteringMode", u16, 0, meterings),
    carried(37384, "LightSource", u16, 0, lights),
    carried(37385, "Flash", u16, 0, flashes),
    carried(37386, "FocalLength", rational),
    carried(37387, "FlashEnergy", rational, 0xA20B),
    carried(37388, "SpatialFrequencyResponse", undefined, 0xA20C),
    setting(37389, "Noise", Shown::size),
    carried(37390, "FocalPlaneXResolution", rational, 0xA20E),
    carried(37391, "FocalPlaneYResolution", rational, 0xA20F),
    carried(37392, "FocalPlaneResolutionUnit", u16, 0xA210, units),
    setting(37393, "ImageNumber"),
    setting(37394, "SecurityClassification"),
    setting(37395, "ImageHistory"),
    Tag{{37396, "SubjectLocation", u16, 0, ""}, shot, 37396},
    carried(37397, "ExposureIndex", rational, 0xA215),
    Tag{{standard_id, "TIFFEPStandardID", byte, 4, "", Shown::dotted}, file},
    carried(37399, "SensingMethod", u16, 0xA217, sensings),
};

} // namespace

std::span<const Tag> tags() {
  return table;
}

} // namespace polyframe::ep
