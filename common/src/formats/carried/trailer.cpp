#include "formats/carried/trailer.h"

#include <map>

#include "containers/jpeg_scan.h"
#include "containers/media_search.h"
#include "formats/carried/carried.h"
#include "formats/carried/trailer_records.h"
#include "io/text.h"

namespace polyframe::carried {
namespace {

using Kind = FilePart::Kind;

class TrailerReader {
public:
  TrailerReader(Reading& reading, Document& document, std::size_t picture, Extent place, Ending& ending)
      : reading_(reading), document_(document), picture_(picture), place_(place), ending_(ending) {}

  void run(bool may_hold_frames) {
    reading_.try_frame("what the trailer lists", [&] { table_ = read_trailer_records(*reading_.source()); });
    search();
    if (may_hold_frames) {
      add_leia_views();
      add_pictures_without_index();
      for (const auto& [offset, found] : images_)
        add(found, Role::auxiliary, found.name.empty() ? "Appended" : found.name, picture_);
    }
    std::uint64_t unknown = 0;
    for (const FilePart& part : known_.parts(*reading_.source(), place_)) {
      unknown += part.kind == Kind::unknown ? part.size : 0;
      if (part.kind == Kind::metadata || part.kind == Kind::video)
        reading_.parts().claim(part.kind, {part.offset, part.size}, part.name);
    }
    if (unknown > 0)
      picture().add(Format::mpo, "UnknownDataSize", concat(unknown));
  }

private:
  struct Found {
    Media media;
    std::string name;
  };

  [[nodiscard]] Image& picture() { return document_.images[picture_]; }

  /// Record by record, so that nothing is taken to reach beyond its own.
  void search() {
    const std::string table_name = concat(table_.maker, " trailer");
    for (const Extent& framing : table_.framing)
      known_.claim(Kind::metadata, framing, table_name);
    std::uint64_t at = place_.offset;
    for (const TrailerRecord& record : table_.records) {
      if (record.data.offset < at)
        continue;
      search({at, record.data.offset - at}, "");
      if (!search(record.data, record.name) && record.data.size <= too_small_for_a_picture)
        known_.claim(Kind::metadata, record.data, table_name);
      at = record.data.end();
    }
    search({at, place_.end() - at}, "");
  }

  bool search(Extent region, const std::string& name) {
    const std::vector<Media> all = find_media(reading_.source(), region);
    for (const Media& media : all) {
      reading_.budget().spend(sizeof(Found) + sizeof(FilePart));
      if (!media.is_image()) {
        known_.claim(Kind::video, media.place, media.mime);
        if (media.whole && !picture().frame.property("Video"))
          picture().add(
              {{Format::mpo, "Video", std::string(media.mime)}, {Format::mpo, "VideoSize", concat(media.place.size)}});
      } else if (media.whole) {
        images_.emplace(media.place.offset, Found{media, name});
      }
    }
    return !all.empty();
  }

  bool add(const Found& found, Role role, std::string label, std::size_t parent) {
    const Extent place = found.media.place;
    const bool added = add_image(reading_, document_, {Carrier::trailer, role, std::move(label), parent}, [&] {
      return coded_image(reading_, sub_source(reading_.source(), place), place.offset);
    });
    if (added)
      known_.claim(Kind::frame, place);
    return added;
  }

  /// Gives the new frame's number.
  std::optional<std::size_t> add_leia_record(std::uint32_t id, Role role, const std::string& label,
                                             std::size_t parent) {
    const auto record = std::ranges::find(table_.records, id, &TrailerRecord::id);
    const auto found =
        record == table_.records.end() ? decltype(images_)::node_type() : images_.extract(record->data.offset);
    if (found.empty())
      reading_.warn(concat("the embedded image \"", label, "\" is left out: Leia's record ", id, " holds none"));
    return !found.empty() && add(found.mapped(), role, label, parent) ? std::optional(document_.images.size() - 1)
                                                                      : std::nullopt;
  }

  void add_leia_views() {
    const std::vector<LeiaView>& views = table_.views;
    if (views.empty() || views[0].picture) // Views go from left to right, and the file's own picture is frame 0.
      return;
    const auto label = [&](std::size_t i) {
      return views.size() > 2 ? concat("View ", i + 1) : std::string(i == 0 ? "Left" : "Right");
    };
    std::vector<std::optional<std::size_t>> pictures{picture_};
    for (std::size_t i = 1; i < views.size(); ++i)
      if (pictures.emplace_back(add_leia_record(views[i].picture.value_or(0), Role::picture, label(i), picture_)))
        picture().frame.label = label(0);
    for (std::size_t i = 0; i < views.size(); ++i)
      if (const auto [depth, parent] = std::pair(views[i].depth, pictures[i]); depth && parent)
        add_leia_record(*depth, Role::depth, views.size() > 1 ? label(i) + " depth" : "Depth", *parent);
  }

  /// In a file that is named as an MPO, JPEG images that follow one another are its pictures.
  void add_pictures_without_index() {
    if (reading_.probe().extension != "mpo" || document_.images.size() > 1 || !table_.records.empty() ||
        reading_.probe().segment(SegmentKind::mpf) != nullptr)
      return;
    for (; !images_.empty() && images_.begin()->second.media.kind == Media::Kind::jpeg; images_.erase(images_.begin()))
      reading_.try_frame("an image behind the first", [&] {
        const Extent place = images_.begin()->second.media.place;
        enforce(reading_.limits(), &Limits::frames, document_.images.size() + 1, "frames");
        Image image = reading_.jpeg_image(reading_.source(), place);
        known_.claim(Kind::frame, place);
        ending_.last = *image.jpeg;
        ++ending_.pictures;
        document_.images.push_back(std::move(image));
      });
    if (ending_.pictures > 1)
      reading_.warn(concat("the MP index is missing, and a search found ", ending_.pictures, " images"));
  }

  Reading& reading_;
  Document& document_;
  std::size_t picture_;
  Extent place_;
  Ending& ending_;
  TrailerRecords table_;
  std::map<std::uint64_t, Found> images_; ///< By offset: those that are no frames yet.
  PartList known_;
};

} // namespace

Extent find_trailer(const Ending& ending, std::optional<std::uint64_t> stated_end) {
  const SourcePtr& file = ending.last.source;
  const JpegHeader& header = ending.last.header;
  if (!header.fault.empty() || stated_end == file->size() || ending.embedded_end == file->size())
    return {};
  const bool data_follows = ending.listed_data > header.scan_start;
  const bool ends_there =
      stated_end > header.scan_start && read_some(*file, {stated_end.value_or(0) - 2, 2}) == Bytes{0xFF, marker::eoi};
  const JpegEnd last =
      ends_there
          ? JpegEnd{stated_end.value_or(0), true}
          : find_jpeg_end(*sub_source(file, {0, data_follows ? ending.listed_data.value_or(0) : file->size()}), header);
  const std::uint64_t start = std::max(last.offset, ending.embedded_end);
  return last.complete || data_follows ? Extent{start, file->size() - start} : Extent{};
}

void add_trailer(Reading& reading, Document& document, std::size_t picture, TrailerPlace place, Ending& ending) {
  if (place.bytes.size > 0)
    TrailerReader(reading, document, picture, place.bytes, ending).run(place.may_hold_frames);
}

} // namespace polyframe::carried
