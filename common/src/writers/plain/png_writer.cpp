#include <cmath>

#include <zlib.h>

#include "codecs/png/png_codec.h"
#include "containers/exif.h"
#include "io/text.h"
#include "raster/cicp.h"
#include "writers/plain/plain.h"

namespace polyframe {
namespace {

using namespace std::string_view_literals;

PngChunk text_chunk(std::string_view keyword, std::string_view utf8) {
  return {"iTXt", to_bytes(concat(keyword, "\0\0\0\0\0"sv, utf8))}; // Not compressed, and in no language.
}

/// The form that ImageMagick began, and that ExifTool and Exiv2 read.
PngChunk iptc_chunk(const Bytes& resources) {
  return {"tEXt", to_bytes(concat("Raw profile type iptc\0\niptc\n"sv, resources.size(), "\n",
                                  lower_case(hex(resources)), "\n"))};
}

PngChunk profile_chunk(const Bytes& icc) {
  Bytes data = to_bytes("ICC profile\0\0"sv);
  const std::size_t head = data.size();
  uLongf size = compressBound(static_cast<uLong>(icc.size()));
  data.resize(head + size);
  if (compress(&data[head], &size, icc.data(), static_cast<uLong>(icc.size())) != Z_OK)
    throw std::bad_alloc();
  data.resize(head + size);
  return {"iCCP", std::move(data)};
}

PngChunk resolution_chunk(const Resolution& resolution) {
  using enum Resolution::Unit;
  const double per_metre = resolution.unit == inch ? 1 / 0.0254 : 100;
  Bytes data;
  for (const double density : {resolution.x, resolution.y})
    append_number(data, std::llround(std::clamp<double>(density * per_metre, 1, INT32_MAX)), 4, ByteOrder::big);
  data.push_back(resolution.unit == none ? 0 : 1);
  return {"pHYs", std::move(data)};
}

std::vector<PngChunk> chunks_of(const Part& page, bool add_exif) {
  const Metadata& metadata = page.metadata;
  std::vector<PngChunk> chunks;
  if (const std::optional<Cicp> code = cicp_of_profile(metadata.icc); code && code->hdr_transfer())
    chunks.push_back({"cICP", {code->primaries_code, code->transfer_code, 0, code->is_full_range}});
  if (!metadata.icc.empty())
    chunks.push_back(profile_chunk(metadata.icc));
  if (page.frame.resolution)
    chunks.push_back(resolution_chunk(*page.frame.resolution));
  if (!metadata.exif.empty())
    chunks.push_back({"eXIf", metadata.exif});
  else if (add_exif && page.frame.orientation != 1)
    chunks.push_back({"eXIf", ExifDraft().build(page.frame)});
  if (!metadata.xmp.empty())
    chunks.push_back(text_chunk("XML:com.adobe.xmp", ByteView(metadata.xmp).text()));
  if (!metadata.iptc.empty())
    chunks.push_back(iptc_chunk(metadata.iptc));
  if (!metadata.comment.empty())
    chunks.push_back(text_chunk("Comment", metadata.comment));
  return chunks;
}

} // namespace

Bytes write_png(const Part& page, Planning& planning) {
  return encode_png(*planning.deep_pixels(page), chunks_of(page, planning.options().add_exif));
}

} // namespace polyframe
