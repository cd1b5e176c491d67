#pragma once

#include "containers/ciff_heap.h"
#include "formats/reading.h"

namespace polyframe::ciff {

constexpr std::uint16_t model_name = 0x080A, image_format = 0x1803, captured_time = 0x180E, image_spec = 0x1810,
                        raw_data = 0x2005, preview = 0x2007, thumbnail = 0x2008, camera = 0x2807;

struct CapturedTime {
  std::string date; ///< On the camera's clock: 2001-02-03
  std::string time; ///< 04:05:06
  std::string zone; ///< +09:00, or empty.
};

/// The properties of a heap file, as text and as numbers.
class Properties {
public:
  explicit Properties(const HeapFile& heap);

  [[nodiscard]] const std::vector<Property>& all() const { return shown_.frame.properties; }
  [[nodiscard]] std::string text(std::string_view name) const;
  [[nodiscard]] std::optional<double> number(std::string_view name) const;
  [[nodiscard]] const std::optional<CapturedTime>& time() const { return time_; }

private:
  void add(std::string_view name, std::string value) { shown_.add(Format::ciff, name, std::move(value)); }
  void add_time(ByteView record);

  Image shown_;
  std::optional<CapturedTime> time_;
};

/// The picture's size by ImageSpec.
[[nodiscard]] std::optional<Size> stated_size(const HeapFile& heap);

/// Reports each departure from the CIFF specification.
void check(Reading& reading, const HeapFile& heap, const Properties& properties);

} // namespace polyframe::ciff
