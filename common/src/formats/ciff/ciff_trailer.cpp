#include "formats/ciff/ciff_trailer.h"

#include "io/byte_view.h"

namespace polyframe::ciff {

// A header, blocks of a type and a size, and a footer that gives the size of the blocks. All is big-endian.
std::optional<Extent> find_trailer_xmp(const Source& file) {
  constexpr std::string_view signature("CANON OPTIONAL DATA\0", 20);
  constexpr std::uint64_t footer_size = 64;
  constexpr std::uint32_t xmp_block = 0xFFFF00F6;
  constexpr int most_blocks = 32; // Four types are known.
  if (file.size() < footer_size)
    return std::nullopt;
  const std::uint64_t end = file.size() - footer_size;
  const Bytes footer = read_all(file, {end, footer_size}, "the trailer");
  if (!ByteView(footer).text().starts_with(signature) || ByteView(footer).u32(signature.size()) > end)
    return std::nullopt;
  std::uint64_t at = end - ByteView(footer).u32(signature.size());
  for (int count = 0; count < most_blocks && at + 8 <= end; ++count) {
    const Bytes head = read_all(file, {at, 8}, "the trailer");
    const Extent block{at + 8, ByteView(head).u32(4)};
    if (ByteView(head).u32(0) == xmp_block && block.end() <= end)
      return block;
    at = block.end();
  }
  return std::nullopt;
}

} // namespace polyframe::ciff
