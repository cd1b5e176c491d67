#include <atomic>
#include <clocale>
#include <random>

#include "fixtures/ciff_builder.h"
#include "fixtures/mpo_builder.h"
#include "fixtures/scene.h"
#include "fixtures/ssi_builder.h"
#include "fixtures/tiff_builder.h"
#include "helpers.h"
#include "support/paths.h"

using namespace unit;
using namespace std::string_view_literals;

namespace {

/// Counts what is read, and fails from one read on.
class WatchedSource final : public polyframe::Source {
public:
  WatchedSource(const Bytes& bytes, const std::string& name, int reads_allowed = INT_MAX)
      : inner_(polyframe::memory_source(bytes, name)), reads_left_(reads_allowed) {}

  [[nodiscard]] std::string name() const override { return inner_->name(); }
  [[nodiscard]] std::uint64_t size() const override { return inner_->size(); }
  std::size_t read(std::uint64_t offset, std::span<std::uint8_t> into) const override {
    if (--reads_left_ < 0)
      throw polyframe::Error(ErrorKind::io, "the disk failed");
    const std::size_t count = inner_->read(offset, into);
    bytes_read += count;
    return count;
  }

  mutable std::atomic<std::size_t> bytes_read = 0;

private:
  std::shared_ptr<const Source> inner_;
  mutable std::atomic<int> reads_left_;
};

std::vector<Sample> small_samples() {
  const Bytes planar =
      build_tiff({{{.picture = texture(20, 20), .tile = 16, .jpeg = JpegStyle{}}}}, {.order = Order::big});
  return {stereo_mpo(32, 24),
          multi_view_mpo(3, 16, 16),
          phone_jpeg(16, 16),
          stereo_ssi(48, 32),
          raw_crw(192, 128),
          cfa_tiffep(40, 32),
          {"a.tif", "TIFFEP", planar},
          {"a.jpg", "CIFF", build_ciff_jpeg(texture(16, 16), image_props(16, 16, Order::big), Order::big)}};
}

Bytes claiming(Bytes jpeg, int width, int height) {
  overwrite(jpeg, find(jpeg, {0xFF, 0xC0}) + 5, join({number(height, 2, Order::big), number(width, 2, Order::big)}));
  return jpeg;
}

std::size_t bytes_read_by(const Bytes& bytes, const std::function<void(const File&)>& use) {
  const auto source = std::make_shared<WatchedSource>(bytes, "a");
  use(File::open(source));
  return source->bytes_read;
}

} // namespace

BOOST_AUTO_TEST_SUITE(robustness)

BOOST_AUTO_TEST_CASE(every_truncation_is_right_or_reported) {
  for (const Sample& sample : small_samples()) {
    const File clean = open(sample);
    std::map<std::string, Picture> wanted;
    for (std::size_t i = 0; i < clean.frames().size(); ++i)
      wanted[clean.frames()[i].label] = pixels(clean, i);
    int silently_wrong = 0;
    for (std::size_t size = 0; size < sample.bytes.size(); ++size)
      std::ignore = error_of([&] {
        const File file = open(slice(sample.bytes, 0, size), sample.name);
        const bool warned = file.warning().has_value();
        silently_wrong += !warned && file.frames().size() != wanted.size() ? 1 : 0;
        for (std::size_t i = 0; i < file.frames().size(); ++i) {
          const Decoded decoded = decode(file, i, {}, 1, 1);
          silently_wrong +=
              !warned && decoded.warning.empty() && !(decoded.picture == wanted[file.frames()[i].label]) ? 1 : 0;
        }
      });
    BOOST_TEST(silently_wrong == 0, sample.name << ": " << silently_wrong << " truncations pass in silence");
  }
}

BOOST_AUTO_TEST_CASE(images_and_entries_in_any_order) {
  std::mt19937 random(7);
  for (int round = 0; round < 40; ++round) {
    std::vector<int> numbers{1, 2, 3, 4, 5};
    MpoStyle style{.order = round % 2 == 0 ? Order::big : Order::little, .stored_order = {1, 2, 3, 4}};
    std::ranges::shuffle(numbers, random);
    std::ranges::shuffle(style.stored_order, random);
    std::vector<MpImage> images(5);
    std::ranges::transform(numbers, images.begin(),
                           [](int n) { return disparity_image(encode_jpeg(texture(16, 16, n)), n); });
    Bytes bytes = build_mpo(images, style);
    if (round % 4 >= 2) // An editor grows the first image, and every offset is stale.
      bytes.insert(bytes.begin() + static_cast<std::ptrdiff_t>(find(bytes, {0xFF, 0xDB})), 333, 0xFF);
    const File file = open(bytes);
    for (int i = 0; i < 5; ++i)
      EXPECT_SAME(pixels(file, i), decode_jpeg(encode_jpeg(texture(16, 16, i + 1))));
    EXPECT_SAME(file.representative(), 0);
  }
}

BOOST_AUTO_TEST_CASE(limits_name_themselves_and_can_be_raised) {
  const Bytes five = multi_view_mpo(5).bytes;
  EXPECT_SAME(error_of(five, "a.mpo", {{"max-frames", "4"}}),
              "limit: a.mpo: 5 frames is over the limit of 4; raise it with the option max-frames or with "
              "POLYFRAME_MAX_FRAMES");
  EXPECT_SAME(error_of(five, "a.mpo", {{"max-frames", "5"}}), "no error");
  EXPECT_TEXT(error_of(claiming(encode_jpeg(texture(8, 8)), 65000, 65000)), "limit: a.mpo: 4225 megapixels");
  EXPECT_TEXT(error_of(build_tiff({{{.picture = texture(8, 8), .changes = {{257, long_type, {4'000'000'000}}}}}})),
              "max-megapixels");
  EXPECT_TEXT(error_of(encode_jpeg(texture(8, 8), {.progressive = true}), "a.mpo", {{"max-scans", "3"}}), "max-scans");
  EXPECT_TEXT(error_of(with_segments(encode_jpeg(texture(8, 8)), std::vector(20, segment(0xE5, Bytes(60000)))), "a.mpo",
                       {{"max-metadata-mib", "1"}}),
              "max-metadata-mib");
  Records nested{{0x2008, encode_jpeg(texture(8, 8))}};
  for (int depth = 0; depth < 20; ++depth)
    nested = {{0x300a, heap(nested, Order::little)}};
  EXPECT_TEXT(error_of(heap_file("CCDR", nested, Order::little)), "max-depth");
  EXPECT_SAME(error_of(heap_file("CCDR", nested, Order::little), "a.crw", {{"max-depth", "21"}}), "no error");
  setenv("POLYFRAME_MAX_FRAMES", "2", 1);
  EXPECT_TEXT(error_of(five), "the limit of 2");
  unsetenv("POLYFRAME_MAX_FRAMES");
}

BOOST_AUTO_TEST_CASE(a_small_file_buys_little_work) {
  EXPECT_TEXT(error_of(claiming(encode_jpeg(texture(8, 8)), 20000, 20000)), "bytes cannot hold 20000x20000");
  const Fields one_strip_many_times{{257, long_type, {16000}},
                                    {273, long_type, std::vector<std::int64_t>(1000, 8)},
                                    {279, long_type, std::vector<std::int64_t>(1000, 4800)}};
  EXPECT_TEXT(error_of(build_tiff({{{.picture = texture(100, 16), .changes = one_strip_many_times}}})), "cannot hold");

  Bytes same_offset = multi_view_mpo(50, 16, 16).bytes;
  for (int entry = 3; entry <= 50; ++entry)
    overwrite(same_offset, mp_entry_at(same_offset, entry), slice(same_offset, mp_entry_at(same_offset, 2), 16));
  same_offset.resize(find(same_offset, {0xFF, 0xD9}, find(same_offset, {0xFF, 0xD9}) + 2) + 2);
  EXPECT_SAME(open(same_offset).frames().size(), 2);

  const Bytes pair = stereo_mpo(32, 24).bytes;
  for (const Bytes& bait :
       {Bytes{0xFF, 0xD8, 0xFF}, Bytes{0xFF, 0xD8, 0xFF, 0xE5, 0xFF, 0xFF}, Bytes{0xFF, 0xD8, 0xFF, 0xE5, 0, 6}}) {
    const Bytes bytes =
        join({slice(pair, 0, find(pair, {0xFF, 0xD9, 0xFF, 0xD8}) + 2), join(std::vector(50'000, bait))});
    EXPECT_BELOW(bytes_read_by(bytes, [](const File&) {}), 8 * bytes.size());
  }
}

BOOST_AUTO_TEST_CASE(reads_do_not_grow_with_what_is_not_asked_for) {
  const auto cost = [](int count, int others_size) {
    std::vector<MpImage> images;
    for (int i = 1; i <= count; ++i)
      images.push_back(disparity_image(join({encode_jpeg(texture(16, 16)), Bytes(i == 2 ? 9000 : others_size)}), i));
    return bytes_read_by(build_mpo(images), [](const File& file) { std::ignore = pixels(file, 1); });
  };
  EXPECT_BELOW(cost(15, 400'000), 1.2 * cost(15, 20'000));
  EXPECT_BELOW(cost(150, 20'000), 11 * cost(15, 20'000));
  const Bytes tiled = build_tiff({{{.picture = texture(640, 640), .tile = 64}}});
  EXPECT_BELOW(bytes_read_by(tiled,
                             [](const File& file) {
                               std::ignore = decode(file, 0, polyframe::Rect{70, 70, 50, 50});
                             }),
               3 * 64 * 64 * 3);
  // Without an index, opening has to look for what follows the picture.
  const Bytes jpeg = build_mpo({{encode_jpeg(texture(640, 640), {.quality = 100}), mp::baseline}});
  EXPECT_BELOW(bytes_read_by(jpeg,
                             [](const File& file) {
                               for (int y = 0; y < 640; y += 8)
                                 std::ignore = decode(file, 0, polyframe::Rect{0, y, 640, 8});
                             }),
               1.1 * jpeg.size());
}

BOOST_AUTO_TEST_CASE(a_read_that_fails_at_any_point_is_an_io_error) {
  for (const Sample& sample : small_samples())
    for (int reads = 0;; ++reads) {
      const std::string error = error_of([&] {
        const File file =
            File::open(std::make_shared<WatchedSource>(sample.bytes, sample.name, reads), options({{"check", "yes"}}));
        for (std::size_t i = 0; i < file.frames().size(); ++i)
          std::ignore = std::pair(pixels(file, i), file.metadata(i));
      });
      if (error == "no error")
        break;
      BOOST_REQUIRE_MESSAGE(error.starts_with("io: " + sample.name) && error.ends_with("the disk failed"), error);
    }
}

BOOST_AUTO_TEST_CASE(a_cancel_at_any_point_stops_the_decode) {
  std::vector<Sample> samples = small_samples();
  samples.push_back({"large.jpg", "", encode_jpeg(Picture(900, 500))});
  samples.push_back({"progressive.jpg", "", encode_jpeg(texture(40, 40), {.progressive = true})});
  for (const Sample& sample : samples) {
    const File file = open(sample);
    const polyframe::Frame& frame = file.frames()[0];
    Bytes memory(frame.size.area() * frame.pixels.pixel_bytes());
    polyframe::CanvasDestination canvas(polyframe::Canvas::packed(memory.data(), frame.size.width, frame.pixels));
    for (int allowed = 0;; ++allowed) {
      int calls = 0;
      const std::string error = error_of([&] {
        file.decode(0, {}, 1, canvas, {0, [&](double) { return calls++ < allowed; }});
      });
      if (calls <= allowed)
        break;
      EXPECT_TEXT(error, "cancelled: ");
    }
    BOOST_TEST((memory == pixels(open(sample)).packed()));
  }
}

BOOST_AUTO_TEST_CASE(files_as_they_arrive) {
  const support::TempDir folder;
#ifdef _WIN32 // It forbids colons and quotes in a name.
  const char* odd_name = "a;b 'c' 写真.JPG";
#else
  const char* odd_name = "a:b \"c\" 写真.JPG";
#endif
  for (const Sample& sample : {stereo_mpo(32, 24), stereo_ssi(48, 32), raw_crw(192, 128), cfa_tiffep(40, 32)})
    for (const char* name : {"no extension", odd_name, "wrong.mpo", "wrong.CRW"})
      for (const Format asked : {Format::mpo, Format::ciff})
        EXPECT_SAME(labels(File::open(polyframe::file_source(folder.write(name, sample.bytes)), asked)),
                    labels(open(sample)));
  EXPECT_SAME(error_of(Bytes()), "damaged: a.mpo: the file is empty");
  EXPECT_TEXT(error_of(text("GIF89a, or anything else")), "unsupported: a.mpo: not an MPO file");
  EXPECT_TEXT(error_of([&] { std::ignore = polyframe::file_source(folder.path("none")); }), "No such file");
  EXPECT_TEXT(error_of([&] { std::ignore = polyframe::file_source(folder.path()); }), "Is a directory");

#ifndef _WIN32 // It has no /dev/fd.
  FILE* pipe = popen(("cat " + folder.write(stereo_mpo())).c_str(), "r");
  EXPECT_SAME(pixels(File::open(polyframe::file_source("/dev/fd/" + std::to_string(fileno(pipe)))), 1),
              stereo_mpo().frames[1].picture);
  pclose(pipe);
#endif
}

BOOST_AUTO_TEST_CASE(files_that_metadata_editors_have_changed) {
  const support::TempDir folder;
  const Sample sample = stereo_mpo();
  const std::string long_text(3000, 'x');
  for (support::Command edit : std::vector<support::Command>{
           {"exiftool", "-overwrite_original", "-Artist=" + long_text, "-Comment=" + long_text},
           {"exiv2", "-M", "set Exif.Image.Artist " + long_text, "-c", long_text},
           {"exiv2", "rm"}}) {
    edit.push_back(folder.write(sample));
    support::output_of(edit);
    const File file = File::open(polyframe::file_source(edit.back()));
    EXPECT_SAME(pixels(file, 0), sample.frames[0].picture);
    EXPECT_SAME(pixels(file, 1), sample.frames[1].picture);
  }
}

BOOST_AUTO_TEST_CASE(numbers_ignore_a_decimal_comma_locale) {
#ifdef _WIN32
  BOOST_REQUIRE(std::setlocale(LC_ALL, "German") != nullptr);
#else
  const support::TempDir folder;
  support::output_of({"localedef", "-i", "de_DE", "-f", "ISO-8859-1", folder.path("de_DE")});
  setenv("LOCPATH", folder.path().c_str(), 1);
  BOOST_REQUIRE(std::setlocale(LC_ALL, "de_DE") != nullptr);
#endif
  const File file = open(stereo_mpo(32, 24));
  const std::array frames{copy_frame(file, 0), copy_frame(file, 1)};
  const File copy = open(write_checked(Format::mpo, frames).bytes);
  std::setlocale(LC_ALL, "C");
  unsetenv("LOCPATH");
  EXPECT_PROPERTIES(copy, 1, {{"BaselineLength", "0.077"}});
}

BOOST_AUTO_TEST_CASE(text_stays_text) {
  using polyframe::clean_text;
  EXPECT_SAME(clean_text("M\xFCller, \xE9t\xE9"), "Müller, été");
  EXPECT_SAME(clean_text("\x93\xFA\x96\x7B\x82\xCC"), "日本の");
  EXPECT_SAME(clean_text("写真\0rubbish"sv), "写真");
  EXPECT_SAME(clean_text("a\r\nb\x1B[0m\xC2\x9B\x7F!  "), "a  b [0m  !");
  EXPECT_SAME(clean_text("\xED\xA0\x80\xC0\xAF"), "í\xC2\xA0 À¯");
  const Bytes bytes = build_ciff_jpeg(
      texture(8, 8), image_props(8, 8, Order::big, {{0x0805, text("%s %[fx:1]\n<b>@a"sv)}}), Order::big);
  EXPECT_PROPERTIES(open(bytes), 0, {{"Description", "%s %[fx:1] <b>@a"}});
}

BOOST_AUTO_TEST_SUITE_END()
