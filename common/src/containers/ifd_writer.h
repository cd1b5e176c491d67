#pragma once

#include <initializer_list>
#include <map>

#include "containers/ifd.h"

namespace polyframe {

/// An IFD to be written. Numbers are turned to its byte order; bytes are not.
using Directory = std::map<std::uint16_t, Value>;

/// Rationals get the simplest fraction that fits.
[[nodiscard]] Value number_value(FieldType type, std::initializer_list<double> numbers);
[[nodiscard]] Value text_value(std::string_view text);
[[nodiscard]] Value data_value(Bytes bytes);
[[nodiscard]] Bytes bytes_in(const Value& value, ByteOrder order);

/// A TIFF header whose first IFD follows at once.
[[nodiscard]] Bytes tiff_header(ByteOrder order);
/// The bytes that `append_ifd` adds to data of even length.
[[nodiscard]] std::size_t ifd_size(const Directory& directory);
/// Appends the IFD and its long values, and returns its offset. The entries of `kept`, which lies in `data`,
/// are copied too, with their values left where they are.
std::size_t append_ifd(Bytes& data, ByteOrder order, const Directory& directory, std::uint64_t next = 0,
                       std::span<const Field> kept = {});

} // namespace polyframe
