#include "containers/media_search.h"

#include <algorithm>

#include "containers/jpeg_scan.h"
#include "io/byte_view.h"
#include "io/png_signature.h"

namespace polyframe {
namespace {

constexpr std::size_t box_head = 8;

bool is_four_letters(std::string_view name) {
  return name.size() == 4 && std::ranges::all_of(name, [](char letter) { return letter >= ' ' && letter <= '~'; });
}

class MediaSearch {
public:
  MediaSearch(const SourcePtr& source, Extent region)
      : source_(sub_source(source, {0, region.end()})), at_(region.offset), spare_work_((1 << 20) + 4 * region.size) {}

  std::vector<Media> run() {
    std::vector<Media> found;
    while (const std::optional<Media::Kind> kind = next_signature()) {
      const std::uint64_t start = at_;
      const std::optional<Media> media = kind == Media::Kind::jpeg  ? jpeg()
                                         : kind == Media::Kind::png ? png()
                                                                    : video();
      if (media) {
        found.push_back(*media);
        at_ = media->place.end();
      } else if (const std::uint64_t work = at_ - start; work < spare_work_) {
        // A chance signature may have led past a real one. Only a file made of them has that passed over.
        spare_work_ -= work;
        at_ = start;
      }
      at_ = std::max(at_, start + 1);
    }
    return found;
  }

private:
  /// Stops where it begins.
  std::optional<Media::Kind> next_signature() {
    for (; at_ + box_head <= source_->size(); ++at_) {
      if (at_ < window_start_ || at_ + box_head > window_start_ + window_.size()) {
        window_start_ = at_;
        window_ = read_all(*source_, {at_, std::min<std::uint64_t>(1 << 16, source_->size() - at_)}, "the file");
      }
      const std::string_view head(reinterpret_cast<const char*>(&window_[at_ - window_start_]), box_head);
      if (head[1] == '\xD8' && head.starts_with("\xFF\xD8\xFF"))
        return Media::Kind::jpeg;
      if (head[1] == 'P' && head == png_signature)
        return Media::Kind::png;
      if (head[4] == 'f' && head.ends_with("ftyp"))
        return Media::Kind::video;
    }
    return std::nullopt;
  }

  // These three leave `at_` where their reading ended.

  std::optional<Media> jpeg() {
    const std::uint64_t start = at_;
    Budget unbounded(Limits{.metadata_mib = UINT32_MAX});
    constexpr std::uint64_t longest_header = 16 << 20;
    const JpegHeader header = read_jpeg_header(*source_, start, unbounded, start + longest_header);
    at_ = header.scan_start;
    if (!header.fault.empty() || at_ > source_->size())
      return std::nullopt;
    const JpegEnd end = find_jpeg_end(*source_, header);
    return Media{Media::Kind::jpeg, {start, end.offset - start}, end.complete, "image/jpeg"};
  }

  std::optional<Media> png() {
    constexpr std::size_t checksum = 4;
    const std::uint64_t start = at_;
    bool has_pixels = false, ended = false;
    for (at_ += png_signature.size(); !ended;) {
      const Bytes head = read_some(*source_, {at_, box_head});
      if (head.size() < box_head || !is_four_letters(ByteView(head).from(4).text()))
        break;
      at_ += box_head + ByteView(head).u32(0) + checksum;
      has_pixels |= ByteView(head).text().ends_with("IDAT");
      ended = ByteView(head).text().ends_with("IEND");
    }
    const bool whole = ended && at_ <= source_->size();
    at_ = std::min(at_, source_->size());
    return has_pixels ? std::optional(Media{Media::Kind::png, {start, at_ - start}, whole, "image/png"}) : std::nullopt;
  }

  std::optional<Media> video() {
    const std::uint64_t start = at_;
    bool has_movie = false, whole = true;
    for (;;) {
      const Bytes bytes = read_some(*source_, {at_, 2 * box_head});
      const ByteView head(bytes);
      const std::string_view type = head.size() < box_head ? "" : head.sub(4, 4).text();
      if (!is_four_letters(type) || (type == "ftyp" && at_ != start))
        break;
      const std::uint64_t rest = source_->size() - at_;
      const std::uint64_t size = head.u32(0) == 0                       ? rest
                                 : head.u32(0) == 1 && head.holds(8, 8) ? head.number(8, 8)
                                                                        : head.u32(0);
      const bool is_movie = type == "moov" || type == "mdat";
      if (size < box_head || (size > rest && !is_movie))
        break;
      has_movie |= is_movie;
      whole = size <= rest;
      at_ += std::min(size, rest);
    }
    const std::string brand(ByteView(read_some(*source_, {start + box_head, 4})).text());
    if (!has_movie || brand.starts_with("hei") || brand == "mif1" || brand == "avif")
      return std::nullopt;
    return Media{Media::Kind::video, {start, at_ - start}, whole, brand == "qt  " ? "video/quicktime" : "video/mp4"};
  }

  SourcePtr source_;
  std::uint64_t at_;
  std::uint64_t spare_work_;
  std::uint64_t window_start_ = 0;
  Bytes window_;
};

} // namespace

std::vector<Media> find_media(const SourcePtr& source, Extent region) {
  return MediaSearch(source, region).run();
}

std::vector<Media> find_images(Bytes& data) {
  Bytes mended = data;
  const std::string_view text = ByteView(data).text();
  for (const char* start : {"\xD8\xFF\xDB", "\xD8\xFF\xE0", "\xD8\xFF\xE1"}) // No coded data has these.
    for (std::size_t at = 1; (at = text.find(start, at)) != std::string_view::npos; ++at)
      mended[at - 1] = 0xFF;
  std::vector<Media> images;
  for (const Media& media : find_media(borrowed_source(mended, ""), {0, mended.size()}))
    if (media.is_image())
      data[images.emplace_back(media).place.offset] = mended[media.place.offset];
  return images;
}

bool hides_image(std::span<const std::uint8_t> data) {
  Bytes copy(data.begin(), data.end());
  return !find_images(copy).empty();
}

} // namespace polyframe
