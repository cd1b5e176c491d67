#include "formats/carried/trailer_records.h"

#include <algorithm>

#include "io/byte_view.h"
#include "io/text.h"
#include "polyframe/frame.h"

namespace polyframe::carried {
namespace {

constexpr std::uint32_t most_records = 256; ///< A Samsung portrait has about 15.
constexpr std::uint64_t record_head = 8;

void require_sound(bool sound, std::string_view maker) {
  if (!sound)
    throw Error(ErrorKind::damaged, concat(maker, "'s table at the end of the file is damaged"));
}

/// "SEFH", a version and a count; for each record its type, its distance back and its size; the size of that, "SEFT".
TrailerRecords read_samsung(const Source& file, std::uint64_t table_size) {
  constexpr std::uint64_t table_head = 12, entry_size = 12, tail_size = 8, longest_name = 256;
  TrailerRecords trailer{"Samsung"};
  require_sound(table_size >= table_head && table_size <= table_head + most_records * entry_size &&
                    table_size + tail_size <= file.size(),
                trailer.maker);
  const std::uint64_t start = file.size() - tail_size - table_size;
  const Bytes bytes = read_all(file, {start, table_size}, "the trailer");
  const ByteView table(bytes, ByteOrder::little);
  require_sound(table.text().starts_with("SEFH") && table.holds(table_head, table.u32(8) * entry_size), trailer.maker);
  trailer.framing.push_back({start, table_size + tail_size});
  for (std::uint64_t i = 0; i < table.u32(8); ++i) {
    const ByteView entry = table.sub(table_head + i * entry_size, entry_size);
    const std::uint64_t back = entry.u32(4), size = entry.u32(8);
    require_sound(back <= start && size <= back && size >= record_head, trailer.maker);
    const Bytes first = read_some(file, {start - back, std::min(size, record_head + longest_name)});
    const ByteView head(first, ByteOrder::little);
    require_sound(head.holds(record_head, head.u32(4)), trailer.maker);
    const Extent named = trailer.framing.emplace_back(Extent{start - back, record_head + head.u32(4)});
    trailer.records.push_back(
        {clean_text(head.sub(record_head, head.u32(4)).text()), 0, {named.end(), size - named.size}});
  }
  std::ranges::sort(trailer.records, {}, [](const TrailerRecord& record) { return record.data.offset; });
  const auto overlap = [](const TrailerRecord& a, const TrailerRecord& b) { return a.data.end() > b.data.offset; };
  require_sound(std::ranges::adjacent_find(trailer.records, overlap) == trailer.records.end(), trailer.maker);
  return trailer;
}

std::optional<double> json_number(std::string_view object, std::string_view key) {
  const std::size_t named = object.find(concat("\"", key, "\""));
  const std::size_t from =
      named == std::string_view::npos ? named : object.find_first_not_of(" \t\r\n:", named + key.size() + 2);
  if (from == std::string_view::npos)
    return std::nullopt;
  return parse_decimal(object.substr(from, object.find_first_of(" \t\r\n,}", from) - from));
}

/// The JSON's "views" are flat objects of numbers, which need no more of a parser.
std::vector<LeiaView> leia_views(std::string_view json) {
  std::string_view list = json.substr(std::min(json.find("\"views\""), json.size()));
  list = list.substr(0, list.find(']'));
  std::vector<LeiaView> views;
  for (std::size_t end = 0; (end = list.find('}')) != std::string_view::npos; list.remove_prefix(end + 1)) {
    const std::string_view view = list.substr(0, end + 1);
    const auto record = [&](std::string_view key) {
      const double id = json_number(view, key).value_or(0);
      return id >= 1 && id <= UINT32_MAX ? std::optional(static_cast<std::uint32_t>(id)) : std::nullopt;
    };
    if (const auto place = json_number(view, "xLocation"); place && json_number(view, "albedoId"))
      views.push_back({record("albedoId"), record("disparityId"), *place});
  }
  std::ranges::stable_sort(views, {}, &LeiaView::place);
  return views;
}

/// A count; for each record its id, its size and its data; the size of all this, and two bytes.
TrailerRecords read_leia(const Source& file, std::uint64_t size) {
  constexpr std::uint64_t tail_size = 6, longest_json = 1 << 16;
  constexpr std::uint32_t json_id = 7;
  const auto number_at = [&](std::uint64_t at) { return ByteView(read_all(file, {at, 4}, "the trailer")).u32(0); };
  // Other data may end in the same two bytes.
  if (size < 4 + tail_size || size > file.size() || number_at(file.size() - size) - 1 >= most_records)
    return {};
  const std::uint64_t start = file.size() - size, end = file.size() - tail_size;
  TrailerRecords trailer{"Leia", {}, {{start, 4}, {end, tail_size}}};
  std::uint64_t at = start + 4;
  for (std::uint32_t left = number_at(start); left > 0; --left) {
    require_sound(at + record_head <= end && at + record_head + number_at(at + 4) <= end, trailer.maker);
    trailer.framing.push_back({at, record_head});
    const TrailerRecord& record =
        trailer.records.emplace_back(TrailerRecord{"", number_at(at), {at + record_head, number_at(at + 4)}});
    if (record.id == json_id && record.data.size <= longest_json)
      trailer.views = leia_views(ByteView(read_some(file, record.data)).text());
    at = record.data.end();
  }
  return trailer;
}

} // namespace

TrailerRecords read_trailer_records(const Source& file) {
  if (file.size() < 8)
    return {};
  const Bytes tail = read_all(file, {file.size() - 8, 8}, "the trailer");
  if (ByteView(tail).text().ends_with("SEFT"))
    return read_samsung(file, ByteView(tail, ByteOrder::little).u32(0));
  return ByteView(tail).text().ends_with("\x1E\x1A") ? read_leia(file, ByteView(tail).u32(2)) : TrailerRecords{};
}

} // namespace polyframe::carried
