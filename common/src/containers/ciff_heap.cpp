#include "containers/ciff_heap.h"

#include <algorithm>

#include "containers/ifd.h"
#include "io/text.h"

namespace polyframe {
namespace {

constexpr std::size_t header_size = 26;
constexpr std::size_t entry_size = 10;

bool is_heap(std::uint16_t type) {
  return (type & 0x3800) == 0x2800 || (type & 0x3800) == 0x3000;
}

/// Whether the specification puts a record in that heap, or Canon's cameras do. In a JPEG, the root is ImageProps.
bool belongs_in(std::uint16_t heap, std::uint16_t type) {
  constexpr std::uint16_t root = 0, descriptions = 0x2804, camera = 0x2807, shooting = 0x3002, measured = 0x3003,
                          specification = 0x3004, image_props = 0x300A, canon = 0x300B;
  const auto among = [&](std::initializer_list<std::uint16_t> types) { return std::ranges::count(types, type) > 0; };
  switch (heap) {
  case root:
  case image_props: // Vendors have only heaps of their own here, so other types keep their common meaning.
    return !is_heap(type) || among({image_props, descriptions, camera, shooting, measured, canon});
  case descriptions:
    return among({0x0805, 0x0815});
  case measured:
    return type == 0x1814;
  case canon:
    return among({0x1029, 0x102A, 0x102D});
  default:
    break;
  }
  // The specification gives the first three no place.
  return among({0x080C, 0x080D, 0x1016}) ||
         (heap == shooting && among({0x1010, 0x1011, 0x1806, 0x1807, 0x1813, 0x1818})) ||
         (heap == camera && among({0x080A, 0x0810, specification})) ||
         (heap == specification && among({0x080B, 0x101C, 0x180B}));
}

std::string record_name(std::uint16_t type) {
  return concat("record ", hex(type, 4));
}

} // namespace

bool HeapRecord::is_heap() const {
  return polyframe::is_heap(type);
}

HeapFile::HeapFile(SourcePtr data, Budget& budget) : data_(std::move(data)) {
  const Bytes bytes = read_all(*data_, {0, header_size}, "the CIFF header");
  const auto order = byte_order_mark({bytes});
  if (!order)
    throw Error(ErrorKind::damaged, "the CIFF header has no byte-order mark");
  order_ = *order;
  const ByteView header(bytes, order_);
  sub_type_ = header.sub(10, 4).text();
  version_ = header.u32(14);
  const std::uint64_t start = header.u32(2);
  if (start < 14 || start > data_->size())
    throw Error(ErrorKind::damaged, "the CIFF header gives a wrong length");

  framing_.push_back({0, start});
  std::vector<Heap> pending{{0, find_root({start, data_->size() - start}), 1, true}};
  size_ = pending[0].extent.end();
  for (std::size_t i = 0; i < pending.size(); ++i)
    read_heap(Heap(pending[i]), pending, budget);
}

std::optional<Extent> HeapFile::table_of(Extent heap) const {
  if (heap.size < 6)
    return std::nullopt;
  const auto number_at = [&](std::uint64_t at, std::size_t width) {
    return ByteView(read_all(*data_, {heap.offset + at, width}, "a heap"), order_).number(0, width);
  };
  const std::uint64_t at = number_at(heap.size - 4, 4);
  if (at > heap.size - 6)
    return std::nullopt;
  const std::uint64_t size = entry_size * number_at(at, 2);
  return size <= heap.size - 6 - at ? std::optional(Extent{heap.offset + at + 2, size}) : std::nullopt;
}

/// The last bytes of a file that was cut off often pass for a pointer, but not to a table like this.
bool HeapFile::is_sound(Extent heap, Extent table) const {
  const Bytes bytes = read_all(*data_, table, "a heap's table");
  bool holds_heap = false;
  for (ByteView rest(bytes, order_); rest.size() > 0; rest = rest.from(entry_size)) {
    const int storage = rest.u16(0) >> 14;
    if (storage > 1 || (storage == 0 && heap.offset + rest.u32(2) + rest.u32(6) > table.offset))
      return false;
    holds_heap = holds_heap || is_heap(rest.u16(0));
  }
  return holds_heap;
}

/// The root heap should run to the end, but recovery tools and editors append data. A table that ends right at
/// the pointer to it is then looked for from the end.
Extent HeapFile::find_root(Extent heap) {
  const auto table = table_of(heap);
  if (table && (table->end() + 4 == heap.end() || is_sound(heap, *table)))
    return heap;
  constexpr std::uint64_t step = 1 << 20, longest_table = 6 + 100 * entry_size; // Real roots have five records at most.
  for (std::uint64_t end = heap.size; end >= 6 + entry_size;) {
    const std::uint64_t from = end - std::min(end, step), last = from == 0 ? 6 + entry_size : from + longest_table;
    const Bytes bytes = read_all(*data_, {heap.offset + from, end - from}, "the root heap");
    for (const ByteView tail(bytes, order_); end >= last; --end)
      if (const std::uint64_t at = tail.u32(end - 4 - from);
          at > 0 && at >= from && at + 6 + entry_size <= end && at + 6 + entry_size * tail.u16(at - from) == end) {
        faults_.push_back({"4.1.2", concat(heap.size - end, " bytes follow the root heap")});
        return {heap.offset, end};
      }
  }
  throw Error(ErrorKind::damaged, "the CIFF record table at the end is missing; the file is cut off or corrupt");
}

void HeapFile::read_heap(const Heap& heap, std::vector<Heap>& pending, Budget& budget) {
  enforce(budget.limits(), &Limits::depth, heap.depth, "levels of nested heaps");
  const auto table = table_of(heap.extent);
  if (!table) {
    faults_.push_back({"4.4.3", concat("the table of ", record_name(heap.type), " is unreadable"), true});
    return;
  }
  budget.spend(table->size * 16);
  framing_.push_back({table->offset - 2, table->size + 2});
  framing_.push_back({heap.extent.end() - 4, 4});
  const Bytes bytes = read_all(*data_, *table, "a heap's table");
  const ByteView entries(bytes, order_);
  const std::uint64_t space = table->offset - 2 - heap.extent.offset;
  if (table->end() + 4 != heap.extent.end())
    faults_.push_back({"4.1.2", "data lies between a heap's table and the pointer to it"});

  std::vector<HeapRecord> stored;
  for (std::size_t at = 0; at < entries.size(); at += entry_size) {
    const std::uint16_t type = entries.u16(at) & 0x3FFF;
    const int storage = entries.u16(at) >> 14;
    const Extent place{entries.u32(at + 6), entries.u32(at + 2)};
    const bool in_place = heap.in_place && belongs_in(heap.type, type);
    if (type <= 1) // Null and free records
      continue;
    if (storage > 1 || (storage == 1 && is_heap(type)))
      faults_.push_back({"4.4.2.1.1", concat(record_name(type), " has a wrong storage method"), true});
    else if (storage == 1)
      records_.push_back({type, heap.type, {table->offset + at + 2, 8}, in_place});
    else if (place.end() > space)
      faults_.push_back({"4.3.1.2", concat(record_name(type), " lies outside its heap"), true});
    else
      stored.push_back({type, heap.type, {heap.extent.offset + place.offset, place.size}, in_place});
  }

  // Heaps that share bytes would multiply the work at each level.
  std::ranges::stable_sort(stored, {}, [](const HeapRecord& record) { return record.data.offset; });
  std::uint64_t records_end = 0;
  std::uint64_t heaps_end = 0;
  for (const HeapRecord& record : stored) {
    const bool skipped = is_heap(record.type) && record.data.offset < heaps_end;
    if (record.data.size > 0 && record.data.offset < records_end)
      faults_.push_back({"4.1.3", concat(record_name(record.type), " overlaps another"), skipped});
    if (record.data.size % 2 != 0 || (record.data.offset - heap.extent.offset) % 2 != 0)
      faults_.push_back({"4.4.5", concat(record_name(record.type), " has an odd length or offset")});
    if (skipped)
      continue;
    records_.push_back(record);
    records_end = std::max(records_end, record.data.end());
    if (is_heap(record.type) && record.data.size > 0) {
      heaps_end = record.data.end();
      pending.push_back({record.type, record.data, heap.depth + 1, record.in_place});
    }
  }
}

const HeapRecord* HeapFile::find(std::uint16_t type) const {
  const auto found =
      std::ranges::find_if(records_, [&](const HeapRecord& record) { return record.type == type && record.in_place; });
  return found == records_.end() ? nullptr : &*found;
}

Bytes HeapFile::read(std::uint16_t type) const {
  const HeapRecord* record = find(type);
  if (record == nullptr)
    return {};
  return read_some(*data_, {record->data.offset, std::min<std::uint64_t>(record->data.size, 1 << 16)});
}

} // namespace polyframe
