#include <cstdio>

#include <jpeglib.h>

#include "bench.h"
#include "polyframe/polyframe.h"

namespace bench {
namespace {

/// Both sides decode into memory that is already mapped, so that only decoding is measured.
std::uint8_t* frame_memory(std::size_t frame) {
  static std::array<polyframe::Bytes, 2> memory{polyframe::Bytes(72'000'000, 1), polyframe::Bytes(24'000'000, 1)};
  return memory.at(frame).data();
}

void decode_with_libjpeg(const std::string& path, std::uint8_t* into) {
  const fixtures::Bytes bytes = fixtures::read_file(path);
  jpeg_error_mgr errors{};
  jpeg_decompress_struct codec{};
  codec.err = jpeg_std_error(&errors);
  jpeg_create_decompress(&codec);
  jpeg_mem_src(&codec, bytes.data(), bytes.size());
  jpeg_read_header(&codec, TRUE);
  jpeg_start_decompress(&codec);
  std::vector<JSAMPROW> rows(codec.output_height);
  for (std::size_t y = 0; y < rows.size(); ++y)
    rows[y] = into + y * codec.output_width * 3;
  while (codec.output_scanline < rows.size())
    jpeg_read_scanlines(&codec, &rows[codec.output_scanline], codec.output_height - codec.output_scanline);
  jpeg_destroy_decompress(&codec);
}

void decode_with_core(const std::string& path, std::size_t count) {
  using namespace polyframe;
  const File file = File::open(file_source(path));
  const auto canvas = [&](std::size_t i) { return Canvas::packed(frame_memory(i), file.frames()[0].size.width, {}); };
  CanvasDestination first(canvas(0));
  CanvasDestination second(canvas(1));
  const std::array<DecodeRequest, 2> requests{{{0, {}, 1, &first}, {1, {}, 1, &second}}};
  for (const DecodeResult& result : file.decode(std::span(requests).first(count)))
    if (result.error)
      throw Error(*result.error);
}

} // namespace

void add_core(const Inputs& inputs) {
  frame_memory(0);
  const auto add = [](const char* name, double goal, const std::string& file, const std::vector<std::string>& jpegs) {
    compare(
        name, goal, [=] { return timed([&] { decode_with_core(file, jpegs.size()); }); },
        [=] {
          return timed([&] {
            for (std::size_t i = 0; i < jpegs.size(); ++i)
              decode_with_libjpeg(jpegs[i], frame_memory(i));
          });
        });
  };
  add("Core, a stereo pair", 0.55, inputs.pair, {inputs.left, inputs.right});
  add("Core, 7 MP", 0.75, inputs.pair, {inputs.left});
  add("Core, 24 MP", 0.75, inputs.large, {inputs.large});
  add("Core, 12 MP with restart markers", 0.6, inputs.restarts, {inputs.restarts});
}

} // namespace bench
