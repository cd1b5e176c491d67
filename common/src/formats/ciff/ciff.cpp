#include "formats/ciff/ciff.h"

#include <cmath>

#include "formats/ciff/ciff_exif.h"
#include "formats/ciff/ciff_thumbnails.h"
#include "formats/ciff/ciff_trailer.h"
#include "formats/raw_frames.h"
#include "io/text.h"

namespace polyframe {
namespace {

bool is_heap_file(const Probe& probe) {
  return probe.head.size() >= 14 && lower_case(probe.head.substr(6, 4)) == "heap" &&
         byte_order_mark({to_bytes(probe.head)});
}

void add_frame(Reading& reading, Document& document, Role role, std::string_view name,
               const std::function<Image()>& describe) {
  reading.try_frame(name, [&] { document.images.emplace_back(describe()).frame.role = role; });
}

/// LibRaw takes raw data from the start of the heap, whichever type an early camera gave to its record.
const HeapRecord* find_raw_record(const HeapFile& heap) {
  if (const HeapRecord* record = heap.find(ciff::raw_data))
    return record;
  const auto large = std::ranges::find_if(heap.records(), [](const HeapRecord& record) {
    return record.parent == 0 && record.type < 0x2800 && record.data.size > 1 << 18 && record.type != ciff::preview;
  });
  return large == heap.records().end() ? nullptr : &*large;
}

/// Returns the raw data of the first frame, if there is any.
std::optional<RawFrame> add_crw_frames(Reading& reading, const HeapFile& heap, Document& document) {
  const SourcePtr& file = reading.source();
  std::optional<RawFrame> raw;
  if (const HeapRecord* record = find_raw_record(heap))
    add_frame(reading, document, Role::picture, "the raw picture", [&] {
      raw = {open_camera_raw(sub_source(file, {0, heap.size()}), record->data, 0, reading.limits()),
             ciff::stated_size(heap)};
      Image image = raw->image();
      image.data = {record->data};
      return image;
    });
  else
    reading.warn("the file holds no raw data");
  if (const HeapRecord* record = heap.find(ciff::preview))
    add_frame(reading, document, Role::preview, "the preview", [&] { return reading.jpeg_image(file, record->data); });
  if (const HeapRecord* record = heap.find(ciff::thumbnail))
    add_frame(reading, document, Role::thumbnail, "the thumbnail",
              [&] { return reading.jpeg_image(file, record->data); });
  return raw;
}

void check_jpeg(Reading& reading, const JpegHeader& header, const ciff::Properties& properties) {
  const auto& segments = header.segments;
  if (segments[0].kind != SegmentKind::jfif)
    reading.depart("CIFF 5.2", "the first segment is not JFIF");
  else if (segments[1].kind != SegmentKind::ciff)
    reading.depart("CIFF 5.2", "the heap does not directly follow the JFIF segment");
  const auto width = properties.number("ImageWidth");
  const auto height = properties.number("ImageHeight");
  const bool thumbnail_file = header.size.width <= 96 && header.size.height <= 96; // It describes its full view.
  if (width && height && !thumbnail_file && (*width != header.size.width || *height != header.size.height))
    reading.depart("CIFF 5.4.2", concat("ImageSpec says ", decimal(*width), "x", decimal(*height),
                                        ", and the image is ", header.size));
}

/// Counter-clockwise by the specification, which holds for JPEG. Canon's CRW files count clockwise.
int orientation_of(const ciff::Properties& properties, bool clockwise) {
  const double degrees = properties.number("RotationAngle").value_or(0) * (clockwise ? 1 : -1);
  constexpr std::array<int, 4> by_quarter{1, 6, 3, 8};
  return by_quarter[std::lround(degrees / 90) & 3];
}

void apply_properties(Reading& reading, const HeapFile& heap, Document& document) {
  const ciff::Properties properties(heap);
  const auto& jpeg = reading.probe().jpeg;
  for (const HeapFault& fault : heap.faults()) {
    reading.depart(concat("CIFF ", fault.clause), fault.text);
    if (fault.costs_data)
      reading.warn(fault.text);
  }
  if (reading.options().check) {
    ciff::check(reading, heap, properties);
    if (jpeg)
      check_jpeg(reading, *jpeg, properties);
  }
  for (Image& image : document.images)
    image.frame.properties = properties.all();

  Image& main = document.images[0];
  if (main.describes_shot) // An editor has added Exif, and may have turned the picture too.
    return;
  main.describes_shot = true;
  main.frame.orientation = orientation_of(properties, !jpeg);
  if (const double aspect = properties.number("PixelAspectRatio").value_or(1); jpeg && aspect > 0.1 && aspect < 10) {
    const Resolution stated = main.frame.resolution.value_or(Resolution{1, 1});
    if (stated.x == stated.y && aspect != 1)
      main.frame.resolution = Resolution{stated.x, stated.x * aspect, stated.unit};
  }
  main.metadata = [own = main.metadata, exif = ciff::draft_exif(heap, properties).build(main.frame)] {
    Metadata metadata = own ? own() : Metadata{};
    metadata.exif = exif;
    return metadata;
  };
}

/// What a CRW keeps outside its heap: XMP in a trailer, and in its THM file the Exif that the camera wrote.
void add_outside_metadata(Reading& reading, Image& main, const Image* thm) {
  const bool thm_has_exif = thm != nullptr && thm->describes_shot;
  const std::optional<Extent> xmp = ciff::find_trailer_xmp(*reading.source());
  main.metadata_size += (xmp ? xmp->size : 0) + (thm_has_exif ? thm->metadata_size : 0);
  main.metadata = [own = main.metadata, cameras = thm_has_exif ? thm->metadata : nullptr, file = reading.source(), xmp,
                   shape = main.shape()] {
    Metadata metadata = own ? own() : Metadata{};
    if (xmp)
      metadata.xmp = read_some(*file, *xmp);
    if (cameras)
      metadata.exif = exif_of_thm_for(cameras().exif, shape);
    return metadata;
  };
}

void account_for_bytes(Reading& reading, const HeapFile& heap, Image& main) {
  using Kind = FilePart::Kind;
  const Source& file = *reading.source();
  PartList& list = reading.parts();
  if (const auto trailer = ciff::find_trailer(file))
    list.claim(Kind::metadata, *trailer, "Canon trailer");
  for (const FilePart& part : list.parts(file, {heap.size(), file.size() - heap.size()}))
    if (part.kind == Kind::unknown && !main.frame.property("UnknownDataSize"))
      main.add(Format::ciff, "UnknownDataSize", concat(part.size));
  if (!reading.lists_parts())
    return;
  for (const Extent& place : heap.framing())
    list.claim(Kind::metadata, place, "CIFF");
  const HeapRecord* raw = find_raw_record(heap);
  for (const HeapRecord& record : heap.records())
    if (!record.is_heap() && &record != raw && record.type != ciff::preview && record.type != ciff::thumbnail)
      list.claim(Kind::metadata, record.data, "CIFF");
}

} // namespace

Match match_ciff(const Probe& probe) {
  if (probe.segment(SegmentKind::ciff) != nullptr)
    return Match::unasked;
  return is_heap_file(probe) && probe.head.substr(10, 4) == "CCDR" ? Match::unasked : Match::none;
}

Document describe_ciff(Reading& reading) {
  const Probe& probe = reading.probe();
  Document document;
  std::optional<HeapFile> heap;
  std::optional<RawFrame> raw;
  if (const Segment* segment = probe.segment(SegmentKind::ciff); segment != nullptr && probe.jpeg) {
    document.images.push_back(reading.jpeg_image(reading.source(), *probe.jpeg, reading.source()->size()));
    if (const Segment* jfxx = probe.segment(SegmentKind::jfxx))
      add_frame(reading, document, Role::thumbnail, "the thumbnail",
                [&] { return ciff::jfxx_thumbnail(reading, *jfxx); });
    heap = unless_damaged([&] { return HeapFile(sub_source(reading.source(), segment->body), reading.budget()); });
    if (!heap) {
      reading.warn("the CIFF properties are unreadable");
      reading.depart("CIFF 4.4", "the heap file's header or table is unreadable");
    }
  } else if (is_heap_file(probe)) {
    raw = add_crw_frames(reading, heap.emplace(reading.source(), reading.budget()), document);
  } else {
    throw Error(ErrorKind::unsupported,
                probe.jpeg ? "not a CIFF file: this JPEG image has no CIFF heap"
                           : "not a CIFF file: it has no heap header. A .CRW from CHDK firmware is a bare sensor dump");
  }
  if (document.images.empty())
    reading.fail("the CIFF file holds no image");

  const std::size_t own_images = document.images.size();
  if (const SourcePtr thm = reading.options().companions ? ciff::open_thm(*reading.source()) : nullptr)
    add_frame(reading, document, Role::thumbnail, "the THM file", [&] {
      Image image = reading.jpeg_image(cached_source(thm), {0, thm->size()});
      if (heap)
        ciff::require_same_shot(image.metadata().exif, ciff::Properties(*heap));
      return image;
    });
  if (heap)
    apply_properties(reading, *heap, document);
  if (heap && !probe.jpeg)
    add_outside_metadata(reading, document.images[0],
                         document.images.size() > own_images ? &document.images.back() : nullptr);
  if (heap && !probe.jpeg)
    account_for_bytes(reading, *heap, document.images[0]);
  const Image& main = document.images[0];
  for (Image& image : std::span(document.images).subspan(1)) {
    image.inherit_from(main);
    if (main.frame.role == Role::picture)
      image.frame.parent = 0;
  }
  if (raw)
    apply_raw_options(document, 0, *raw, Format::ciff, reading);
  return document;
}

} // namespace polyframe
