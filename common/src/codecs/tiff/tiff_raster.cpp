#include "codecs/tiff/tiff_blocks.h"
#include "io/text.h"

namespace polyframe {
namespace {

class TiffRaster final : public FullSizeRaster {
public:
  TiffRaster(TiffLayout layout, const Limits& limits)
      : FullSizeRaster(layout.size, layout.format()), layout_(std::move(layout)), limits_(limits) {}

private:
  void decode_full(const Rect& region, Destination& out, const Job& job) const override {
    TiffBlocks first(layout_, limits_);
    const Size block = first.block_size();
    const int left = region.x / block.width;
    const int top = region.y / block.height;
    const std::size_t across = (region.right() - 1) / block.width - left + 1;
    const std::size_t count = across * ((region.bottom() - 1) / block.height - top + 1);

    std::atomic<std::size_t> next = 0;
    std::atomic<bool> any_readable = false;
    Warning fault;
    const auto work = [&](TiffBlocks& blocks) {
      for (std::size_t i = next++; i < count; i = next++) {
        job.check_cancel();
        const Point corner{(left + static_cast<int>(i % across)) * block.width,
                           (top + static_cast<int>(i / across)) * block.height};
        const auto [readable, complaint] = blocks.read(corner);
        if (readable)
          any_readable = true;
        if (!readable || !complaint.empty())
          fault.set(concat("the TIFF data is cut off or corrupt", complaint.empty() ? "" : ": ", complaint));
        const Rect part = Rect::of(block, corner).intersected(region);
        out.put(blocks.pixels().band(part.moved(-corner.x, -corner.y), {part.x - region.x, part.y - region.y}));
      }
    };
    const std::size_t workers =
        first.reads_by_rows() ? 1 : std::min<std::size_t>(count, job.sized_for(region.size().area()).threads);
    parallel_for(workers, job.threads, [&](std::size_t worker) {
      if (worker == 0)
        return work(first);
      TiffBlocks blocks(layout_, limits_);
      work(blocks);
    });

    if (const auto text = fault.get()) {
      if (layout_.photometric == photometric::cfa || (!any_readable && region.size() == size()))
        throw Error(ErrorKind::damaged, *text);
      job.warning.set(*text);
    }
  }

  TiffLayout layout_;
  Limits limits_;
};

} // namespace

std::string why_undecodable(const TiffLayout& layout) {
  const bool ycbcr = layout.photometric == photometric::ycbcr;
  const bool jpeg = layout.compression == compression::jpeg;
  const auto is_factor = [](int factor) { return factor == 1 || factor == 2 || factor == 4; };
  if (layout.compression > UINT16_MAX || layout.compression == compression::old_jpeg ||
      TIFFIsCODECConfigured(static_cast<std::uint16_t>(layout.compression)) == 0)
    return concat("compression ", layout.compression, " is not supported");
  if (layout.photometric > photometric::rgb && !ycbcr && layout.photometric != photometric::cfa)
    return concat("photometric interpretation ", layout.photometric, " is not supported");
  if (layout.bits == 0 || layout.bits > 16 || !layout.unsigned_samples || ((ycbcr || jpeg) && layout.bits != 8))
    return concat("this kind of ", layout.bits, "-bit sample is not supported");
  if (static_cast<int>(layout.samples) < layout.format().channels || layout.samples > (ycbcr ? 3U : 4U))
    return concat(layout.samples, " samples a pixel do not fit its colour space");
  if (ycbcr && (!is_factor(layout.subsampling.width) || !is_factor(layout.subsampling.height) ||
                (jpeg && layout.planar && layout.subsampling.area() > 1)))
    return concat("this kind of ", layout.subsampling, " subsampling is not supported");
  return "";
}

RasterPtr tiff_raster(TiffLayout layout, const Limits& limits) {
  return std::make_shared<TiffRaster>(std::move(layout), limits);
}

} // namespace polyframe
