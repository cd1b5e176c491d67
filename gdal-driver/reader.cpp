#include "reader.h"

#include <algorithm>
#include <utility>

#include "errors.h"
#include "options.h"
#include "raster.h"

namespace polyframe::driver {
namespace {

constexpr std::int64_t strip_pixels = 256 << 10;
constexpr std::int64_t largest_block_pixels = 4 << 20;
constexpr std::int64_t smallest_sweep_pixels = 512 << 10;
constexpr int jpeg_rows = 16;     ///< The tallest common MCU.
constexpr int kernel_margin = 16; ///< Resampling makes the windows of a sweep overlap by a few rows.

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

Reader::Reader(Raster& raster) : raster_(raster), grid_{raster.size(), raster.size(), raster.type()} {
  const Frame& frame = raster.frame();
  const bool turned = raster.orientation().turns();
  if (frame.block && frame.block->area() <= largest_block_pixels && !turned && raster.selection().scale == 1) {
    grid_.block = Rect::of(*frame.block).intersected(Rect::of(grid_.raster)).size();
    return;
  }
  const int rows = static_cast<int>(strip_pixels / grid_.raster.width) / jpeg_rows * jpeg_rows;
  grid_.block.height = std::min(std::max(rows, jpeg_rows), grid_.raster.height);
  cost_ = turned ? Cost::whole_frame : Cost::all_above;
}

void Reader::read_window(std::span<const Planes> buffers, Progress progress) {
  Request request{buffers, progress};
  for (const Planes& buffer : buffers)
    for (std::size_t channel = 0; channel < request.channels.size(); ++channel)
      request.channels.at(channel) |= buffer.channels.at(channel) != nullptr;
  classify(request);
  if (request.sweep)
    std::ranges::for_each(buffers, prepare_buffer);
  read(request);
}

void Reader::read_block(Point place, int channel, std::uint8_t* data) {
  grid_.clear_if_partial(place, data);
  Planes block = grid_.planes_at(place);
  block.channels.at(channel) = data;
  Request request{{&block, 1}};
  request.channels.at(channel) = true;
  read(request);
}

void Reader::classify(Request& request) {
  const Rect& window = request.window();
  const bool whole = window.size() == grid_.raster;
  if (!whole && (window.width <= grid_.raster.width / 2 || window.size().area() < smallest_sweep_pixels))
    return;
  for (std::size_t channel = 0; channel < swept_rows_.size(); ++channel) {
    if (!request.channels.at(channel))
      continue;
    jumps_about_ |= window.y > 0 && window.y + kernel_margin < swept_rows_.at(channel);
    swept_rows_.at(channel) = window.bottom();
  }
  request.sweep = whole || !jumps_about_;
  if (request.sweep)
    request.passed_rows = window.bottom() - (window.bottom() < grid_.raster.height ? kernel_margin : 0);
}

bool Reader::has_passed(const Request& request, Point place) const {
  return grid_.area_of({place.x, place.y, 1, 1}).bottom() <= request.passed_rows;
}

void Reader::read(const Request& request) {
  const Rect missing = copy_from_cache(request);
  if (missing.empty()) {
    const Progress& progress = request.progress;
    if (progress.function != nullptr && progress.function(1, "", progress.data) == FALSE)
      throw Error(ErrorKind::cancelled, raster_.selection().path, "cancelled");
    return;
  }

  // New blocks are locked until they are filled, so GDAL cannot hold them to its limit.
  const std::int64_t budget = GDALGetCacheMax64() / 4 * 3;
  const std::int64_t place_bytes = grid_.block_bytes() * raster_.GetRasterCount();
  const Rect places = places_to_cache(request, missing, budget);
  const std::array<bool, 3> others{!request.channels[0], !request.channels[1], !request.channels[2]};
  NewBlocks blocks(raster_, grid_);
  for (int y = places.y; y < places.bottom(); ++y)
    for (int x = places.x; x < places.right(); ++x)
      if (blocks.bytes() == 0 || blocks.bytes() + place_bytes <= budget)
        blocks.add({x, y}, has_passed(request, {x, y}) ? others : std::array{true, true, true});

  std::vector<Planes> targets = blocks.planes();
  targets.insert(targets.end(), request.buffers.begin(), request.buffers.end());
  decode(enclosing(grid_.area_of(missing).intersected(request.window()), grid_.area_of(blocks.places())),
         std::move(targets), request.progress);
  blocks.keep();
}

Rect Reader::copy_from_cache(const Request& request) {
  Rect missing;
  const Rect places = grid_.places_of(request.window());
  for (int y = places.y; y < places.bottom(); ++y) {
    for (int x = places.x; x < places.right(); ++x) {
      for (int channel = 0; channel < raster_.GetRasterCount(); ++channel) {
        if (!request.channels.at(channel))
          continue;
        GDALRasterBand& band = *raster_.GetRasterBand(channel + 1);
        LockedBlock block(band.TryGetLockedBlockRef(x, y));
        // GDAL puts a block into the cache before it asks us to fill it.
        if (!block || block->GetDataRef() == request.buffers.front().channels.at(channel)) {
          missing = enclosing(missing, {x, y, 1, 1});
          continue;
        }
        Planes cached = grid_.planes_at({x, y});
        cached.channels.at(channel) = static_cast<std::uint8_t*>(block->GetDataRef());
        for (const Planes& buffer : request.buffers)
          copy_planes(cached, buffer);
        const bool locked_by_others = block->DropLock() > 0;
        static_cast<void>(block.release());
        if (!jumps_about_ && !locked_by_others && has_passed(request, {x, y}))
          band.FlushBlock(x, y, FALSE);
      }
    }
  }
  return missing;
}

Rect Reader::places_to_cache(const Request& request, const Rect& missing, std::int64_t budget) {
  if (cost_ == Cost::its_blocks || (cost_ == Cost::all_above && (request.sweep || misses_++ == 0)))
    return missing;
  const Rect all = grid_.places_of(Rect::of(grid_.raster));
  const Rect rest{0, missing.y, all.width, all.height - missing.y};
  if (request.sweep)
    return rest;
  jumps_about_ = true;
  return all.size().area() * grid_.block_bytes() * raster_.GetRasterCount() <= budget ? all : rest;
}

void Reader::decode(const Rect& area, std::vector<Planes> targets, Progress progress) {
  const Selection& selection = raster_.selection();
  const Rect region = raster_.orientation().to_stored(area);
  PlanesDestination destination(std::move(targets), raster_.orientation(), region, grid_.type);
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
