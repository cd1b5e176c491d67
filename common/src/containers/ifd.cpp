#include "containers/ifd.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

namespace polyframe {

std::size_t size_of(FieldType type) {
  constexpr std::array<std::size_t, 14> sizes{0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4};
  const auto code = static_cast<std::size_t>(type);
  return code < sizes.size() ? sizes[code] : 0;
}

double Value::number(std::size_t index) const {
  const ByteView item = view().sub(index * size_of(type), size_of(type));
  const auto ratio = [](double numerator, double denominator) {
    return denominator == 0 ? std::nan("") : numerator / denominator;
  };
  switch (type) {
  case FieldType::rational:
    return ratio(item.u32(0), item.u32(4));
  case FieldType::srational:
    return ratio(item.s32(0), item.s32(4));
  case FieldType::s8:
    return static_cast<std::int8_t>(item.u8(0));
  case FieldType::s16:
    return item.s16(0);
  case FieldType::s32:
    return item.s32(0);
  case FieldType::f32:
    return item.f32(0);
  case FieldType::f64:
    return std::bit_cast<double>(item.number(0, 8));
  default:
    return static_cast<double>(item.number(0, item.size()));
  }
}

std::uint32_t Value::whole(std::size_t index) const {
  const double value = number(index);
  return value > 0 ? static_cast<std::uint32_t>(std::min<double>(value, UINT32_MAX)) : 0;
}

std::optional<ByteOrder> byte_order_mark(ByteView bytes) {
  if (bytes.text().starts_with("II"))
    return ByteOrder::little;
  return bytes.text().starts_with("MM") ? std::optional(ByteOrder::big) : std::nullopt;
}

Ifd::Ifd(SourcePtr data, ByteOrder order, std::uint64_t offset)
    : data_(std::move(data)), order_(order), offset_(offset) {
  const std::size_t count = ByteView(read_all(*data_, {offset, 2}, "an IFD"), order).u16(0);
  const Bytes bytes = read_some(*data_, {offset + 2, 12 * count + 4});
  const ByteView table(bytes, order);
  if (!table.holds(0, 12 * count))
    throw Error(ErrorKind::damaged, "an IFD is cut off");
  fields_.reserve(count);
  for (std::size_t at = 0; at < 12 * count; at += 12) {
    Field field{table.u16(at), FieldType{table.u16(at + 2)}, table.u32(at + 4), offset + 2 + at};
    field.value.size = std::uint64_t{field.count} * size_of(field.type);
    field.value.offset = field.value.size <= 4 ? field.entry_offset + 8 : table.u32(at + 8);
    fields_.push_back(field);
  }
  if (table.holds(12 * count, 4))
    next_ = table.u32(12 * count);
}

Ifd Ifd::first(SourcePtr data) {
  const Bytes header = read_all(*data, {0, 8}, "the TIFF header");
  const auto order = byte_order_mark({header});
  if (!order || ByteView(header, *order).u16(2) != 42)
    throw Error(ErrorKind::damaged, "the byte-order mark is wrong");
  return {std::move(data), *order, ByteView(header, *order).u32(4)};
}

const Field* Ifd::find(std::uint16_t tag) const {
  const auto found = std::ranges::find(fields_, tag, &Field::tag);
  return found == fields_.end() ? nullptr : &*found;
}

std::optional<Value> Ifd::value(const Field& field) const {
  Value value{field.type, order_, read_some(*data_, field.value)};
  if (value.bytes.empty() || value.bytes.size() < field.value.size)
    return std::nullopt;
  return value;
}

std::optional<Value> Ifd::value(std::uint16_t tag) const {
  const Field* field = find(tag);
  return field != nullptr ? value(*field) : std::nullopt;
}

std::optional<Value> Ifd::first_value(std::uint16_t tag) const {
  const Field* field = find(tag);
  if (field == nullptr || field->count == 0)
    return std::nullopt;
  Field first = *field;
  first.value.size = size_of(first.type);
  return value(first);
}

std::optional<double> Ifd::number(std::uint16_t tag) const {
  const auto first = first_value(tag);
  return first && std::isfinite(first->number()) ? std::optional(first->number()) : std::nullopt;
}

std::optional<std::uint32_t> Ifd::whole(std::uint16_t tag) const {
  const auto first = first_value(tag);
  return first ? std::optional(first->whole()) : std::nullopt;
}

std::optional<Ifd> Ifd::at(std::uint64_t offset) const {
  if (offset == 0)
    return std::nullopt;
  return unless_damaged([&] { return Ifd(data_, order_, offset); });
}

std::optional<Ifd> Ifd::child(std::uint16_t pointer_tag) const {
  return at(whole(pointer_tag).value_or(0));
}

} // namespace polyframe
