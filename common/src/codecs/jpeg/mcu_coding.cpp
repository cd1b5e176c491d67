#include "codecs/jpeg/mcu_coding.h"

#include <algorithm>

#include "codecs/jpeg/jpeg_guard.h"

namespace polyframe {
namespace {

/// The place of `table` in `codes`, which grows if it is not among those `seen`.
std::size_t place_of_code(const JHUFF_TBL* table, std::vector<const JHUFF_TBL*>& seen,
                          std::vector<HuffmanCode>& codes) {
  const auto place = static_cast<std::size_t>(std::ranges::find(seen, table) - seen.begin());
  if (place == seen.size()) {
    seen.push_back(table);
    codes.emplace_back(std::span(table->bits).subspan<1>(), table->huffval);
  }
  return place;
}

} // namespace

McuCoding::McuCoding(const JpegStream& stream) {
  const Bytes header = stream.coding_header(stream.header.size.height);
  JpegGuard guard;
  Decompressor codec;
  codec.err = &guard;
  guard.run([&] {
    jpeg_create_decompress(&codec);
    jpeg_mem_src(&codec, header.data(), static_cast<unsigned long>(header.size()));
    jpeg_read_header(&codec, TRUE);
  });
  if (codec.progressive_mode != FALSE || codec.arith_code != FALSE || codec.comps_in_scan != stream.header.components)
    throw Error(ErrorKind::io, "the file changed while it was open");
  // This checks the tables, and supplies the standard ones to a Motion JPEG frame that has none.
  guard.run([&] { jpeg_start_decompress(&codec); });

  std::vector<const JHUFF_TBL*> seen_dc;
  std::vector<const JHUFF_TBL*> seen_ac;
  for (int i = 0; i < codec.comps_in_scan; ++i) {
    const jpeg_component_info& component = *codec.cur_comp_info[i];
    const Block block{static_cast<std::size_t>(i),
                      place_of_code(codec.dc_huff_tbl_ptrs[component.dc_tbl_no], seen_dc, dc_codes),
                      place_of_code(codec.ac_huff_tbl_ptrs[component.ac_tbl_no], seen_ac, ac_codes)};
    blocks.insert(blocks.end(), codec.comps_in_scan == 1 ? 1 : component.h_samp_factor * component.v_samp_factor,
                  block);
  }
}

} // namespace polyframe
