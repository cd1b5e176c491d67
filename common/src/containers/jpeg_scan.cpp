#include "containers/jpeg_scan.h"

#include <cstring>

#include "io/byte_view.h"

namespace polyframe {

std::optional<std::uint8_t> MarkerScanner::next() {
  for (;;) {
    if (position_ < buffer_start_ || position_ + 2 > buffer_start_ + buffer_.size()) {
      buffer_.resize(1 << 16);
      buffer_.resize(source_.read(position_, buffer_));
      buffer_start_ = position_;
      if (buffer_.size() < 2) {
        position_ += buffer_.size();
        return std::nullopt;
      }
    }
    const std::uint8_t* from = &buffer_[position_ - buffer_start_];
    const auto* found = static_cast<const std::uint8_t*>(std::memchr(from, 0xFF, &buffer_.back() - from));
    position_ += (found != nullptr ? found + 1 : &buffer_.back()) - from;
    if (found != nullptr && found[1] != 0 && found[1] != 0xFF) {
      ++position_;
      return found[1];
    }
  }
}

JpegEnd find_jpeg_end(const Source& source, MarkerScanner& scanner, const std::function<void(Extent)>& on_metadata) {
  while (const auto code = scanner.next()) {
    if (*code == marker::eoi)
      return {scanner.position(), true};
    if (*code == marker::soi)
      return {scanner.position() - 2, false};
    // Tables and scan headers between progressive scans may hold any bytes.
    const bool metadata = (*code >= marker::app0 && *code <= marker::app15) || *code == marker::comment;
    if (!metadata && *code != 0xC4 && (*code < marker::sos || *code > marker::dri))
      continue;
    const Bytes length = read_some(source, {scanner.position(), 2});
    if (length.size() < 2)
      continue;
    const Extent whole{scanner.position() - 2, ByteView(length).u16(0) + std::uint64_t{2}};
    // Damage in coded data can look like a segment, but then no marker follows it.
    if (metadata && (whole.size < 4 || read_some(source, {whole.end(), 1}) != Bytes{0xFF}))
      continue;
    if (metadata && on_metadata)
      on_metadata(whole);
    scanner.seek(whole.end());
  }
  return {std::min(scanner.position(), source.size()), false};
}

JpegEnd find_jpeg_end(const Source& source, const JpegHeader& header) {
  MarkerScanner scanner(source, header.scan_start);
  return find_jpeg_end(source, scanner);
}

} // namespace polyframe
