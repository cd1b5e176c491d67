#include "read/reader.h"

#include <algorithm>
#include <utility>

#include "errors.h"
#include "options.h"
#include "read/raster.h"

namespace polyframe::driver {
namespace {

constexpr std::int64_t strip_pixels = 256 << 10;
constexpr Size smallest_block{64, 64};
constexpr std::int64_t largest_block_pixels = 4 << 20;
constexpr std::int64_t smallest_slab_bytes = 4 << 20;
constexpr std::int64_t largest_slab_bytes = 16 << 20;
constexpr std::int64_t smallest_sweep_pixels = 512 << 10;
constexpr int jpeg_rows = 16;     ///< The tallest common MCU.
constexpr int kernel_margin = 16; ///< Resampling makes the windows of a sweep overlap by a few rows.

/// Tiny strips or tiles are joined, as each block costs a few hundred bytes and a call.
Size joined(Size block, Size raster) {
  const auto multiple_from = [](std::int64_t least, int step) {
    return static_cast<int>((least + step - 1) / step * step);
  };
  const int width = std::min(multiple_from(smallest_block.width, block.width), raster.width);
  return {width, std::min(multiple_from((smallest_block.area() + width - 1) / width, block.height), raster.height)};
}

/// New blocks are locked until they are filled, so GDAL cannot hold them to its limit.
std::int64_t cache_budget() {
  return GDALGetCacheMax64() / 4 * 3;
}

/// A caller's new buffer costs more in page faults than in decoding.
void prepare_buffer(const Planes& buffer) {
  const GSpacing sample_bytes = GDALGetDataTypeSizeBytes(buffer.type);
  const auto channels = std::ranges::count_if(buffer.channels, [](const void* start) { return start != nullptr; });
  if (buffer.pixel_space <= 0 || buffer.pixel_space > sample_bytes * channels ||
      buffer.line_space != buffer.pixel_space * buffer.area.width)
    return; // There are gaps, which are not ours to touch.
  for (std::uint8_t* start : buffer.channels)
    if (start != nullptr)
      prepare_to_fill(start, buffer.line_space * buffer.area.height - buffer.pixel_space + sample_bytes);
}

} // namespace

Reader::Reader(const Raster& raster) : raster_(raster), blocks_{raster.size(), raster.size(), raster.type()} {
  const Frame& frame = raster.frame();
  const Size size = raster.size();
  const bool turned = raster.orientation().turns();
  if (frame.block && frame.block->area() <= largest_block_pixels && !turned && raster.selection().scale == 1) {
    blocks_.block = joined(*frame.block, size);
    return;
  }
  cost_ = turned ? Cost::whole_frame : Cost::all_above;
  if (const std::int64_t band_bytes = blocks_.block_bytes(); band_bytes >= smallest_slab_bytes) {
    const int count = static_cast<int>(1 + band_bytes / largest_slab_bytes);
    slabs_ = {size, {size.width, (size.height + count - 1) / count}, raster.type()};
  }
  const int rows = static_cast<int>(strip_pixels / size.width) / jpeg_rows * jpeg_rows;
  blocks_.block.height = std::min(std::max(rows, jpeg_rows), size.height);
}

std::unique_ptr<GDALRasterBand> Reader::attach(GDALRasterBand& band) {
  blocks_.bands.push_back(&band);
  if (!slabs_)
    return nullptr;
  std::unique_ptr<GDALRasterBand> hidden = make_hidden_band(*slabs_);
  slabs_->bands.push_back(hidden.get());
  return hidden;
}

void Reader::read_window(const Planes& buffer, Progress progress) {
  Request request{Kind::window, buffer, progress};
  classify(request);
  if (request.kind == Kind::sweep)
    prepare_buffer(buffer);
  read(request);
}

void Reader::read_block(Point place, int channel, std::uint8_t* data) {
  blocks_.clear_padding(place, data);
  Planes block = blocks_.planes_at(place);
  block.channels.at(channel) = data;
  read({Kind::block, block});
}

void Reader::classify(Request& request) {
  const Rect& window = request.window();
  const Size size = raster_.size();
  const bool whole = window.size() == size;
  if (!whole && (window.width <= size.width / 2 || window.size().area() < smallest_sweep_pixels))
    return;
  for (std::size_t channel = 0; channel < swept_rows_.size(); ++channel) {
    if (!request.wants(channel))
      continue;
    jumps_about_ |= window.y > 0 && window.y + kernel_margin < swept_rows_.at(channel);
    swept_rows_.at(channel) = window.bottom();
  }
  if (whole || !jumps_about_) {
    request.kind = Kind::sweep;
    request.passed_rows = window.bottom() - (window.bottom() < size.height ? kernel_margin : 0);
  }
}

void Reader::read(const Request& request) {
  Rect missing = slabs_ ? copy_from_cache(*slabs_, request) : request.window();
  if (!missing.empty())
    missing = missing.intersected(copy_from_cache(blocks_, request));
  if (missing.empty()) {
    const Progress& progress = request.progress;
    if (progress.function != nullptr && progress.function(1, "", progress.data) == FALSE)
      throw Error(ErrorKind::cancelled, raster_.selection().path, "cancelled");
    return;
  }

  const Rect area = area_to_cache(request, missing);
  // A caller that reads blocks puts them into the cache anyway, where slabs would double them.
  const bool in_slabs =
      slabs_ && area.size() == raster_.size() && request.kind != Kind::block && slabs_->total_bytes() <= cache_budget();
  const BlockGrid& grid = in_slabs ? *slabs_ : blocks_;
  const std::int64_t room = cache_budget() - grid.block_bytes() * std::ssize(grid.bands);
  const std::array<bool, 3> others{!request.wants(0), !request.wants(1), !request.wants(2)};
  const Rect places = grid.places_of(area);
  NewBlocks blocks(grid);
  for (int y = places.y; y < places.bottom(); ++y)
    for (int x = places.x; x < places.right(); ++x)
      if (blocks.bytes() == 0 || blocks.bytes() <= room)
        blocks.add({x, y},
                   grid.area_at({x, y}).bottom() <= request.passed_rows ? others : std::array{true, true, true});

  decode(missing.united(blocks.area()), {request.buffer, blocks.planes()}, request.progress);
  blocks.keep();
}

Rect Reader::copy_from_cache(const BlockGrid& grid, const Request& request) const {
  Rect missing;
  const Rect places = grid.places_of(request.window());
  for (int y = places.y; y < places.bottom(); ++y) {
    for (int x = places.x; x < places.right(); ++x) {
      for (std::size_t channel = 0; channel < grid.bands.size(); ++channel) {
        if (!request.wants(channel))
          continue;
        Planes cached = grid.planes_at({x, y});
        GDALRasterBlock* block = grid.bands[channel]->TryGetLockedBlockRef(x, y);
        cached.channels.at(channel) = block != nullptr ? static_cast<std::uint8_t*>(block->GetDataRef()) : nullptr;
        // GDAL puts a block into the cache before it asks us to fill it.
        if (block == nullptr || cached.channels.at(channel) == request.buffer.channels.at(channel))
          missing = missing.united(cached.area);
        else
          copy_planes(cached, request.buffer);
        const bool is_unused = block != nullptr && block->DropLock() == 0;
        if (is_unused && !jumps_about_ && cached.area.bottom() <= request.passed_rows)
          grid.bands[channel]->FlushBlock(x, y, FALSE);
      }
    }
  }
  return missing.intersected(request.window());
}

Rect Reader::area_to_cache(const Request& request, const Rect& missing) {
  const bool sweep = request.kind == Kind::sweep;
  if (cost_ == Cost::its_blocks || (cost_ == Cost::all_above && (sweep || !std::exchange(has_missed_, true))))
    return missing;
  const Size size = raster_.size();
  jumps_about_ |= !sweep;
  const int top = sweep || blocks_.total_bytes() > cache_budget() ? missing.y : 0;
  return {0, top, size.width, size.height - top};
}

void Reader::decode(const Rect& area, const Targets& targets, Progress progress) {
  const Selection& selection = raster_.selection();
  const Rect region = raster_.orientation().to_stored(area);
  PlanesDestination destination(targets, raster_.orientation(), region, blocks_.type);
  const std::optional<std::string> warning = selection.file.decode(
      selection.index, region, selection.scale, destination, make_control(progress.function, progress.data));
  if (!warning)
    return;
  if (CPLTestBool(CPLGetConfigOption("GDAL_ERROR_ON_LIBJPEG_WARNING", "NO")))
    throw Error(ErrorKind::damaged, selection.path, *warning);
  if (!std::exchange(has_warned_, true) && warning != selection.file.warning())
    warn(selection.path, *warning);
}

} // namespace polyframe::driver
