#pragma once

#include "codecs/raw/libraw_stream.h"
#include "codecs/raw/raw_development.h"

namespace polyframe {

/// One use of LibRaw: open, unpack, then develop or take the sensor's values.
class LibRawSession final : private LibRaw, public std::enable_shared_from_this<LibRawSession> {
public:
  LibRawSession(SourcePtr file, unsigned shot, const Limits& limits);
  /// For a pattern that `takes` accepts.
  LibRawSession(const Sensor& sensor, const Job& job);
  ~LibRawSession() override { recycle(); }

  [[nodiscard]] static bool takes(const Sensor& sensor);

  /// Spends the session.
  [[nodiscard]] Size developed_size();
  [[nodiscard]] bool knows_camera() const;

  /// Throws if decoding needs more than `data` holds.
  void unpack_from(Extent data, const Job& job);
  [[nodiscard]] LinearImage develop(Size expected, const Job& job);
  [[nodiscard]] Sensor sensor();

private:
  void configure();
  void check(int code);
  void copy_bayer(unsigned short black[4], unsigned short* maximum) override;
  void run(int (LibRaw::*step)(), const Job& job);

  std::optional<LibRawStream> stream_;
  std::optional<PixelBuffer> plain_values_;
  const Job* job_ = nullptr;
  std::exception_ptr interruption_;
};

} // namespace polyframe
