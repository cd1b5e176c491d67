#include "io/byte_view.h"

namespace polyframe {

void append(Bytes& to, std::span<const std::uint8_t> more) {
  to.insert(to.end(), more.begin(), more.end());
}

void append(Bytes& to, std::string_view more) {
  to.insert(to.end(), more.begin(), more.end());
}

Bytes to_bytes(std::string_view text) {
  return {text.begin(), text.end()};
}

} // namespace polyframe
