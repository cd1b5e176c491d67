#pragma once

#include "codecs/raw/libraw_stream.h"
#include "codecs/raw/raw_data.h"

namespace polyframe {

/// One use of LibRaw: open, and then describe, or unpack and then develop or take the sensor's values.
class LibRawSession final : private LibRaw, public RawData, public std::enable_shared_from_this<LibRawSession> {
public:
  LibRawSession(SourcePtr file, unsigned shot);
  /// Unpacks values in a pattern that `takes` accepts.
  LibRawSession(const Sensor& sensor, const std::optional<Camera>& camera, const Job& job);
  ~LibRawSession() override { recycle(); }

  [[nodiscard]] static bool takes(const Sensor& sensor);

  [[nodiscard]] Size sensor_size() const { return {imgdata.sizes.raw_width, imgdata.sizes.raw_height}; }
  /// Where the data lies, if it is the JPEG stream of a Kodak DC120.
  [[nodiscard]] std::optional<Extent> kodak_jpeg();
  /// All but the functions. Spends the session.
  [[nodiscard]] RawImage describe();

  /// Throws if decoding needs more than `data` holds.
  void unpack_from(Extent data, const Job& job);
  [[nodiscard]] Sensor sensor();

  [[nodiscard]] bool is_rgb() const override { return imgdata.rawdata.iparams.colors == 3; }
  [[nodiscard]] LinearImage develop(const Recipe& recipe, const Job& job) override;

private:
  void configure();
  void check(int code);
  void run(int (LibRaw::*step)(), const Job& job);
  /// For LibRaw's callbacks: keeps what `work` throws for `check`, and returns whether it ended well.
  bool attempt(const std::function<void(const Job&)>& work) noexcept;

  [[nodiscard]] Camera camera() const;
  void adopt(const Camera& camera);

  void follow(const Recipe& recipe);
  template <class Change>
  void change_pixels(const Change& change);
  void copy_bayer(unsigned short black[4], unsigned short* maximum) override;
  void scale_colors_loop(float multipliers[4]) override;
  void convert_to_rgb_loop(float matrix[3][4]) override;

  std::optional<LibRawStream> stream_;
  bool without_camera_ = false;
  bool sensor_colours_ = false;
  const Job* job_ = nullptr;
  std::exception_ptr interruption_;
};

} // namespace polyframe
