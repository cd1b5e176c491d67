#include "formats/ciff/ciff_trailer.h"

#include "io/byte_view.h"

namespace polyframe::ciff {

namespace {

constexpr std::uint64_t trailer_header_size = 28, trailer_footer_size = 64;

} // namespace

// A header, blocks of a type and a size, and a footer that gives the size of the blocks. All is big-endian.
std::optional<Extent> find_trailer(const Source& file) {
  constexpr std::string_view signature("CANON OPTIONAL DATA\0", 20);
  if (file.size() < trailer_header_size + trailer_footer_size)
    return std::nullopt;
  const Bytes footer = read_all(file, {file.size() - trailer_footer_size, trailer_footer_size}, "the trailer");
  const std::uint64_t size = trailer_header_size + ByteView(footer).u32(signature.size()) + trailer_footer_size;
  if (!ByteView(footer).text().starts_with(signature) || size > file.size())
    return std::nullopt;
  return Extent{file.size() - size, size};
}

std::optional<Extent> find_trailer_xmp(const Source& file) {
  constexpr std::uint32_t xmp_block = 0xFFFF00F6;
  constexpr int most_blocks = 32; // Four types are known.
  const std::optional<Extent> trailer = find_trailer(file);
  if (!trailer)
    return std::nullopt;
  const std::uint64_t end = trailer->end() - trailer_footer_size;
  std::uint64_t at = trailer->offset + trailer_header_size;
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
