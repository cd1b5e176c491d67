#pragma once

#include <optional>

#include "io/budget.h"
#include "io/byte_view.h"
#include "io/sources.h"

namespace polyframe {

struct HeapRecord {
  std::uint16_t type = 0;   ///< The low 14 bits of the type code.
  std::uint16_t parent = 0; ///< The type of the heap that holds it; 0 in the root.
  Extent data;              ///< From the start of the heap file.
  bool in_place = false;    ///< In a heap where its type has the common meaning. A vendor's own heap may reuse types.

  [[nodiscard]] bool is_heap() const;
};

struct HeapFault {
  std::string_view clause;
  std::string text;
  bool costs_data = false; ///< Otherwise it is only a departure from the specification.
};

/// A CIFF heap file: its header, and the records of all its heaps, outer ones first.
class HeapFile {
public:
  /// Throws `ErrorKind::damaged` if the header or the root's table is unreadable.
  HeapFile(SourcePtr data, Budget& budget);

  [[nodiscard]] ByteOrder order() const { return order_; }
  [[nodiscard]] const std::string& sub_type() const { return sub_type_; }
  [[nodiscard]] std::uint32_t version() const { return version_; }
  /// Without any data that follows the root heap.
  [[nodiscard]] std::uint64_t size() const { return size_; }
  [[nodiscard]] std::span<const HeapFault> faults() const { return faults_; }

  [[nodiscard]] std::span<const HeapRecord> records() const { return records_; }
  /// The header, and each heap's table with the pointer to it.
  [[nodiscard]] std::span<const Extent> framing() const { return framing_; }
  /// The outermost record of a type, among those that are in place.
  [[nodiscard]] const HeapRecord* find(std::uint16_t type) const;
  /// The first 64 KB of a record, which is all of any property; empty if there is none.
  [[nodiscard]] Bytes read(std::uint16_t type) const;

private:
  struct Heap {
    std::uint16_t type;
    Extent extent;
    std::uint32_t depth;
    bool in_place;
  };

  [[nodiscard]] std::optional<Extent> table_of(Extent heap) const;
  [[nodiscard]] bool is_sound(Extent heap, Extent table) const;
  [[nodiscard]] Extent find_root(Extent heap);
  void read_heap(const Heap& heap, std::vector<Heap>& pending, Budget& budget);

  SourcePtr data_;
  ByteOrder order_ = ByteOrder::little;
  std::string sub_type_;
  std::uint32_t version_ = 0;
  std::uint64_t size_ = 0;
  std::vector<HeapRecord> records_;
  std::vector<Extent> framing_;
  std::vector<HeapFault> faults_;
};

} // namespace polyframe
