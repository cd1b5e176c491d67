#include "formats/carried/thermal.h"

#include <cmath>
#include <map>

#include "codecs/png/png_codec.h"
#include "containers/exif.h"
#include "formats/carried/carried.h"
#include "formats/carried/thermal_rasters.h"
#include "io/text.h"

namespace polyframe::carried {
namespace {

constexpr SegmentMark dji_values{0xE3, ""}, dji_settings{0xE4, ""}, flir_chunks{0xE1, {"FLIR\0", 5}};

struct Constant {
  std::string_view name;
  std::size_t offset;
  FieldType type = FieldType::f32;
};

constexpr std::array<Constant, 17> flir_constants{{{"Emissivity", 0x20},
                                                   {"ObjectDistance", 0x24},
                                                   {"ReflectedApparentTemperature", 0x28},
                                                   {"AtmosphericTemperature", 0x2C},
                                                   {"IRWindowTemperature", 0x30},
                                                   {"IRWindowTransmission", 0x34},
                                                   {"RelativeHumidity", 0x3C},
                                                   {"PlanckR1", 0x58},
                                                   {"PlanckB", 0x5C},
                                                   {"PlanckF", 0x60},
                                                   {"AtmosphericTransAlpha1", 0x70},
                                                   {"AtmosphericTransAlpha2", 0x74},
                                                   {"AtmosphericTransBeta1", 0x78},
                                                   {"AtmosphericTransBeta2", 0x7C},
                                                   {"AtmosphericTransX", 0x80},
                                                   {"PlanckO", 0x308, FieldType::s32},
                                                   {"PlanckR2", 0x30C}}};
constexpr std::array<Constant, 12> dji_h20t_constants{{{"K1", 0x24},
                                                       {"K2", 0x28},
                                                       {"K3", 0x2C},
                                                       {"K4", 0x30},
                                                       {"KF", 0x34},
                                                       {"B1", 0x38},
                                                       {"B2", 0x3C},
                                                       {"ObjectDistance", 0x44, FieldType::u16},
                                                       {"RelativeHumidity", 0x46, FieldType::u16},
                                                       {"Emissivity", 0x48, FieldType::u16},
                                                       {"Reflection", 0x4A, FieldType::u16},
                                                       {"AmbientTemperature", 0x4C, FieldType::u16}}};
constexpr std::array<Constant, 5> dji_m30t_constants{{{"AmbientTemperature", 0x20},
                                                      {"ObjectDistance", 0x24},
                                                      {"Emissivity", 0x28},
                                                      {"RelativeHumidity", 0x2C},
                                                      {"ReflectedTemperature", 0x30}}};

void add_constants(Image& image, ByteView record, std::span<const Constant> constants) {
  for (const auto& [name, offset, type] : constants)
    if (record.holds(offset, 4) && type != FieldType::f32)
      image.add(Format::mpo, name, concat(type == FieldType::s32 ? record.s32(offset) : int{record.u16(offset)}));
    else if (record.holds(offset, 4) && std::isfinite(record.f32(offset)))
      image.add(Format::mpo, name, decimal(record.f32(offset)));
}

/// What there is of `part`.
SourcePtr piece_of(const SourcePtr& source, Extent part) {
  return joined_source(source, {&part, 1});
}

/// A record of FLIR's begins with a small number.
ByteOrder flir_order(const Bytes& record) {
  return ByteView(record).u16(0) < 0x100 ? ByteOrder::big : ByteOrder::little;
}

class ThermalReader {
public:
  ThermalReader(Reading& reading, Document& document, std::size_t picture)
      : reading_(reading), document_(document), picture_(picture), jpeg_(document.images[picture].jpeg) {}

  void add_dji() {
    const std::vector<Extent> places = segments_with(dji_values);
    const SourcePtr data = joined(places, 0);
    const Size whole = jpeg_->header.size, half{whole.width / 2, whole.height / 2};
    const auto fits = [&](Size size) { return data->size() == static_cast<std::uint64_t>(2 * size.area()); };
    // Other makers use APP3 for other things.
    if (places.empty() || !(fits(whole) || fits(half) || (places.size() > 1 && is_made_by_dji())))
      return;
    add(Role::thermal, "Thermal", dji_values, [&] {
      if (!fits(whole) && !fits(half))
        throw Error(ErrorKind::unsupported, concat("the layout of its ", data->size(), " bytes is not known"));
      Image image = values(plain_values_raster(data, fits(whole) ? whole : half, ByteOrder::little), data, "DJI");
      image.data = places;
      const Bytes bytes = read_some(*joined(segments_with(dji_settings), 0), {0, 0x100});
      const ByteView settings(bytes, ByteOrder::little);
      if (settings.holds(0, 4) && settings.u32(0) == 0x061255AA)
        add_constants(image, settings, dji_h20t_constants);
      else if (settings.holds(0x40, 4) && settings.u32(0x40) == 0x0020012C)
        add_constants(image, settings, dji_m30t_constants);
      return image;
    });
  }

  void add_flir() {
    constexpr std::size_t chunk_numbers = 3, image_head = 0x20;
    constexpr std::uint16_t raw_values = 0x01, photo = 0x0E, camera = 0x20;
    const std::vector<Extent> places = segments_with(flir_chunks);
    const SourcePtr file = joined(places, flir_chunks.identifier.size() + chunk_numbers);
    std::map<std::uint16_t, SourcePtr> records;
    if (!places.empty())
      reading_.try_frame("FLIR's thermal data", [&] { records = flir_records(file); });
    const auto pixels_of = [&](std::uint16_t type) { return piece_of(records[type], {image_head, UINT32_MAX}); };
    if (records.contains(raw_values))
      add(Role::thermal, "Thermal", flir_chunks, [&] {
        const Bytes bytes = read_all(*records[raw_values], {0, image_head}, "its record");
        const ByteView head(bytes, flir_order(bytes));
        const SourcePtr data = pixels_of(raw_values);
        Image image =
            values(starts_png(*data) ? smoother_order_raster(png_raster(data, reading_.limits()))
                                     : plain_values_raster(data, {head.u16(2), head.u16(4)}, flir_order(bytes)),
                   data, "FLIR");
        image.data = places;
        if (const Bytes info = records.contains(camera) ? read_some(*records[camera], {0, 0x400}) : Bytes();
            info.size() > 2)
          add_constants(image, {info, flir_order(info)}, flir_constants);
        return image;
      });
    if (records.contains(photo))
      add(Role::auxiliary, "Visible", flir_chunks, [&] {
        Image image = coded_image(reading_, pixels_of(photo));
        if (!image.jpeg)
          image.set_raster(from_ycbcr_raster(image.raster));
        return image;
      });
  }

private:
  [[nodiscard]] std::vector<Extent> segments_with(const SegmentMark& mark) const {
    std::vector<Extent> places;
    for (const Segment& segment : jpeg_->header.segments)
      if (segment.kind == SegmentKind::other_app && segment.marker == mark.marker &&
          segment.body.size >= mark.identifier.size() &&
          read_some(*jpeg_->source, {segment.body.offset, mark.identifier.size()}) == to_bytes(mark.identifier))
        places.push_back(segment.whole);
    return places;
  }

  /// Their data, without the first `head` bytes of each.
  [[nodiscard]] SourcePtr joined(std::vector<Extent> segments, std::size_t head) const {
    for (Extent& place : segments)
      place = {place.offset + 4 + head, place.size - std::min<std::uint64_t>(place.size, 4 + head)};
    return joined_source(jpeg_->source, segments);
  }

  [[nodiscard]] bool is_made_by_dji() const {
    const Segment* exif = jpeg_->header.find(SegmentKind::exif);
    return exif != nullptr && exif_text(read_some(*jpeg_->source, exif->body), exif_tag::make) == "DJI";
  }

  /// The first of each type.
  static std::map<std::uint16_t, SourcePtr> flir_records(const SourcePtr& file) {
    constexpr std::uint64_t entry_size = 0x20, most_entries = 256; // Real files have 14.
    const Bytes bytes = read_all(*file, {0, 0x20}, "its header");
    const std::uint32_t version = ByteView(bytes).u32(0x14);
    const ByteOrder order = version >= 100 && version < 200 ? ByteOrder::big : ByteOrder::little;
    const ByteView head(bytes, order);
    if (head.text().substr(1, 2) != "FF" || head.u32(0x1C) > most_entries)
      throw Error(ErrorKind::damaged, "its header is corrupt");
    const Bytes table = read_all(*file, {head.u32(0x18), head.u32(0x1C) * entry_size}, "its table");
    std::map<std::uint16_t, SourcePtr> records;
    for (ByteView entry(table, order); entry.size() > 0; entry = entry.from(entry_size))
      records.emplace(entry.u16(0), piece_of(file, {entry.u32(0x0C), entry.u32(0x10)}));
    return records;
  }

  Image values(RasterPtr raster, const SourcePtr& data, const char* kind) const {
    enforce_pixels(reading_.limits(), raster->size().width, raster->size().height);
    Image image{.frame = {.sensor_values = true}, .embedded = EmbeddedData{data}};
    image.set_raster(std::move(raster));
    image.add(Format::mpo, "ThermalKind", kind);
    return image;
  }

  void add(Role role, const char* label, const SegmentMark& mark, const std::function<Image()>& describe) {
    if (add_image(reading_, document_, {Carrier::segments, role, label, picture_}, describe))
      document_.images.back().segments = mark;
  }

  Reading& reading_;
  Document& document_;
  std::size_t picture_;
  std::shared_ptr<const JpegStream> jpeg_;
};

} // namespace

void add_thermal_images(Reading& reading, Document& document, std::size_t picture) {
  ThermalReader reader(reading, document, picture);
  reader.add_dji();
  reader.add_flir();
}

} // namespace polyframe::carried
