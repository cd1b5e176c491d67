#include <cmath>
#include <cstring>

#include "fuzzing.h"

using namespace fuzzing;

/// Opens a phone picture and decodes its frames, then its HDR view with the options that the input's length picks.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  allowing_errors([&] {
    const auto source = borrowed_source({data, size}, "a.jpg");
    OpenOptions options = small_limits();
    const File plain = File::open(source, Format::mpo, options);
    inspect(plain);
    for (std::size_t i = 1; i < std::min<std::size_t>(plain.frames().size(), 6); ++i)
      allowing_errors([&] { std::ignore = decode(plain, i); });

    options.view = View::hdr;
    options.transfer = static_cast<Transfer>(size % 3);
    if (size % 7 < 3)
      options.headroom = size % 7;
    const File file = File::open(source, Format::mpo, options);
    inspect(file);
    const int scale = 1 << (size / 5 % 4);
    const auto [width, height] = file.frames()[0].size.reduced(scale);
    std::ignore = decode(file, 0, Rect{0, 0, width, (height + 1) / 2}, scale);
    const Bytes pixels = decode(file, 0, Rect{width / 3, height / 2, width - width / 3, height - height / 2}, scale);
    for (std::size_t at = 0; options.transfer == Transfer::linear && at < pixels.size(); at += sizeof(float)) {
      float light = 0;
      std::memcpy(&light, &pixels[at], sizeof light);
      require(std::isfinite(light));
    }
  });
  return 0;
}
