#include "polyframe/reductions.h"

#include <cmath>

#include "formats/file_state.h"
#include "raster/resample.h"

namespace polyframe {
namespace {

/// As in GDAL's JPEG driver.
constexpr int smallest_reduced_side = 128;

/// Whether two 8-bit pictures of one size and format have the same tones, all over and cell by cell.
bool tones_agree(const PixelBuffer& a, const PixelBuffer& b, int channel) {
  // In levels of 255. Cameras' own thumbnails stay within these, although they are sharpened and coarsely compressed.
  constexpr double most_mean_difference = 1.5;
  constexpr double most_cell_difference = 16;
  constexpr int cells_a_side = 12;
  struct Cell {
    double difference = 0;
    int count = 0;
  };

  const Size size = a.size();
  const int channels = a.format().channels;
  std::array<Cell, cells_a_side * cells_a_side> cells{};
  double total = 0;
  for (int y = 0; y < size.height; ++y)
    for (int x = 0; x < size.width; ++x) {
      const int difference = a.row(y)[x * channels + channel] - b.row(y)[x * channels + channel];
      Cell& cell = cells.at(y * cells_a_side / size.height * cells_a_side + x * cells_a_side / size.width);
      cell.difference += difference;
      ++cell.count;
      total += difference;
    }
  return std::abs(total) <= most_mean_difference * static_cast<double>(size.area()) &&
         std::ranges::all_of(
             cells, [](const Cell& cell) { return std::abs(cell.difference) <= most_cell_difference * cell.count; });
}

/// A thumbnail if it agrees with its picture, and otherwise the picture at that size.
class CheckedThumbnail final : public FullSizeRaster {
public:
  CheckedThumbnail(RasterPtr thumbnail, RasterPtr picture, int picture_scale)
      : FullSizeRaster(thumbnail->size(), thumbnail->format()), thumbnail_(std::move(thumbnail)),
        picture_(std::move(picture)), picture_scale_(picture_scale) {}

private:
  void decode_full(const Rect& region, Destination& out, const Job& job) const override {
    std::unique_lock lock(mutex_);
    if (!chosen_)
      chosen_ = choose(job);
    lock.unlock();
    out.put(chosen_->band(region, {}));
  }

  [[nodiscard]] Pixels choose(const Job& job) const {
    PixelBuffer picture(picture_->size().reduced(picture_scale_), format());
    picture_->decode(Rect::of(picture.size()), picture_scale_, picture, job);
    Pixels reduced = resample(picture, size());
    Pixels stored = stored_pixels(job);
    for (int channel = 0; channel < format().channels; ++channel)
      if (!stored || !tones_agree(*stored, *reduced, channel))
        return reduced;
    return stored;
  }

  /// Null for a damaged thumbnail. That needs no warning, as the picture stands in for it.
  [[nodiscard]] Pixels stored_pixels(const Job& job) const {
    auto pixels = std::make_unique<PixelBuffer>(size(), format());
    Warning damage;
    try {
      thumbnail_->decode(Rect::of(size()), 1, *pixels, {job.threads, job.progress, damage});
    } catch (const Error& error) {
      if (error.kind() == ErrorKind::io || error.kind() == ErrorKind::cancelled)
        throw;
      return nullptr;
    }
    return damage.get() ? nullptr : std::move(pixels);
  }

  RasterPtr thumbnail_;
  RasterPtr picture_;
  int picture_scale_;
  mutable std::mutex mutex_;
  mutable Pixels chosen_;
};

/// Largest first. None for a picture of more than 8 bits, such as a raw one: its thumbnail is always another rendering.
std::vector<RasterPtr> stored_reductions(const File& file, std::size_t frame) {
  const std::span<const Frame> frames = file.frames();
  std::vector<RasterPtr> found;
  for (std::size_t i = 0; i < frames.size(); ++i)
    if (frames[i].parent == frame && (frames[i].role == Role::preview || frames[i].role == Role::thumbnail))
      found.push_back(FileAccess::image(file, i).raster);
  if (const std::optional<File> thumbnail = file.exif_thumbnail(frame))
    found.push_back(FileAccess::image(*thumbnail, 0).raster);
  std::erase_if(found, [&](const RasterPtr& each) {
    return each->format() != frames[frame].pixels || each->format().bits != 8 ||
           !can_be_reduction(each->size(), frames[frame].size);
  });
  std::ranges::stable_sort(found, std::greater(), [](const RasterPtr& each) { return each->size().width; });
  return found;
}

/// A file of one frame, which stands for `whole` in messages.
File file_showing(RasterPtr raster, const File& whole) {
  Document document;
  document.images.emplace_back().set_raster(std::move(raster));
  document.images.front().metadata = [] { return Metadata(); };
  const OpenOptions options{.limits = FileAccess::limits(whole)};
  Budget budget(options.limits);
  Reading reading({memory_source({}, "")}, options, budget);
  return FileAccess::show(std::move(document), FileAccess::name(whole), whole.format(), reading);
}

} // namespace

std::vector<Reduction> reductions_of(const File& file, std::size_t frame, ReductionSet set) {
  std::vector<Reduction> levels;
  if (set == ReductionSet::none)
    return levels;
  const RasterPtr& picture = FileAccess::image(file, frame).raster;
  const Size full = picture->size();
  int scale = 1;
  while (scale < 8 && std::max(full.width, full.height) >= smallest_reduced_side * scale * 2) {
    scale *= 2;
    levels.push_back({file, frame, scale});
  }
  int width = full.reduced(scale).width;
  for (const RasterPtr& stored : set == ReductionSet::all ? stored_reductions(file, frame) : std::vector<RasterPtr>())
    if (stored->size().width < width) {
      levels.push_back({file_showing(std::make_shared<CheckedThumbnail>(stored, picture, scale), file)});
      width = stored->size().width;
    }
  return levels;
}

bool can_be_reduction(Size small, Size large) {
  // Rounding costs a pixel, and cameras cut up to 1% from a thumbnail.
  const std::int64_t skew =
      std::abs(std::int64_t{small.width} * large.height - std::int64_t{small.height} * large.width);
  return skew <= std::int64_t{large.width} + large.height + std::int64_t{small.width} * large.height / 100;
}

} // namespace polyframe
