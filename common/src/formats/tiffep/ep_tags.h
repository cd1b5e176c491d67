#pragma once

#include "containers/tags.h"

namespace polyframe::ep {

constexpr std::uint16_t subfile_type = 254, width = 256, length = 257, bits = 258, compression = 259, photometric = 262,
                        fill_order = 266, strip_offsets = 273, samples = 277, rows_per_strip = 278, strip_sizes = 279,
                        planar = 284, tile_width = 322, tile_length = 323, tile_offsets = 324, tile_sizes = 325,
                        sub_ifds = 330, sample_format = 339, subsampling = 530, xmp = 700, cfa_size = 33421,
                        cfa_pattern = 33422, kodak_ifd = 33424, iptc = 33723, icc = 34675, standard_id = 37398,
                        dng_version = 50706;

/// Of NewSubfileType.
constexpr std::uint32_t reduced_bit = 1, mask_bit = 4;

/// Whose tag a frame shows when its own IFD lacks it.
enum class Scope { image, shot, file };

struct Tag {
  TagInfo info; ///< Its type and count are those of the Exif tag.
  Scope scope = Scope::shot;
  std::uint16_t exif_id = 0; ///< 0 if Exif has no such tag, or the frame supplies it.
};

[[nodiscard]] std::span<const Tag> tags();

} // namespace polyframe::ep
