#include "formats/mpo/mp_index.h"

#include "io/text.h"

namespace polyframe::mp {
namespace {

std::vector<Entry> entries_at(const Ifd& index, std::uint64_t offset, std::uint64_t count) {
  const Bytes bytes = read_some(*index.data(), {offset, std::min<std::uint64_t>(count * entry_size, 1 << 16)});
  std::vector<Entry> entries;
  for (ByteView rest(bytes, index.order()); rest.size() >= entry_size; rest = rest.from(entry_size))
    entries.push_back({rest.u32(0), rest.u32(4), rest.u32(8), {rest.u16(12), rest.u16(14)}});
  return entries;
}

bool has_known_type(const Entry& entry) {
  return entry.data_format() == 0 && std::ranges::count(types, entry.type(), &Word::code) > 0;
}

bool is_first_image(const Entry& entry) {
  return entry.offset == 0 && entry.size != 0 && entry.data_format() == 0;
}

bool looks_right(const std::vector<Entry>& entries) {
  return !entries.empty() && (std::ranges::any_of(entries, is_first_image) || has_known_type(entries[0]));
}

void read_entries(Extensions& extensions, const Ifd& index) {
  const Field* field = index.find(entry);
  if (field == nullptr) {
    extensions.fault = "it has no MPEntry";
    return;
  }
  const std::uint64_t listed = field->value.size / entry_size;
  const std::uint64_t declared = index.whole(number_of_images).value_or(listed);
  // With a count that is too small, the pointer passes for the value.
  const std::uint64_t pointer =
      ByteView(read_all(*index.data(), {field->entry_offset + 8, 4}, "MPEntry"), index.order()).u32(0);
  const std::uint64_t count = listed > 0 ? listed : declared;
  auto& entries = extensions.entries = entries_at(index, pointer, count);
  if (!looks_right(entries)) { // Writers put the entries right behind the IFD, whatever the pointer says.
    entries = entries_at(index, index.next_pointer_offset() + 4, count);
    extensions.fault = "MPEntry points at other data";
    if (!looks_right(entries))
      entries.clear();
  }
  while (entries.size() > std::max<std::uint64_t>(declared, 1) && entries.back().offset == 0)
    entries.pop_back();
  if (extensions.fault.empty() && (listed < declared || entries.size() < declared))
    extensions.fault = concat("MPEntry has ", field->value.size, " bytes for ", declared, " images");
  const auto own = std::ranges::find_if(entries, is_first_image);
  extensions.own_entry = own == entries.end() || entries[0].offset == 0 ? 0 : own - entries.begin();
}

} // namespace

Extensions read_extensions(const SourcePtr& file, const JpegHeader& header) {
  const Segment* segment = header.find(SegmentKind::mpf);
  if (segment == nullptr)
    return {};
  Extensions extensions{segment->body.offset};
  const auto first = unless_damaged([&] { return Ifd::first(memory_source(read_some(*file, segment->body), "")); });
  if (!first) {
    extensions.fault = "its IFD is unreadable";
  } else if (first->has(entry) || first->has(number_of_images)) {
    extensions.index = first;
    extensions.attributes = first->at(first->next());
    read_entries(extensions, *first);
  } else {
    extensions.attributes = first;
  }
  return extensions;
}

} // namespace polyframe::mp
