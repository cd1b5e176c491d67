#include "fixtures/heif_codec.h"
#include "support/process.h"

// Windows has no libheif here, so tests/systems/judge does this on Linux.
namespace fixtures {

CodedImage encode_heif_image(const Picture& picture, const HeifCoding& coding) {
  support::Command command{"native_judge", "encode-heif"};
  for (const int value : {picture.width, picture.height, picture.channels, int{coding.av1}, coding.bits, coding.chroma,
                          coding.matrix, int{coding.full_range}})
    command.push_back(std::to_string(value));
  const Bytes both = text(support::output_of(command, picture.packed()));
  const std::size_t box_size = std::size_t{256} * both.at(2) + both.at(3);
  return {slice(both, 0, box_size), slice(both, box_size, both.size() - box_size)};
}

std::vector<Picture> libheif_pictures(const Bytes& file) {
  return support::parse_pnm(support::output_of({"native_judge", "decode-heif"}, file));
}

} // namespace fixtures
