#include <atomic>
#include <random>
#include <thread>

#include "codecs/jpeg/jpeg_decoder.h"
#include "codecs/jpeg/lead_in.h"
#include "fixtures/scene.h"
#include "helpers.h"

using namespace unit;
using polyframe::JpegStart;
using polyframe::Rect;

namespace {

using support::Command;

/// What `cjpeg` makes, since it has samplings and tables that the fixtures lack.
Bytes cjpeg_of(const Picture& picture, Command options) {
  const std::string head = "P6 " + std::to_string(picture.width) + " " + std::to_string(picture.height) + " 255\n";
  options.insert(options.begin(), "cjpeg");
  const std::string jpeg = support::output_of(options, join({Bytes(head.begin(), head.end()), picture.packed()}));
  return {jpeg.begin(), jpeg.end()};
}

struct Judged {
  Picture picture;
  std::string warning;
};

std::optional<Judged> judged_by_djpeg(const Bytes& jpeg, int scale = 1, Command options = {}) {
  options.insert(options.begin(), {"djpeg", "-scale", "1/" + std::to_string(scale)});
  const support::Outcome outcome = support::run(options, jpeg);
  if (outcome.status == 1)
    return std::nullopt;
  return Judged{support::parse_pnm(outcome.out).at(0), outcome.err.substr(0, outcome.err.find('\n'))};
}

Picture djpeg_picture(const Bytes& jpeg, int scale = 1, const Command& options = {}) {
  return judged_by_djpeg(jpeg, scale, options).value_or(Judged{}).picture;
}

const Picture& odd_picture() {
  static const Picture picture = texture(203, 331);
  return picture;
}

/// For threads, and several pieces of the index.
const Bytes& camera_sized_jpeg() {
  static const Bytes jpeg = encode_jpeg(texture(701, 1203), {.quality = 97, .v_sampling = 2});
  return jpeg;
}

Picture static_noise(int width, int height) {
  Picture picture(width, height);
  std::mt19937 random(3);
  for (auto& sample : picture.samples)
    sample = random() % 256;
  return picture;
}

polyframe::JpegStream stream_on(const polyframe::SourcePtr& source, polyframe::JpegDecoding decoding = {}) {
  polyframe::Budget budget({});
  return {source, read_jpeg_header(*source, 0, budget), source->size(), decoding};
}

/// An image and its whole index, made from small pieces.
class Indexed {
public:
  explicit Indexed(const Bytes& jpeg, unsigned threads = 1, std::uint32_t piece_size = 3000,
                   polyframe::JpegDecoding decoding = {})
      : stream_(stream_on(polyframe::memory_source(jpeg, "a.jpg"), decoding)),
        index_(polyframe::jpeg_index(stream_, piece_size)) {
    polyframe::parallel_for(threads, threads, [&](std::size_t) {
      while (!index_->reaches(height() - 1))
        index_->extend(threads);
    });
  }

  [[nodiscard]] int height() const { return stream_.header.size.height; }
  [[nodiscard]] JpegStart start_for(int row) const { return index_->start_for(row); }

  /// Each start once, without that at the top.
  [[nodiscard]] std::vector<JpegStart> starts() const {
    std::vector<JpegStart> all;
    for (int row = 0; row < height(); row += 8) {
      const JpegStart start = start_for(row);
      BOOST_REQUIRE((start.row <= start.exact_row && start.exact_row <= row));
      if (start.exact_row > (all.empty() ? 0 : all.back().exact_row))
        all.push_back(start);
    }
    return all;
  }

  /// From the start's first exact row to the bottom.
  [[nodiscard]] Decoded decode_from(const JpegStart& start, int scale = 1) const {
    const auto [width, rows] = stream_.header.size.reduced(scale);
    const Rect region{0, start.exact_row / scale, width, rows - start.exact_row / scale};
    polyframe::Progress progress({}, 0);
    polyframe::Warning warning;
    const polyframe::Job job{1, progress, warning};
    polyframe::PixelBuffer out(region.size(), stream_.format());
    polyframe::JpegDecoder(stream_, {}, scale, region, start, job).read(region, region.y, rows, out, job);
    return {Picture::unpack({out.bytes().begin(), out.bytes().end()}, width, region.height, out.format().channels, 8),
            warning.get().value_or("")};
  }

  /// Returns how many starts there are.
  std::size_t expect_from_every_start(const Picture& whole, int scale = 1) const {
    const std::vector<JpegStart> all = starts();
    for (const JpegStart& start : all) {
      BOOST_TEST_INFO_SCOPE("from row " << start.exact_row << " at 1/" << scale);
      const int top = start.exact_row / scale;
      const Decoded decoded = decode_from(start, scale);
      EXPECT_SAME(decoded.picture, whole.cropped(0, top, whole.width, whole.height - top));
      EXPECT_SAME(decoded.warning, "");
    }
    return all.size();
  }

private:
  polyframe::JpegStream stream_;
  std::unique_ptr<polyframe::JpegIndex> index_;
};

/// Counts what is read, and can fail.
class MeteredSource final : public polyframe::Source {
public:
  explicit MeteredSource(const Bytes& bytes) : inner_(polyframe::memory_source(bytes, "a.jpg")) {}

  [[nodiscard]] std::string name() const override { return inner_->name(); }
  [[nodiscard]] std::uint64_t size() const override { return inner_->size(); }
  std::size_t read(std::uint64_t offset, std::span<std::uint8_t> into) const override {
    const std::size_t count = inner_->read(offset, into);
    const std::lock_guard lock(mutex_);
    if (fails_once_at && offset <= *fails_once_at && *fails_once_at < offset + count) {
      fails_once_at.reset();
      throw polyframe::Error(ErrorKind::io, "the line is down");
    }
    total += count;
    largest = std::max(largest, count);
    furthest = std::max<std::size_t>(furthest, offset + count);
    left_its_thread |= std::this_thread::get_id() != maker_;
    return count;
  }

  mutable std::size_t total = 0, largest = 0, furthest = 0;
  mutable bool left_its_thread = false;
  /// A byte, since the number of reads depends on how the threads share the work.
  mutable std::optional<std::uint64_t> fails_once_at;

private:
  polyframe::SourcePtr inner_;
  std::thread::id maker_ = std::this_thread::get_id();
  mutable std::mutex mutex_;
};

File open_metered(const std::shared_ptr<MeteredSource>& source) {
  File file = File::open(source, Format::mpo, {});
  source->total = source->largest = source->furthest = 0;
  return file;
}

Bytes with_damage(Bytes jpeg, std::mt19937& random) {
  const auto at = static_cast<std::ptrdiff_t>(1000 + random() % (jpeg.size() - 1100));
  const auto any = [&] { return static_cast<std::uint8_t>(random()); };
  const std::vector<Bytes> insertions{{any()}, {0xFF, 0xD3}, {0xFF, 0xFF, 0}, {0xFF, 0, 0xFF, 0, 0xFF, 0}, Bytes(900)};
  if (const std::size_t kind = random() % 8; kind < insertions.size())
    jpeg.insert(jpeg.begin() + at, insertions[kind].begin(), insertions[kind].end());
  else if (kind == 5)
    jpeg.resize(at);
  else if (kind == 6)
    jpeg.erase(jpeg.begin() + at, jpeg.begin() + at + 50);
  else
    jpeg[at] ^= 1 << random() % 8;
  return jpeg;
}

} // namespace

BOOST_AUTO_TEST_SUITE(jpeg_index)

BOOST_AUTO_TEST_CASE(every_start_gives_djpegs_pixels_at_every_sampling_and_scale) {
  for (const Command& style : std::vector<Command>{{"-sample", "1x1"},
                                                   {"-sample", "2x1"},
                                                   {"-sample", "2x2"},
                                                   {"-sample", "1x2"},
                                                   {"-sample", "4x1"},
                                                   {"-sample", "4x2"},
                                                   {"-sample", "1x4"},
                                                   {"-sample", "3x1"},
                                                   {"-sample", "2x2,2x1,1x2"},
                                                   {"-sample", "1x1,2x2,1x1"},
                                                   {"-grayscale", "-sample", "1x1"},
                                                   {"-grayscale", "-sample", "2x2"},
                                                   {"-rgb", "-sample", "1x1"},
                                                   {"-restart", "1", "-sample", "2x2"}}) {
    BOOST_TEST_INFO_SCOPE(style.front() << " " << style.back());
    const Bytes jpeg = cjpeg_of(odd_picture(), style);
    const Indexed indexed(jpeg);
    for (const int scale : {1, 2, 4, 8})
      EXPECT_BELOW(3, indexed.expect_from_every_start(djpeg_picture(jpeg, scale), scale));
  }
}

BOOST_AUTO_TEST_CASE(every_start_gives_djpegs_pixels_with_any_tables) {
  // Noise at full quality has the longest words, many FF bytes, and blocks that are full without an end.
  for (const Picture& picture : {odd_picture(), static_noise(99, 331), texture(9, 1500)})
    for (const char* quality : {"15", "75", "100"})
      for (const char* tables : {"-baseline", "-optimize"}) {
        BOOST_TEST_INFO_SCOPE(picture.width << " wide, quality " << quality << " " << tables);
        const Bytes jpeg = cjpeg_of(picture, {"-quality", quality, tables, "-sample", "2x1"});
        const std::size_t starts = Indexed(jpeg).expect_from_every_start(djpeg_picture(jpeg));
        if (picture.width == odd_picture().width || tables == std::string("-baseline"))
          EXPECT_BELOW(10, starts);
      }
}

BOOST_AUTO_TEST_CASE(every_start_gives_djpegs_pixels_for_cmyk_and_with_other_methods) {
  Picture inks(60, 200, 4);
  inks.samples = texture(80, 200).samples;
  const Bytes cmyk = encode_jpeg(inks);
  EXPECT_BELOW(5, Indexed(cmyk).expect_from_every_start(djpeg_picture(cmyk)));

  const Bytes jpeg = cjpeg_of(odd_picture(), {"-sample", "2x2"});
  const Indexed rough(jpeg, 1, 3000, {.dct = polyframe::Dct::fast, .fancy_upsampling = false});
  EXPECT_BELOW(5, rough.expect_from_every_start(djpeg_picture(jpeg, 1, {"-dct", "fast", "-nosmooth"})));
}

BOOST_AUTO_TEST_CASE(a_motion_jpeg_frame_has_starts_without_tables) {
  Bytes jpeg = cjpeg_of(odd_picture(), {});
  const std::vector<polyframe::Segment> segments = stream_on(polyframe::memory_source(jpeg, "a")).header.segments;
  for (auto segment = segments.rbegin(); segment != segments.rend(); ++segment)
    if (segment->marker == 0xC4)
      jpeg.erase(jpeg.begin() + segment->whole.offset, jpeg.begin() + segment->whole.end());
  EXPECT_BELOW(5, Indexed(jpeg).expect_from_every_start(djpeg_picture(jpeg)));
}

BOOST_AUTO_TEST_CASE(tables_of_a_few_words_give_no_wrong_start) {
  Picture flat(700, 700);
  std::ranges::fill(flat.samples, 200);
  const Bytes jpeg = cjpeg_of(flat, {"-optimize"});
  const Picture wanted = djpeg_picture(jpeg);
  EXPECT_BELOW(0, Indexed(jpeg).expect_from_every_start(wanted));
  EXPECT_SAME(decode(open(jpeg), 0, {}, 1, 4).picture, wanted);
  EXPECT_SAME(decode(open(jpeg), 0, Rect{5, 650, 30, 30}).picture, wanted.cropped(5, 650, 30, 30));

  // Its AC tables hold nothing but the end of a block, so a lead-in cannot be padded.
  const polyframe::McuCoding coding(stream_on(polyframe::memory_source(jpeg, "a.jpg")));
  int phases = 0;
  for (std::uint64_t bit = 0; bit < 8; ++bit)
    phases += lead_in_to({.bit = bit}, 3, coding) ? 1 : 0;
  EXPECT_SAME(phases, 1);
}

BOOST_AUTO_TEST_CASE(a_blind_scan_falls_into_step) {
  const polyframe::JpegStream stream = stream_on(polyframe::memory_source(camera_sized_jpeg(), "a.jpg"));
  const polyframe::McuScanner scanner(stream, 1000);
  std::uint64_t bit = 8 * stream.header.scan_start;
  int pieces = 0;
  int in_step = 0;
  for (std::uint64_t at = stream.header.scan_start; at + 2000 < stream.end; at += 997, ++pieces) {
    const polyframe::ScannedPiece known = scanner.scan_from(bit, at + 997);
    const polyframe::ScannedPiece blind = scanner.scan_blindly({at, 997});
    BOOST_REQUIRE(!known.is_cut_short);
    if (!blind.marks.empty() && blind.marks[0].bit == bit) {
      ++in_step;
      const polyframe::McuMark& last = blind.marks.back();
      BOOST_TEST((last.bit == known.marks.back().bit && last.mcus == known.marks.back().mcus &&
                  last.dc == known.marks.back().dc));
    }
    bit = known.marks.back().bit;
  }
  EXPECT_BELOW(0.8 * pieces, in_step);
}

BOOST_AUTO_TEST_CASE(threads_build_the_same_index_as_one_does) {
  // With one table for all components, a blind scan cannot tell them apart, and is often out of step.
  for (const Bytes& jpeg : {camera_sized_jpeg(), cjpeg_of(texture(400, 900), {"-rgb", "-quality", "95"})})
    for (const std::uint32_t piece_size : {50, 4000}) {
      const std::vector<JpegStart> wanted = Indexed(jpeg, 1, piece_size).starts();
      const Indexed shared(jpeg, 8, piece_size);
      const auto same = [](const JpegStart& a, const JpegStart& b) {
        return a.row == b.row && a.offset == b.offset && a.lead_in == b.lead_in;
      };
      BOOST_TEST((wanted.size() > 40 && std::ranges::equal(shared.starts(), wanted, same)));
      const Picture whole = djpeg_picture(jpeg);
      const int top = wanted.back().exact_row;
      EXPECT_SAME(shared.decode_from(wanted.back()).picture, whole.cropped(0, top, whole.width, whole.height - top));
    }
}

BOOST_AUTO_TEST_CASE(the_index_ends_at_a_marker_or_at_bits_that_are_no_code) {
  const Bytes jpeg = cjpeg_of(odd_picture(), {"-quality", "90"});
  for (const Bytes& damage : {Bytes{0xFF, 0xD9}, Bytes{0xFF, 0xFF, 0}, Bytes{0xFF, 0, 0xFF, 0, 0xFF, 0, 0xFF, 0}}) {
    Bytes damaged = jpeg;
    overwrite(damaged, jpeg.size() / 2, damage);
    for (const unsigned threads : {1, 4}) {
      const JpegStart last = Indexed(damaged, threads).start_for(330);
      BOOST_TEST((last.offset > jpeg.size() / 3 && last.offset <= jpeg.size() / 2));
    }
  }
}

BOOST_AUTO_TEST_CASE(damaged_data_gives_djpegs_pixels_from_every_start) {
  std::mt19937 random(29);
  const Bytes standard = cjpeg_of(odd_picture(), {"-sample", "2x2"});
  const Bytes optimised = cjpeg_of(odd_picture(), {"-sample", "2x1", "-optimize"});
  for (int i = 0; i < 120; ++i) {
    BOOST_TEST_INFO_SCOPE("damage " << i);
    const Bytes damaged = with_damage(i % 2 == 0 ? standard : optimised, random);
    const std::optional<Judged> wanted = judged_by_djpeg(damaged);
    if (!wanted)
      continue;
    const Indexed indexed(damaged, 1 + i % 3, 700);
    const Decoded from_top = indexed.decode_from(indexed.start_for(0));
    // What djpeg makes of a doubled FF depends on where its buffers end. Its careful path reads a single one.
    Bytes single = damaged;
    if (const std::size_t doubled = std::string(single.begin(), single.end()).find("\xFF\xFF\0", 0, 3);
        doubled != std::string::npos)
      single.erase(single.begin() + doubled);
    EXPECT_SAME(from_top.picture, single == damaged ? wanted->picture : djpeg_picture(single));
    for (const JpegStart& start : indexed.starts()) {
      const Decoded decoded = indexed.decode_from(start);
      EXPECT_SAME(decoded.picture, from_top.picture.cropped(0, start.exact_row, 203, 331 - start.exact_row));
      EXPECT_SAME(decoded.warning, from_top.warning);
    }
  }
}

BOOST_AUTO_TEST_CASE(damaged_data_gives_the_same_pixels_and_warning_on_any_threads) {
  std::mt19937 random(31);
  int warned = 0;
  for (int i = 0; i < 24; ++i) {
    BOOST_TEST_INFO_SCOPE("damage " << i);
    const Bytes damaged = with_damage(camera_sized_jpeg(), random);
    const Decoded alone = decode(open(damaged), 0, {}, 2, 1);
    const Decoded shared = decode(open(damaged), 0, {}, 2, 2 + i % 7);
    EXPECT_SAME(shared.picture, alone.picture);
    EXPECT_SAME(shared.warning, alone.warning);
    warned += alone.warning.empty() ? 0 : 1;
  }
  EXPECT_BELOW(8, warned);
}

BOOST_AUTO_TEST_CASE(windows_and_strips_from_many_threads_share_one_index) {
  const Picture whole = djpeg_picture(camera_sized_jpeg());
  const File file = open(camera_sized_jpeg());
  std::atomic<int> wrong = 0;
  polyframe::parallel_for(6, 6, [&](std::size_t seed) {
    std::mt19937 random(seed);
    for (int i = 0; i < 8; ++i) {
      const int x = i % 4 == 0 ? 0 : static_cast<int>(random() % 600);
      const int y = static_cast<int>(random() % (x == 0 ? 500 : 1100));
      const Rect window = x == 0 ? Rect{0, y, 701, 700} : Rect{x, y, 101, 103};
      wrong += decode(file, 0, window, 1, 3).picture == whole.cropped(x, y, window.width, window.height) ? 0 : 1;
    }
  });
  EXPECT_SAME(wrong, 0);
}

BOOST_AUTO_TEST_CASE(one_thread_going_down_reads_each_byte_once) {
  const auto source = std::make_shared<MeteredSource>(camera_sized_jpeg());
  const File file = open_metered(source);
  const Picture whole = djpeg_picture(camera_sized_jpeg());
  for (int y = 0; y < 1203; y += 401)
    EXPECT_SAME(decode(file, 0, Rect{0, y, 701, 401}, 1, 1).picture, whole.cropped(0, y, 701, 401));
  EXPECT_BELOW(source->total, source->size() + 2000);
}

BOOST_AUTO_TEST_CASE(a_window_reads_nothing_far_below_it_and_nothing_above_it_twice) {
  constexpr std::size_t piece = 140'000;
  const Bytes jpeg = encode_jpeg(static_noise(500, 2400), {.quality = 95});
  BOOST_REQUIRE(jpeg.size() > 8 * piece);
  const Picture whole = djpeg_picture(jpeg);
  const auto source = std::make_shared<MeteredSource>(jpeg);
  const File file = open_metered(source);
  EXPECT_SAME(decode(file, 0, Rect{0, 1200, 50, 8}, 1, 1).picture, whole.cropped(0, 1200, 50, 8));
  EXPECT_BELOW(2 * source->furthest, jpeg.size() + 4 * piece);
  EXPECT_BELOW(source->largest, piece);

  source->total = 0;
  EXPECT_SAME(decode(file, 0, Rect{0, 1100, 50, 8}, 1, 1).picture, whole.cropped(0, 1100, 50, 8));
  EXPECT_BELOW(source->total, 2 * piece);
}

BOOST_AUTO_TEST_CASE(a_failed_read_or_a_cancel_leaves_the_index_sound) {
  const Picture whole = djpeg_picture(camera_sized_jpeg());
  for (std::uint64_t eighths = 1; eighths <= 6; ++eighths) {
    const auto source = std::make_shared<MeteredSource>(camera_sized_jpeg());
    const File file = open_metered(source);
    source->fails_once_at = source->size() * eighths / 8;
    const Rect region = eighths % 2 == 0 ? Rect{0, 0, 701, 1203} : Rect{0, 1100, 9, 9};
    EXPECT_TEXT(error_of([&] { std::ignore = decode(file, 0, region, 1, 4); }), "the line is down");
    EXPECT_SAME(decode(file, 0, {}, 1, 4).picture, whole);
  }

  const auto source = std::make_shared<MeteredSource>(camera_sized_jpeg());
  const File file = open_metered(source);
  polyframe::PixelBuffer out({9, 9}, {});
  const auto until_the_scan_starts = [&](double) { return source->largest < 60'000; };
  EXPECT_TEXT(error_of([&] { file.decode(0, Rect{0, 1100, 9, 9}, 1, out, {1, until_the_scan_starts}); }), "cancelled");
  EXPECT_BELOW(source->furthest, 80'000);
  EXPECT_SAME(decode(file, 0, {}, 1, 4).picture, whole);
}

BOOST_AUTO_TEST_CASE(the_scan_reads_on_the_calling_thread_where_it_must) {
  const auto source = std::make_shared<MeteredSource>(camera_sized_jpeg());
  const File file = File::open(polyframe::calling_thread_source(source), Format::mpo, {});
  EXPECT_SAME(decode(file, 0, {}, 1, 5).picture, djpeg_picture(camera_sized_jpeg()));
  BOOST_TEST(!source->left_its_thread);
}

BOOST_AUTO_TEST_SUITE_END()
