#include "containers/photoshop.h"

#include "polyframe/frame.h"

namespace polyframe {

std::vector<PhotoshopResource> photoshop_resources(const Bytes& resources) {
  std::vector<PhotoshopResource> all;
  for (ByteView rest(resources); rest.size() >= 12 && rest.text().starts_with("8BIM");) {
    const std::size_t size_at = 6 + (rest.u8(6) + 2) / 2 * 2;
    if (!rest.holds(size_at, 4) || !rest.holds(size_at + 4, rest.u32(size_at)))
      break;
    const std::size_t size = std::min<std::size_t>(size_at + 4 + (rest.u32(size_at) + 1ULL) / 2 * 2, rest.size());
    all.push_back({rest.u16(4), rest.sub(0, size)});
    rest = rest.from(size);
  }
  return all;
}

Bytes as_photoshop_resource(const Bytes& iptc_records) {
  using namespace std::string_view_literals;
  if (iptc_records.empty())
    return {};
  Bytes resource = to_bytes("8BIM\4\4\0\0"sv);
  append_number(resource, iptc_records.size(), 4, ByteOrder::big);
  append(resource, iptc_records);
  resource.resize(resource.size() + resource.size() % 2);
  return resource;
}

} // namespace polyframe
