#pragma once

#include "containers/ciff_heap.h"
#include "containers/ifd_writer.h"

namespace polyframe::ciff {

/// Tv, Av and the bias are APEX values.
struct Exposure {
  std::optional<double> tv, av, bias, iso, focal_length;
  std::optional<double> seconds, f_number; ///< As the camera shows them, where that is not what Tv and Av give.
  std::optional<bool> flash;
};

/// Canon's own records. Cameras from 2000 on leave out the ShootingRecord, and keep the exposure in these.
class CanonRecords {
public:
  explicit CanonRecords(const HeapFile& heap);

  [[nodiscard]] Exposure exposure() const;
  /// The lens, modes, distance and focal plane as Exif tags. `picture` is the stated size.
  [[nodiscard]] Directory settings(std::optional<Size> picture) const;

private:
  /// An array of 16-bit numbers.
  class Numbers {
  public:
    Numbers(const HeapFile& heap, std::uint16_t type) : bytes_(heap.read(type)), order_(heap.order()) {}

    /// 0 beyond the end, which is also how Canon marks a value as absent.
    [[nodiscard]] int operator[](std::size_t index) const {
      return index < size() ? ByteView(bytes_, order_).s16(2 * index) : 0;
    }
    [[nodiscard]] int unsigned_at(std::size_t index) const { return static_cast<std::uint16_t>((*this)[index]); }
    [[nodiscard]] std::size_t size() const { return bytes_.size() / 2; }

  private:
    Bytes bytes_;
    ByteOrder order_;
  };

  void add_lens(Directory& photo) const;
  void add_modes(Directory& photo) const;
  [[nodiscard]] std::optional<double> metres_to_subject() const;
  [[nodiscard]] double millimetres(int focal_units) const { return focal_units / std::max(1.0, 1.0 * settings_[25]); }

  Numbers focal_;
  Numbers shot_;
  Numbers settings_;
};

} // namespace polyframe::ciff
