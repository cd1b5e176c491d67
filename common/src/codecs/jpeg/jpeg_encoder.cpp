#include "codecs/jpeg/jpeg_encoder.h"

#include <array>

#include "codecs/jpeg/jpeg_guard.h"

namespace polyframe {
namespace {

struct Encoder : jpeg_compress_struct, jpeg_destination_mgr {
  Encoder() : jpeg_compress_struct{}, jpeg_destination_mgr{} {
    err = &guard;
    init_destination = [](j_compress_ptr codec) { static_cast<Encoder*>(codec)->grow(); };
    empty_output_buffer = [](j_compress_ptr codec) -> boolean {
      static_cast<Encoder*>(codec)->grow();
      return TRUE;
    };
    term_destination = [](j_compress_ptr) {};
  }
  Encoder(const Encoder&) = delete;
  ~Encoder() { jpeg_destroy_compress(this); }

  void grow() {
    const std::size_t used = bytes.size();
    guard.callback([&] { bytes.resize(2 * used + 4096); });
    next_output_byte = &bytes[used];
    free_in_buffer = bytes.size() - used;
  }

  /// Call once the colour space is set.
  void choose(EntropyCoding coding) {
    write_JFIF_header = FALSE;
    optimize_coding = coding.optimized ? TRUE : FALSE;
    if (coding.progressive)
      jpeg_simple_progression(this);
  }

  Bytes finish() {
    guard.run([&] { jpeg_finish_compress(this); });
    bytes.resize(bytes.size() - free_in_buffer);
    return std::move(bytes);
  }

  JpegGuard guard;
  Bytes bytes;
};

struct CoefficientReader : jpeg_decompress_struct {
  explicit CoefficientReader(JpegGuard& guard) : jpeg_decompress_struct{} { err = &guard; }
  CoefficientReader(const CoefficientReader&) = delete;
  ~CoefficientReader() { jpeg_destroy_decompress(this); }
};

} // namespace

Bytes encode_jpeg(const Bands& pixels, int quality, Sampling sampling, Progress* progress, Dct dct,
                  EntropyCoding coding) {
  constexpr std::array<Size, 5> luminance_factors{{{2, 1}, {2, 2}, {1, 1}, {1, 2}, {4, 1}}};
  const bool colour = pixels.channels() == 3;
  const Size factors = colour ? luminance_factors.at(static_cast<std::size_t>(sampling)) : Size{1, 1};
  Encoder codec;
  codec.guard.run([&] {
    jpeg_create_compress(&codec);
    codec.dest = &codec;
    codec.image_width = pixels.size().width;
    codec.image_height = pixels.size().height;
    codec.input_components = pixels.channels();
    codec.in_color_space = colour ? JCS_RGB : JCS_GRAYSCALE;
    jpeg_set_defaults(&codec);
    jpeg_set_quality(&codec, quality, TRUE);
    codec.dct_method = dct_method_of(dct);
    codec.choose(coding);
    codec.comp_info[0].h_samp_factor = factors.width;
    codec.comp_info[0].v_samp_factor = factors.height;
    jpeg_start_compress(&codec, TRUE);
  });
  pixels.for_each([&](const PixelBuffer& band, int /*top*/) {
    for (int y = 0; y < band.size().height; ++y) {
      JSAMPROW row = band.row(y);
      codec.guard.run([&] { jpeg_write_scanlines(&codec, &row, 1); });
      if (progress != nullptr && y % 64 == 0)
        progress->advance(0);
    }
  });
  return codec.finish();
}

Bytes recode_jpeg(std::span<const std::uint8_t> jpeg, EntropyCoding coding) {
  Encoder codec;
  CoefficientReader reader(codec.guard);
  codec.guard.run([&] {
    jpeg_create_decompress(&reader);
    jpeg_mem_src(&reader, jpeg.data(), static_cast<unsigned long>(jpeg.size()));
    jpeg_read_header(&reader, TRUE);
    const unsigned restart_interval = reader.restart_interval;
    jvirt_barray_ptr* coefficients = jpeg_read_coefficients(&reader);
    jpeg_create_compress(&codec);
    codec.dest = &codec;
    jpeg_copy_critical_parameters(&reader, &codec);
    if (reader.saw_Adobe_marker != FALSE)
      codec.write_Adobe_marker = TRUE;
    codec.restart_interval = coding.progressive ? 0 : restart_interval;
    codec.choose(coding);
    jpeg_write_coefficients(&codec, coefficients);
  });
  return codec.finish();
}

} // namespace polyframe
