#include <atomic>
#include <cstring>
#include <random>
#include <thread>

#include "fixtures/mpo_builder.h"
#include "fixtures/scene.h"
#include "helpers.h"

using namespace unit;
using polyframe::Rect;

namespace {

/// Odd on both sides, and large enough for threads.
const Picture& large() {
  static const Picture picture = texture(803, 603);
  return picture;
}

std::vector<JpegStyle> every_style() {
  std::vector<JpegStyle> styles;
  for (const auto [across, down] : {std::array{1, 1}, {2, 1}, {2, 2}, {1, 2}, {4, 1}, {4, 2}})
    for (const int interval : {0, 4})
      styles.push_back({.h_sampling = across, .v_sampling = down, .restart_interval = interval});
  styles.push_back({.v_sampling = 2, .restart_interval = 51});
  styles.push_back({.v_sampling = 2, .progressive = true});
  styles.push_back({.h_sampling = 1, .rgb = true});
  return styles;
}

std::string name_of(const JpegStyle& style) {
  return std::to_string(style.h_sampling) + "x" + std::to_string(style.v_sampling) + " restart " +
         std::to_string(style.restart_interval) + (style.progressive ? " progressive" : "");
}

Picture djpeg_at(const Bytes& jpeg, int scale) {
  const support::Outcome outcome = support::run({"djpeg", "-scale", "1/" + std::to_string(scale)}, jpeg);
  return support::parse_pnm(outcome.out).at(0);
}

} // namespace

BOOST_AUTO_TEST_SUITE(decoding)

BOOST_AUTO_TEST_CASE(any_threads_and_scale_give_djpegs_pixels) {
  for (const JpegStyle& style : every_style())
    for (const int scale : {1, 2, 8})
      BOOST_TEST_CONTEXT(name_of(style) << " at 1/" << scale) {
        const Bytes jpeg = encode_jpeg(large(), style);
        const Picture wanted = djpeg_at(jpeg, scale);
        for (const unsigned threads : {1, 2, 5})
          EXPECT_SAME(decode(open(jpeg), 0, {}, scale, threads).picture, wanted);
      }
}

BOOST_AUTO_TEST_CASE(grey_and_cmyk_give_djpegs_pixels) {
  Picture inks(60, 40, 4);
  inks.samples = texture(80, 40).samples;
  for (const Bytes& jpeg :
       {encode_jpeg(large().as_grey(), {.v_sampling = 2, .restart_interval = 3}), encode_jpeg(inks)})
    EXPECT_SAME(decode(open(jpeg), 0, {}, 1, 3).picture, support::djpeg(jpeg));
}

BOOST_AUTO_TEST_CASE(windows_equal_the_whole) {
  std::mt19937 random(6);
  const auto below = [&](int bound) { return static_cast<int>(random() % bound); };
  for (const JpegStyle& style : every_style())
    for (const int scale : {1, 4}) {
      const Bytes jpeg = encode_jpeg(large(), style);
      const File file = open(jpeg);
      const Picture whole = djpeg_at(jpeg, scale);
      for (int i = 0; i < 16; ++i) {
        const int x = i % 4 == 0 ? 0 : below(whole.width);
        const int y = below(whole.height);
        const Rect window{x, y, 1 + below(whole.width - x), 1 + below(std::min(90, whole.height - y))};
        BOOST_TEST_CONTEXT(name_of(style) << " at 1/" << scale << ", " << x << "," << y)
        EXPECT_SAME(decode(file, 0, window, scale).picture, whole.cropped(x, y, window.width, window.height));
      }
    }
}

BOOST_AUTO_TEST_CASE(damaged_data_gives_djpegs_pixels_and_a_warning_on_any_threads) {
  for (const JpegStyle& style : every_style())
    BOOST_TEST_CONTEXT(name_of(style)) {
      const Bytes jpeg = encode_jpeg(large(), style);
      const Bytes holed =
          join({slice(jpeg, 0, jpeg.size() / 3), slice(jpeg, jpeg.size() / 2, jpeg.size() - jpeg.size() / 2)});
      for (const Bytes& damaged : {slice(jpeg, 0, jpeg.size() / 3), slice(jpeg, 0, jpeg.size() * 9 / 10), holed}) {
        if (style.progressive && damaged.back() == 0xD9)
          continue;
        const Picture wanted = djpeg_at(damaged, 1);
        for (const unsigned threads : {1, 3}) {
          const Decoded decoded = decode(open(damaged), 0, {}, 1, threads);
          EXPECT_SAME(decoded.picture, wanted);
          BOOST_TEST(!decoded.warning.empty());
        }
      }
    }
}

BOOST_AUTO_TEST_CASE(many_threads_share_one_file) {
  std::vector<Sample> samples = all_samples();
  const std::array<File, 3> files{open(samples[0]), open(samples[0], {{"view", "anaglyph"}}), open(burst_tiffep())};
  const std::array<Picture, 3> wanted{pixels(files[0]), pixels(files[1]), pixels(files[2])};
  std::atomic<int> wrong = 0;
  std::vector<std::thread> threads;
  threads.reserve(samples.size());
  for (const Sample& sample : samples)
    threads.emplace_back([&] {
      const File own = open(sample);
      wrong += decode(own, own.frames().size() - 1, {}, 1, 1).picture == sample.frames.back().picture ? 0 : 1;
      for (int y = 0; y < 240; y += 10)
        wrong += decode(files[y % 3], 0, Rect{0, y, 320, 10}).picture == wanted[y % 3].cropped(0, y, 320, 10) ? 0 : 1;
    });
  for (std::thread& thread : threads)
    thread.join();
  EXPECT_SAME(wrong, 0);
}

BOOST_AUTO_TEST_CASE(frames_decode_together_with_progress_on_the_calling_thread) {
  const Bytes jpeg = encode_jpeg(large());
  const File file = open(build_mpo({disparity_image(jpeg, 1), disparity_image(jpeg, 2)}));
  Bytes left(large().samples.size());
  Bytes right = left;
  polyframe::CanvasDestination to_left(polyframe::Canvas::packed(left.data(), 803, {}));
  polyframe::CanvasDestination to_right(polyframe::Canvas::packed(right.data(), 803, {}));
  const std::array<polyframe::DecodeRequest, 2> requests{{{0, {}, 1, &to_left}, {1, {}, 1, &to_right}}};
  std::vector<double> reports;
  const auto report = [&, caller = std::this_thread::get_id()](double fraction) {
    reports.push_back(std::this_thread::get_id() == caller ? fraction : -1);
    return true;
  };
  const auto results = file.decode(requests, {2, report});
  BOOST_TEST((!results[0].error && !results[1].error && left == decode_jpeg(jpeg).packed() && right == left));
  BOOST_TEST((reports.size() > 10 && reports[0] >= 0 && std::ranges::is_sorted(reports) && reports.back() == 1));
}

BOOST_AUTO_TEST_CASE(wrong_requests_are_errors) {
  const File file = open(stereo_mpo());
  EXPECT_TEXT(error_of([&] { std::ignore = decode(file, 0, Rect{300, 0, 21, 1}); }), "not within the frame");
  EXPECT_TEXT(error_of([&] { std::ignore = decode(file, 0, {}, 3); }), "1, 2, 4 or 8");
  EXPECT_TEXT(error_of([&] { std::ignore = file.metadata(2); }), "option: stereo.mpo: there is no frame 2");
}

BOOST_AUTO_TEST_CASE(every_canvas_layout_gets_scaled_samples_and_nothing_else) {
  using polyframe::Canvas;
  using enum polyframe::Sample;
  constexpr int width = 37;
  const std::vector<Canvas> layouts{{nullptr, {}, u8, 4, 0, {2, 1, 0}, 3},   {nullptr, {}, u8, 4, 0, {0, 1, 2}},
                                    {nullptr, {}, u8, 1, 0, {0, 100, 200}},  {nullptr, {}, u8, 1, 0, {std::nullopt, 0}},
                                    {nullptr, {}, u16, 8, 0, {4, 2, 0}, 6},  {nullptr, {}, u16, 6, 0, {0, 2, 4}},
                                    {nullptr, {}, u16, 2, 0, {0, 100, 200}}, {nullptr, {}, f32, 12, 0, {0, 4, 8}}};
  for (Canvas canvas : layouts)
    for (const polyframe::PixelFormat format : {polyframe::PixelFormat{1, 8}, {3, 8}, {1, 16}, {3, 16}}) {
      const Bytes data = slice(texture(width, 2).packed(), 0, width * format.pixel_bytes());
      const Picture row = Picture::unpack(data, width, 1, format.channels, format.bits);
      Bytes got(500, 0xAA);
      Bytes wanted = got;
      canvas.data = got.data();
      paint({data.data(), 0, {0, 0, width, 1}, format}, canvas);
      const int size = canvas.sample == u8 ? 1 : canvas.sample == u16 ? 2 : 4;
      for (int i = 0; i < 4 * width; ++i)
        if (const auto offset = i % 4 < 3 ? canvas.channel_offsets[i % 4] : canvas.zero_offset) {
          const int deep = i % 4 < 3 ? row.at(i / 4, 0, i % 4 % format.channels) * (format.bits == 8 ? 257 : 1) : 0;
          const auto stored = size == 1   ? std::lround(deep / 257.0)
                              : size == 2 ? deep
                                          : std::bit_cast<int>(static_cast<float>(deep));
          overwrite(wanted, i / 4 * canvas.pixel_stride + *offset, number(stored, size, Order::little));
        }
      BOOST_TEST((got == wanted), "stride " << canvas.pixel_stride << ", " << format.channels << "x" << format.bits);
    }
}

BOOST_AUTO_TEST_SUITE_END()
