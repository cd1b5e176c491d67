#include "raster/cicp.h"

#include "io/byte_view.h"
#include "io/png_signature.h"
#include "io/text.h"
#include "raster/bt2100.h"
#include "raster/colour_space.h"
#include "raster/lcms.h"

namespace polyframe {
namespace {

using namespace std::string_view_literals;

/// Older releases of Little CMS do not know it.
constexpr auto cicp_tag = static_cast<cmsTagSignature>(0x63696370);
constexpr std::string_view cicp_tag_start = "cicp\0\0\0\0"sv;

Cicp from_four_bytes(ByteView code) {
  return {code.u8(0), code.u8(1), code.u8(3) != 0};
}

double grey_of_pq(double signal) {
  return bt2100::pq_nits * bt2100::pq_light(signal) / bt2100::white_nits;
}

double grey_of_hlg(double signal) {
  return bt2100::hlg_nits * std::pow(bt2100::hlg_scene(signal), bt2100::hlg_gamma) / bt2100::white_nits;
}

} // namespace

std::optional<Transfer> Cicp::hdr_transfer() const {
  switch (transfer_code) {
  case linear:
    return Transfer::linear;
  case pq:
    return Transfer::pq;
  case hlg:
    return Transfer::hlg;
  default:
    return std::nullopt;
  }
}

std::optional<Primaries> Cicp::primaries() const {
  switch (primaries_code) {
  case bt709:
    return srgb_primaries;
  case bt2020:
    return bt2020_primaries;
  case display_p3:
    return p3_primaries;
  default:
    return std::nullopt;
  }
}

std::optional<Cicp> cicp_of_profile(const Bytes& icc) {
  const OpenProfile profile = open_profile(icc);
  std::array<std::uint8_t, cicp_tag_start.size() + 4> tag{};
  if (!profile || cmsReadRawTag(profile.get(), cicp_tag, tag.data(), tag.size()) != tag.size())
    return std::nullopt;
  return from_four_bytes(ByteView(tag).from(cicp_tag_start.size()));
}

std::optional<Cicp> cicp_of_png(const Source& file) {
  constexpr std::size_t length_and_name = 8, checksum = 4;
  if (!starts_png(file))
    return std::nullopt;
  for (std::uint64_t at = png_signature.size();;) {
    const Bytes bytes = read_some(file, {at, length_and_name + 4});
    const ByteView chunk(bytes);
    if (chunk.size() < length_and_name + 4 || chunk.sub(4, 4).text() == "IDAT")
      return std::nullopt;
    if (chunk.sub(4, 4).text() == "cICP")
      return from_four_bytes(chunk.from(length_and_name));
    at += length_and_name + chunk.u32(0) + checksum;
  }
}

Bytes cicp_profile(const Cicp& code) {
  const std::optional<Primaries> known = code.primaries();
  if (!known)
    throw Error(ErrorKind::unsupported, concat("the cICP primaries ", int{code.primaries_code},
                                               " are not supported: use BT.709, Display P3 or BT.2020"));
  const Primaries primaries = *known;
  const std::string_view space = primaries_name(primaries);
  Bytes tag = to_bytes(cicp_tag_start);
  append(tag, Bytes{code.primaries_code, code.transfer_code, 0, static_cast<std::uint8_t>(code.is_full_range)});
  if (code.transfer_code == Cicp::linear)
    return tabulated_rgb_profile(primaries, std::identity(), concat("Linear ", space), cicp_tag, tag);
  const bool is_pq = code.transfer_code == Cicp::pq;
  return tabulated_rgb_profile(primaries, is_pq ? grey_of_pq : grey_of_hlg,
                               concat(code.primaries_code == Cicp::bt2020 ? "BT.2100" : space, is_pq ? " PQ" : " HLG"),
                               cicp_tag, tag);
}

} // namespace polyframe
