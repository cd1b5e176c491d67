#include "polyframe/reshaping.h"

#include "containers/xmp_packets.h"
#include "edits/maps.h"
#include "formats/file_state.h"
#include "io/text.h"
#include "raster/cicp.h"

namespace polyframe {
namespace {

Drawing drawing_of(const Origin& origin, const Reshaping& reshaping) {
  const Frame& frame = origin.file.frames()[origin.frame];
  const int turn = reshaping.upright ? frame.orientation : 1;
  const Rect whole = Rect::of(upright_size(frame.size, turn));
  const Rect part = reshaping.crop.value_or(whole).intersected(whole);
  if (part.empty())
    throw Error(ErrorKind::option, concat("the crop lies outside the picture of ", whole.size()));
  const Size size = reshaping.resize ? reshaping.resize(part.size()) : part.size();
  const Affine cut = Affine::upright(frame.size, turn).then(Affine::shift(-part.x, -part.y));
  return {origin, cut.then(Affine::resize(part.size(), size)), size};
}

/// The same part of a map or preview.
Drawing following(const Drawing& picture, std::size_t frame) {
  const std::span<const Frame> frames = picture.origin.file.frames();
  const Size before = frames[picture.origin.frame].size;
  const Affine to_picture = Affine::resize(frames[frame].size, before);
  const Size size = redrawn_size(frames[frame].size, before, picture.size, picture.geometry);
  return {
      {picture.origin.file, frame}, to_picture.then(picture.geometry).then(Affine::resize(picture.size, size)), size};
}

bool changes_nothing(const Drawing& drawing) {
  return drawing.geometry == Affine{} && drawing.size == drawing.origin.file.frames()[drawing.origin.frame].size;
}

void mark_upright(FrameToWrite& turned) {
  if (auto& resolution = turned.frame.resolution; resolution && turned.frame.orientation >= 5)
    std::swap(resolution->x, resolution->y);
  turned.frame.orientation = 1;
  XmpPackets xmp(turned.metadata);
  if (const XmpNode* said = xmp.root().find({{"tiff", "http://ns.adobe.com/tiff/1.0/"}, "Orientation"})) {
    xmp.apply(std::array{XmpPackets::Edit{said, "1"}});
    xmp.store(turned.metadata);
  }
}

void strip(FrameToWrite& frame) {
  const std::optional<Cicp> code = cicp_of_profile(frame.metadata.icc);
  const bool is_hdr =
      frame.frame.role == Role::picture && (frame.frame.pixels.bits == 32 || (code && code->hdr_transfer()));
  frame.metadata = {.icc = is_hdr ? std::move(frame.metadata.icc) : Bytes()};
  frame.stripped = true;
}

} // namespace

std::vector<FrameToWrite> reshaped_frames(const File& file, const Reshaping& reshaping, unsigned threads) {
  return naming_errors(FileAccess::name(file), [&] {
    std::vector<FrameToWrite> frames;
    for (std::size_t i = 0; i < file.frames().size(); ++i) {
      FrameToWrite& copy = frames.emplace_back(copy_frame(file, i, threads));
      const Drawing leader = drawing_of({file, copy.frame.parent.value_or(i)}, reshaping);
      if (!changes_nothing(leader)) {
        const Drawing drawing = copy.frame.parent ? following(leader, i) : leader;
        copy.read_rows = RowReader(drawing, threads);
        copy.geometry = drawing.geometry;
        copy.frame.size = drawing.size;
      }
      if (reshaping.upright && copy.frame.orientation != 1)
        mark_upright(copy);
      if (reshaping.strip)
        strip(copy);
    }
    return frames;
  });
}

} // namespace polyframe
