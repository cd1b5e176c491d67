#include "formats/mpo/mp_locate.h"

#include <map>
#include <numeric>

#include "containers/jpeg_scan.h"
#include "io/text.h"

namespace polyframe::mp {
namespace {

class Locator {
public:
  Locator(Reading& reading, const Extensions& index) : reading_(reading), file_(*reading.source()), index_(index) {}

  std::vector<Located> run(const JpegHeader& first) {
    Located& own = found_[0] = {.header = first};
    if (!index_.entries.empty())
      own.number = index_.own_entry;
    follow_index(first.scan_start);
    const bool lost_its_index = first.find(SegmentKind::mpf) == nullptr && reading_.probe().extension == "mpo";
    // Apple's maps count the file's images without listing them, and are whole when they are saved by themselves.
    const bool only_counts = index_.index && !index_.index->has(entry);
    if (!index_.fault.empty() && !only_counts)
      reading_.warn("the MP index is damaged: " + index_.fault);
    if (!lost_.empty() || !index_.fault.empty() || lost_its_index)
      recover(first, lost_its_index);
    if (only_counts && found_.size() > 1)
      reading_.warn("the MP index is damaged: " + index_.fault);

    std::vector<Located> images;
    for (auto& [start, image] : found_) {
      if (!images.empty())
        images.back().end = start;
      image.end = file_.size();
      image.extensions = start == 0 ? index_ : read_extensions(reading_.source(), image.header);
      if (image.number)
        image.entry = index_.entries[*image.number];
      images.push_back(std::move(image));
    }
    note_cut(images.back());
    return images;
  }

private:
  struct Stream {
    JpegHeader header;
    std::uint64_t size;
  };

  /// In order of offset, so that entries which point at or into the same header cost nothing.
  void follow_index(std::uint64_t header_end) {
    std::vector<std::size_t> order(index_.entries.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](std::size_t i) { return index_.entries[i].offset; });
    for (const std::size_t i : order) {
      if (i == index_.own_entry)
        continue;
      const std::uint64_t start = index_.base + index_.entries[i].offset;
      if (start >= header_end && start < file_.size()) {
        JpegHeader header = read_jpeg_header(file_, start, reading_.budget());
        header_end = header.scan_start;
        if (header.fault.empty() && !is_exif_thumbnail(header)) {
          found_[start] = {.header = std::move(header), .number = i};
          continue;
        }
        if (!header.fault.empty())
          faults_[i] = header.fault;
      }
      lost_.push_back(i);
    }
  }

  /// The streams that follow one another in the file and that no entry has led to.
  std::vector<Stream> find_unclaimed(const JpegHeader& first) {
    searched_to_ = 0;
    std::vector<Stream> streams;
    MarkerScanner scanner(file_, first.scan_start);
    scanner.seek(find_jpeg_end(file_, scanner).offset);
    // Behind a header that cannot be read, the next stream may be only its Exif thumbnail.
    for (bool in_wreck = !first.fault.empty(); const auto code = scanner.next();) {
      if (*code != marker::soi)
        continue;
      const std::uint64_t start = scanner.position() - 2;
      JpegHeader header = read_jpeg_header(file_, start, reading_.budget());
      scanner.seek(std::max(header.scan_start, start + 2));
      if (!header.fault.empty()) {
        in_wreck = in_wreck || !header.segments.empty();
        continue;
      }
      scanner.seek(find_jpeg_end(file_, scanner).offset);
      const bool embedded = is_exif_thumbnail(header) || (in_wreck && header.size.area() <= 160 * 120);
      if (!found_.contains(start) && !embedded)
        streams.push_back({std::move(header), scanner.position() - start});
      enforce(reading_.limits(), &Limits::frames, found_.size() + streams.size(), "frames");
    }
    return streams;
  }

  /// A stale offset may land on one, and a search finds one where an image's own start is destroyed.
  bool is_exif_thumbnail(const JpegHeader& header) {
    if (header.find(SegmentKind::mpf) != nullptr || header.find(SegmentKind::exif) != nullptr ||
        header.size.area() > 320 * 240)
      return false;
    const std::uint64_t start = header.start;
    const std::uint64_t from = std::max(searched_to_, start - std::min<std::uint64_t>(start, 1 << 16));
    searched_to_ = start;
    const Bytes bytes = read_some(file_, {from, start - from});
    const ByteView before(bytes);
    const std::size_t at = before.text().rfind(segment_type(SegmentKind::exif).identifier);
    return at != std::string_view::npos && at >= 4 && before.u16(at - 4) == 0xFFE1 &&
           at - 2 + before.u16(at - 2) > before.size();
  }

  void recover(const JpegHeader& first, bool needs_mpf) {
    std::vector<Stream> streams = find_unclaimed(first);
    // A stream of an entry's size is that entry's. The others pair up in stored order.
    std::map<std::size_t, std::size_t> entry_of_stream;
    std::multimap<std::uint64_t, std::size_t> by_size;
    for (std::size_t i = 0; i < streams.size(); ++i)
      by_size.emplace(streams[i].size, i);
    std::erase_if(lost_, [&](std::size_t entry) {
      const auto same = by_size.lower_bound(index_.entries[entry].size);
      if (same == by_size.end() || same->first != index_.entries[entry].size)
        return false;
      entry_of_stream[same->second] = entry;
      by_size.erase(same);
      return true;
    });
    std::size_t paired = 0;
    for (std::size_t i = 0; i < streams.size(); ++i) {
      if (!entry_of_stream.contains(i) && paired < lost_.size())
        entry_of_stream[i] = lost_[paired++];
      Located image{.header = std::move(streams[i].header)};
      if (entry_of_stream.contains(i)) {
        image.number = entry_of_stream[i];
        reading_.warn(concat("the MP index has a wrong offset for ", image.name(), ", which was found by a search"));
        reading_.depart("DC-007 5.2.3.3.3", concat(image.name(), " is not at its offset"));
      } else if (needs_mpf && image.header.find(SegmentKind::mpf) != nullptr) {
        reading_.warn("the MP index is missing, and an image was found by a search");
      } else if (index_.fault.empty()) {
        continue; // Stale data in a gap or a trailer.
      }
      found_[image.header.start] = std::move(image);
    }
    for (; paired < lost_.size(); ++paired)
      report_missing(lost_[paired]);
  }

  void report_missing(std::size_t entry) {
    const std::uint64_t start = index_.base + index_.entries[entry].offset;
    const std::string cause = start >= file_.size()     ? "the file is cut off or was edited"
                              : found_.contains(start)  ? "its entry points at another image"
                              : faults_.contains(entry) ? faults_[entry]
                                                        : "its offset is wrong";
    reading_.warn(concat("image ", entry + 1, " of ", index_.entries.size(), " is missing: ", cause));
    reading_.depart("DC-007 5.2.3.3.3", concat("image ", entry + 1, " is not at its offset, nor elsewhere"));
  }

  void note_cut(Located& last) {
    last.cut_off = last.header.fault.empty() && last.header.start + last.entry.size > file_.size() &&
                   !find_jpeg_end(file_, last.header).complete;
    if (last.cut_off)
      reading_.warn(concat(last.name(), " is cut off"));
  }

  Reading& reading_;
  const Source& file_;
  const Extensions& index_;
  std::map<std::uint64_t, Located> found_;
  std::vector<std::size_t> lost_;
  std::map<std::size_t, std::string> faults_;
  std::uint64_t searched_to_ = 0;
};

} // namespace

std::string Located::name() const {
  return number ? concat("image ", *number + 1) : concat("the image at byte ", header.start);
}

std::vector<Located> locate_images(Reading& reading, const JpegHeader& first, const Extensions& index) {
  enforce(reading.limits(), &Limits::frames, index.entries.size(), "frames");
  return Locator(reading, index).run(first);
}

} // namespace polyframe::mp
