#include "containers/ifd_writer.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace polyframe {
namespace {

/// By continued fractions, which turn 0.077 back into 77/1000 and 0.3333333333 into 1/3.
std::pair<std::int64_t, std::int64_t> fraction(double value) {
  const double size = std::min<double>(std::abs(value), INT32_MAX);
  const double tolerance = 0.5 * std::pow(10, std::floor(std::log10(size)) - 9); // Values are shown with ten digits.
  double numerator = std::floor(size);
  double denominator = 1;
  double numerator_before = 1;
  double denominator_before = 0;
  for (double rest = size - numerator; rest > 0 && std::abs(numerator / denominator - size) > tolerance;) {
    const double term = std::floor(1 / rest);
    rest = 1 / rest - term;
    if (term * numerator + numerator_before > INT32_MAX || term * denominator + denominator_before > INT32_MAX)
      break;
    numerator_before = std::exchange(numerator, term * numerator + numerator_before);
    denominator_before = std::exchange(denominator, term * denominator + denominator_before);
  }
  return {std::llround(std::copysign(numerator, value)), std::llround(denominator)};
}

bool is_fraction(FieldType type) {
  return type == FieldType::rational || type == FieldType::srational;
}

} // namespace

Value number_value(FieldType type, std::initializer_list<double> numbers) {
  Value value{type};
  for (const double given : numbers) {
    const double number = std::isfinite(given) ? std::clamp<double>(given, INT32_MIN, UINT32_MAX) : 0;
    if (is_fraction(type)) {
      const auto [numerator, denominator] = fraction(type == FieldType::rational ? std::max(number, 0.0) : number);
      append_number(value.bytes, numerator, 4, value.order);
      append_number(value.bytes, denominator, 4, value.order);
    } else {
      append_number(value.bytes, std::llround(number), size_of(type), value.order);
    }
  }
  return value;
}

Value text_value(std::string_view text) {
  Value value{FieldType::ascii, ByteOrder::big, to_bytes(text)};
  value.bytes.push_back(0);
  return value;
}

Value data_value(Bytes bytes) {
  return {FieldType::undefined, ByteOrder::big, std::move(bytes)};
}

Bytes bytes_in(const Value& value, ByteOrder order) {
  Bytes bytes = value.bytes;
  const auto width = static_cast<std::ptrdiff_t>(is_fraction(value.type) ? 4 : size_of(value.type));
  if (value.order != order)
    for (auto item = bytes.begin(); bytes.end() - item >= width; item += width)
      std::reverse(item, item + width);
  return bytes;
}

Bytes tiff_header(ByteOrder order) {
  Bytes header = to_bytes(order == ByteOrder::big ? "MM" : "II");
  append_number(header, 42, 2, order);
  append_number(header, 8, 4, order);
  return header;
}

std::size_t ifd_size(const Directory& directory) {
  Bytes scratch;
  append_ifd(scratch, ByteOrder::big, directory);
  return scratch.size();
}

std::size_t append_ifd(Bytes& data, ByteOrder order, const Directory& directory, std::uint64_t next,
                       std::span<const Field> kept) {
  std::map<std::uint16_t, Bytes> entries;
  for (const Field& field : kept)
    if (entries[field.tag].empty())
      append(entries[field.tag], ByteView(data).sub(field.entry_offset, 12).bytes());
  for (const auto& field : directory)
    entries[field.first].clear();

  const std::size_t offset = data.size() + data.size() % 2;
  data.resize(offset + 2 + 12 * entries.size() + 4);
  for (const auto& [tag, value] : directory) {
    Bytes& entry = entries[tag];
    append_number(entry, tag, 2, order);
    append_number(entry, static_cast<std::uint16_t>(value.type), 2, order);
    append_number(entry, value.count(), 4, order);
    if (value.bytes.size() > 4)
      append_number(entry, data.size(), 4, order);
    append(value.bytes.size() > 4 ? data : entry, bytes_in(value, order));
    entry.resize(12);
    data.resize(data.size() + data.size() % 2);
  }
  put_number(data, offset, entries.size(), 2, order);
  std::size_t at = offset + 2;
  for (const auto& entry : entries) {
    std::ranges::copy(entry.second, &data[at]);
    at += 12;
  }
  put_number(data, at, next, 4, order);
  return offset;
}

} // namespace polyframe
