#include "codecs/raw/kodak_jpeg.h"

#include "codecs/jpeg/jpeg_guard.h"
#include "codecs/raw/computed_raster.h"

// The data is a JPEG stream with its bytes swapped in pairs, and a row for every two of the sensor. Its components
// are not the usual ones, for which LibRaw takes them: Y is green, and Cb and Cr are half of how far blue and red
// lie from it.

namespace polyframe {
namespace {

class KodakJpegReader : private jpeg_decompress_struct {
public:
  KodakJpegReader() : jpeg_decompress_struct{} {
    err = &guard_;
    client_data = this;
    guard_.emit_message = [](j_common_ptr codec, int level) {
      auto& self = *static_cast<KodakJpegReader*>(codec->client_data);
      if (level < 0)
        self.guard_.callback([&] { self.note_damage(); });
    };
  }
  KodakJpegReader(const KodakJpegReader&) = delete;
  ~KodakJpegReader() { jpeg_destroy_decompress(this); }

  void read(const Bytes& stream, const PixelBuffer& values, const Job& job) {
    const Size size = values.size();
    guard_.run([&] {
      jpeg_create_decompress(this);
      jpeg_mem_src(this, stream.data(), static_cast<unsigned long>(stream.size()));
      jpeg_read_header(this, TRUE);
    });
    if (Size{static_cast<int>(image_width), 2 * static_cast<int>(image_height)} != size || size.width % 2 != 0 ||
        num_components != 3 || progressive_mode != FALSE || comps_in_scan != 3)
      throw Error(ErrorKind::damaged, "the raw data is corrupt: its JPEG stream does not fit the sensor");
    out_color_space = jpeg_color_space;
    do_fancy_upsampling = FALSE;
    guard_.run([&] { jpeg_start_decompress(this); });

    Bytes row(3 * static_cast<std::size_t>(size.width));
    for (int y = 0; y < size.height; y += 2) {
      job.check_cancel();
      JSAMPROW into = row.data();
      guard_.run([&] { jpeg_read_scanlines(this, &into, 1); });
      spread(row, values.row<std::uint16_t>(y), values.row<std::uint16_t>(y + 1));
    }
    guard_.run([&] { jpeg_finish_decompress(this); }); // Data that is left over shows damage too.
    if (damage_)
      job.warning.set("the raw data is corrupt: " + *damage_);
  }

private:
  void note_damage() {
    if (guard_.msg_code == JWRN_JPEG_EOF)
      throw Error(ErrorKind::damaged, "the raw data is cut off");
    if (!damage_)
      damage_ = guard_.message();
  }

  static void spread(const Bytes& row, std::uint16_t* upper, std::uint16_t* lower) {
    for (std::size_t x = 0; 3 * x < row.size(); x += 2) {
      const std::uint8_t* pair = &row[3 * x];
      const auto colour = [pair](int component) {
        const int twice = pair[0] + pair[3] + 2 * (pair[component] + pair[3 + component] - 256);
        return static_cast<std::uint16_t>(std::clamp((twice + 1) / 2, 0, 255));
      };
      upper[x] = pair[0];
      upper[x + 1] = colour(2);
      lower[x] = colour(1);
      lower[x + 1] = pair[3];
    }
  }

  JpegGuard guard_;
  std::optional<std::string> damage_;
};

} // namespace

Sensor kodak_jpeg_sensor(SourcePtr file, Extent data, Size size) {
  const auto decode = [file = std::move(file), data, size](const Job& job) {
    // An odd last byte has its partner behind the count.
    Bytes stream = read_some(*file, {data.offset, data.size + data.size % 2});
    if (stream.size() < data.size)
      throw Error(ErrorKind::damaged, "the raw data is cut off");
    stream.resize(stream.size() + stream.size() % 2, 0xFF);
    for (std::size_t i = 0; i < stream.size(); i += 2)
      std::swap(stream[i], stream[i + 1]);
    const auto values = std::make_shared<PixelBuffer>(size, PixelFormat{1, 16});
    KodakJpegReader().read(stream, *values, job);
    return Computed{{values->row<std::uint16_t>(0), size, 1, size.width, 1, 0, values}};
  };
  using enum FilterColour;
  return {computed_raster(Rect::of(size), {1, 16}, decode), {{2, 2}, {green, red, blue, green}}, {0}, 255};
}

} // namespace polyframe
