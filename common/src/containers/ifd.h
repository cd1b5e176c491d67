#pragma once

#include <optional>

#include "io/byte_view.h"
#include "io/sources.h"

namespace polyframe {

enum class FieldType : std::uint16_t {
  byte = 1,
  ascii,
  u16,
  u32,
  rational,
  s8,
  undefined,
  s16,
  s32,
  srational,
  f32,
  f64,
  ifd,
};

/// 0 for a type that TIFF does not define.
[[nodiscard]] std::size_t size_of(FieldType type);

/// A field's values, as stored.
struct Value {
  FieldType type = FieldType::undefined;
  ByteOrder order = ByteOrder::big;
  Bytes bytes;

  [[nodiscard]] ByteView view() const { return {bytes, order}; }
  [[nodiscard]] std::size_t count() const { return bytes.size() / size_of(type); }
  /// Of any type; not a number where a rational divides by 0.
  [[nodiscard]] double number(std::size_t index = 0) const;
  /// Clamped to the range; 0 for what is not a number.
  [[nodiscard]] std::uint32_t whole(std::size_t index = 0) const;
};

struct Field {
  std::uint16_t tag = 0;
  FieldType type = FieldType::undefined;
  std::uint32_t count = 0;
  std::uint64_t entry_offset = 0;
  Extent value;
};

/// An image file directory of MPF, Stim, Exif or TIFF. Values are read on demand.
class Ifd {
public:
  Ifd() = default;
  /// Offsets count from the start of `data`. Throws `ErrorKind::damaged` if the entries are not all there.
  Ifd(SourcePtr data, ByteOrder order, std::uint64_t offset);
  /// The first IFD of data that starts with a TIFF header.
  [[nodiscard]] static Ifd first(SourcePtr data);

  [[nodiscard]] const SourcePtr& data() const { return data_; }
  [[nodiscard]] ByteOrder order() const { return order_; }
  [[nodiscard]] std::uint64_t offset() const { return offset_; }
  [[nodiscard]] std::span<const Field> fields() const { return fields_; }
  [[nodiscard]] std::uint32_t next() const { return next_; }
  [[nodiscard]] std::uint64_t next_pointer_offset() const { return offset_ + 2 + 12 * fields_.size(); }

  [[nodiscard]] const Field* find(std::uint16_t tag) const;
  [[nodiscard]] bool has(std::uint16_t tag) const { return find(tag) != nullptr; }
  /// Unset for a field that is absent, empty, of an unknown type, or outside the data.
  [[nodiscard]] std::optional<Value> value(std::uint16_t tag) const;
  [[nodiscard]] std::optional<Value> value(const Field& field) const;
  [[nodiscard]] std::optional<double> number(std::uint16_t tag) const;
  [[nodiscard]] std::optional<std::uint32_t> whole(std::uint16_t tag) const;

  /// Another IFD of the same data, if it is readable.
  [[nodiscard]] std::optional<Ifd> at(std::uint64_t offset) const;
  [[nodiscard]] std::optional<Ifd> child(std::uint16_t pointer_tag) const;

private:
  [[nodiscard]] std::optional<Value> first_value(std::uint16_t tag) const;

  SourcePtr data_;
  ByteOrder order_ = ByteOrder::big;
  std::uint64_t offset_ = 0;
  std::vector<Field> fields_;
  std::uint32_t next_ = 0;
};

/// The order that "II" or "MM" at the start names.
[[nodiscard]] std::optional<ByteOrder> byte_order_mark(ByteView bytes);

/// Runs a reader of something optional. Damage gives an empty result; a failing read or a limit still throws.
template <class Read>
auto unless_damaged(const Read& read) -> std::optional<decltype(read())> {
  try {
    return read();
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::damaged)
      throw;
    return std::nullopt;
  }
}

} // namespace polyframe
