#include "fuzzing.h"

using namespace fuzzing;

namespace {

/// A black square in its place, so that the writer keeps only what it understands.
FrameToWrite edited(const File& file) {
  FrameToWrite frame = copy_frame(file, 0);
  frame.frame.size = {8, 8};
  frame.frame.pixels = {1, 8};
  frame.read_rows = [](int /*first*/, int count, std::uint8_t* into) { std::fill_n(into, 8 * count, 0); };
  return frame;
}

} // namespace

/// Opens the images of trailers, segments and maker notes, and writes the picture as after an edit.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  allowing_errors([&] {
    OpenOptions options = small_limits();
    options.previews = PreviewSet::all;
    const File file =
        File::open(borrowed_source({data, size}, size % 4 == 0 ? "a.mpo" : "a.jpg"), Format::mpo, options);
    inspect(file);
    for (std::size_t i = 1; i < std::min<std::size_t>(file.frames().size(), 5); ++i)
      allowing_errors([&] { std::ignore = decode(file, i); });
    const Bytes written = encode(Format::mpo, std::vector{edited(file)}, {.edits = Edits::as_given}, {1}).bytes;
    const File copy = File::open(borrowed_source(written, "a.jpg"), Format::mpo, options);
    for (const Frame& frame : copy.frames())
      require(frame.role != Role::thermal || frame.size.area() <= 1024);
  });
  return 0;
}
