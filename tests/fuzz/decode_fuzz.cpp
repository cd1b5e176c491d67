#include "fuzzing.h"

using namespace fuzzing;

/// Opens and decodes, with the view and the window that the input's length picks.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  allowing_errors([&] {
    const auto source = borrowed_source({data, size}, "a");
    OpenOptions options = small_limits();
    const File plain = File::open(source, options);
    options.view = plain.views()[size % plain.views().size()];
    options.crop = static_cast<Crop>(size / 7 % 3);
    options.parallax = {static_cast<Parallax::Mode>(size / 11 % 3), 3};
    const File file = File::open(source, options);
    inspect(file);
    for (std::size_t i = 0; i < std::min<std::size_t>(file.frames().size(), 4); ++i)
      allowing_errors([&] {
        const int scale = 1 << (size / 5 % 4);
        const auto [width, height] = file.frames()[i].size.reduced(scale);
        std::ignore = decode(file, i, Rect{width / 2, height / 2, width - width / 2, (height + 3) / 4}, scale);
        std::ignore = decode(file, i);
      });
  });
  return 0;
}
