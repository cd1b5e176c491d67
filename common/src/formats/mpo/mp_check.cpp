#include "formats/mpo/mp_check.h"

#include <set>

#include "containers/exif.h"
#include "containers/jpeg_scan.h"
#include "formats/mpo/panorama.h"
#include "io/text.h"

namespace polyframe::mp {
namespace {

class Checker {
public:
  Checker(Reading& reading, const Extensions& index, std::span<const Located> images)
      : reading_(reading), index_(index), entries_(index.entries), images_(images), by_entry_(entries_.size()),
        parent_of_(entries_.size()), baseline_file_(!entries_.empty() && entries_[index.own_entry].type() == baseline) {
    for (const Located& image : images)
      if (image.number)
        by_entry_[*image.number] = &image;
  }

  void run() {
    if (!index_.index) {
      depart("5.2", "the first image has no readable MP Index IFD");
      return;
    }
    check_index(*index_.index);
    check_entries();
    for (std::size_t i = 0; i < entries_.size(); ++i)
      check_dependents(i);
    for (const Located& image : images_) {
      check_stream(image);
      if (image.number && is_thumbnail(image.entry.type()))
        check_thumbnail(image, *image.number);
      else
        check_attributes(image);
    }
  }

private:
  template <class... Parts>
  void depart(std::string_view clause, const Parts&... parts) {
    reading_.depart(concat("DC-007 ", clause), concat(parts...));
  }

  void check_version(const Ifd& ifd, std::string_view clause, std::string_view where) {
    if (const auto value = ifd.value(version); value && value->view().text() != "0100")
      depart(clause, "MPFVersion of ", where, " is \"", clean_text(value->view().text()), "\", not \"0100\"");
  }

  void check_index(const Ifd& ifd) {
    reading_.check_tags(ifd, index_tags(), "DC-007 5.2.3", "the index");
    check_version(ifd, "5.2.3.1", "the index");
    for (const std::uint16_t id : {version, number_of_images, entry})
      if (!ifd.has(id))
        depart("5.2.5", "the index lacks ", tag_info(index_tags(), id).name);
    const std::uint64_t count = ifd.whole(number_of_images).value_or(entries_.size());
    if (const Field* field = ifd.find(entry); field != nullptr && field->count != entry_size * count)
      depart("5.2.3.3", "MPEntry has a count of ", field->count, " for ", count, " images");
    else if (!index_.fault.empty())
      depart("5.2.3.3", "the index is damaged: ", index_.fault);
    if (const Field* field = ifd.find(uid_list); field != nullptr && field->count != uid_size * count)
      depart("5.2.3.4", "ImageUIDList has a count of ", field->count, " for ", count, " images");
    if (baseline_file_ && ifd.next() != 0)
      depart("6.1.1.1", "the offset of the next IFD is not 0 in a baseline file");
    else if (ifd.next() != 0 && !index_.attributes)
      depart("5.2", "the offset of the MP Attribute IFD leads to no IFD");
  }

  void check_entries() {
    if (entries_.empty())
      return;
    const Entry& own = entries_[index_.own_entry];
    if (own.offset != 0)
      depart("5.2.3.3.3", "the first image's offset is ", own.offset, ", not 0");
    if (std::ranges::count_if(entries_, [](const Entry& other) { return other.has(representative_flag); }) > 1)
      depart("5.2.3.3.1", "more than one image is the representative");
    if (baseline_file_ &&
        std::ranges::count_if(entries_, [](const Entry& other) { return other.type() < original; }) > 3)
      depart("6.1", "a baseline file has ", entries_.size(), " images");
    const auto main = std::ranges::find_if_not(entries_, is_thumbnail, &Entry::type);
    for (std::size_t i = 0; i < entries_.size(); ++i) {
      const std::uint32_t type = entries_[i].type();
      const bool accompanies = is_thumbnail(type) || type == gain_map || type == original;
      if (entries_[i].data_format() != 0)
        depart("5.2.3.3.1", "image ", i + 1, " has the reserved data format ", entries_[i].data_format());
      if (std::ranges::count(types, type, &Word::code) == 0)
        depart("5.2.3.3.1", "image ", i + 1, " has the reserved type ", hex(type, 6));
      else if (baseline_file_ && i != index_.own_entry && !accompanies)
        depart("6.1", "image ", i + 1, " of a baseline file has type ", hex(type, 6), ", which is no large thumbnail");
      else if (!baseline_file_ && !accompanies && type != main->type())
        depart("6.2.1.1", "image ", i + 1, " has type ", hex(type, 6), " beside ", hex(main->type(), 6));
    }
  }

  void check_dependents(std::size_t i) {
    const Entry& own = entries_[i];
    if (own.has(parent_flag) && own.has(child_flag))
      depart("6.2.1.3", "image ", i + 1, " is both a parent and a child");
    if (own.has(parent_flag) != (own.dependents[0] != 0))
      depart("5.2.3.3.4", "the parent flag of image ", i + 1, " disagrees with its dependent entry numbers");
    std::set<std::uint32_t> classes;
    for (const std::size_t number : own.dependents) {
      if (number > entries_.size() || number == i + 1) {
        depart("5.2.3.3.4", "image ", i + 1, " has the dependent entry number ", number);
      } else if (number != 0) {
        const Entry& child = entries_[number - 1];
        parent_of_[number - 1] = i;
        if (!child.has(child_flag))
          depart("5.2.3.3.1", "image ", number, " is a dependent image without the child flag");
        if (is_thumbnail(child.type()) && !classes.insert(child.type()).second)
          depart("6.1.2.4.1", "image ", i + 1, " has two large thumbnails of one class");
      }
    }
  }

  void check_stream(const Located& image) {
    const JpegHeader& header = image.header;
    const JpegEnd end = find_jpeg_end(*sub_source(reading_.source(), {0, image.end}), header);
    if (!header.fault.empty() || !end.complete)
      depart("5.1", image.name(), " is not a whole JPEG image");
    else if (image.number && end.offset - header.start != image.entry.size)
      depart("5.2.3.3.2", image.name(), " has ", end.offset - header.start, " bytes, and its entry says ",
             image.entry.size);
    if (std::ranges::count(header.segments, SegmentKind::mpf, &Segment::kind) > 1)
      depart("5.2.1", image.name(), " has more than one MPF segment");
    const Segment* exif = header.find(SegmentKind::exif);
    if (exif == nullptr)
      return;
    if (const Segment* mpf = header.find(SegmentKind::mpf); mpf != nullptr && mpf != exif + 1)
      depart("5.1", "the MPF segment of ", image.name(), " does not directly follow the Exif segment");
    const ExifSummary summary = summarize_exif(sub_source(reading_.source(), exif->body));
    const auto is_padded = [](int valid, int coded) { return valid <= coded && valid > coded - 16; };
    if (summary.size &&
        !(is_padded(summary.size->width, header.size.width) && is_padded(summary.size->height, header.size.height)))
      depart("7", "the Exif data of ", image.name(), " says ", *summary.size, ", and the image is ", header.size);
    if (is_thumbnail(image.entry.type()) && summary.describes_shot)
      depart("7", "the large thumbnail ", image.name(), " repeats the Exif tags of its source");
  }

  void check_thumbnail(const Located& image, std::size_t number) {
    if (image.header.start != 0 && image.header.find(SegmentKind::mpf) != nullptr)
      depart("6.1.2.1", "the large thumbnail ", image.name(), " has an MPF segment");
    const auto parent = parent_of_[number];
    if (!parent)
      depart("6.1.2.4.1", "the large thumbnail ", image.name(), " depends on no image");
    const Located* source = by_entry_[parent.value_or(index_.own_entry)];
    const ThumbnailClass* kind = thumbnail_class(image.entry.type());
    if (kind != nullptr && source != nullptr && source->header.size.area() > 0 &&
        !kind->admits(image.header.size, source->header.size))
      depart("6.1.2.2", "the large thumbnail ", image.name(), " is ", image.header.size, ", where its class asks for ",
             kind->fitted(source->header.size));
  }

  void check_attributes(const Located& image) {
    const std::string name = image.name();
    const Ifd tags = image.extensions.attributes.value_or(Ifd());
    if (image.header.start != 0 && image.extensions.index)
      depart("6.2.1.2", name, " has an MP Index IFD");
    if (image.header.start != 0 && image.extensions.attributes && !tags.has(version))
      depart("5.2.4.1", "the attributes of ", name, " lack MPFVersion");
    reading_.check_tags(tags, attribute_tags(), "DC-007 5.2.4", name);
    check_version(tags, "5.2.4.1", name);

    const std::uint32_t type = image.entry.type();
    const bool counted = type == undefined && !baseline_file_ && index_.index && index_.index->has(total_frames);
    if ((is_multi_frame(type) || counted) && !tags.has(individual_number))
      depart(concat("6.2.2.", counted ? 4 : type & 3), name, " lacks MPIndividualNum");
    if (const auto number = image.sequence_number(); number && !numbers_.insert(*number).second)
      depart("6.2.2.5", name, " repeats MPIndividualNum ", *number);
    if ((type == disparity || type == multi_angle) && !tags.has(base_viewpoint))
      depart("5.2.4.5", name, " lacks BaseViewpointNum");
    if (!PanOrientation(tags.whole(pan_orientation).value_or(1)).names_one_order())
      depart("5.2.4.3", "PanOrientation of ", name, " does not name one scan order");

    constexpr std::array<std::pair<std::uint16_t, double>, 7> ranges{
        {{overlap_h, 1}, {overlap_v, 1}, {convergence, 180}, {divergence, 90}, {yaw, 180}, {pitch, 180}, {roll, 180}}};
    for (const auto& [id, most] : ranges)
      if (const double value = tags.number(id).value_or(0); std::abs(value) > most)
        reading_.depart(tag_info(attribute_tags(), id).clause,
                        concat(tag_info(attribute_tags(), id).name, " of ", name, " is ", decimal(value)));
  }

  Reading& reading_;
  const Extensions& index_;
  const std::vector<Entry>& entries_;
  std::span<const Located> images_;
  std::vector<const Located*> by_entry_;
  std::vector<std::optional<std::size_t>> parent_of_;
  bool baseline_file_;
  std::set<std::uint32_t> numbers_;
};

} // namespace

void check(Reading& reading, const Extensions& index, std::span<const Located> images) {
  // A plain JPEG claims to be no MP file, unless its name does.
  if (images[0].header.find(SegmentKind::mpf) != nullptr || reading.probe().extension == "mpo")
    Checker(reading, index, images).run();
}

} // namespace polyframe::mp
