#include "helpers.h"

using namespace unit;
using polyframe::Candidate;
using polyframe::Provenance;

namespace {

/// By way of the text, as a host keeps it.
Provenance noted(const File& file, std::size_t frame) {
  return Provenance::parse(polyframe::provenance_of(file, frame).value().text());
}

Candidate candidate_of(const Bytes& bytes, const std::string& name = "renamed") {
  return Candidate(polyframe::memory_source(bytes, name));
}

Picture origin_pixels(const Sample& sample, const Settings& settings, std::size_t frame) {
  const auto origin = candidate_of(sample.bytes).prove(noted(open(sample, settings), frame)).value();
  return pixels(origin.file, origin.frame);
}

} // namespace

BOOST_AUTO_TEST_SUITE(provenance)

BOOST_AUTO_TEST_CASE(content_decides_and_not_name_or_size) {
  const Sample sample = stereo_mpo();
  const Provenance right = noted(open(sample), 1);
  EXPECT_SAME(origin_pixels(sample, {}, 1), sample.frames[1].picture);
  for (const std::size_t at : {std::size_t{30}, sample.bytes.size() - 3}) {
    Bytes other = sample.bytes;
    other[at] ^= 1;
    BOOST_TEST(!candidate_of(other, sample.name).prove(right));
  }
}

BOOST_AUTO_TEST_CASE(frames_are_counted_among_all) {
  const Sample views = multi_view_mpo(5);
  EXPECT_SAME(origin_pixels(views, {{"frames", "main"}}, 0), views.frames[2].picture);
  EXPECT_SAME(origin_pixels(views, {{"view", "eyes"}, {"pair", "1,3"}, {"parallax", "8"}}, 1), views.frames[3].picture);
  EXPECT_SAME(origin_pixels(views, {{"view", "wiggle"}}, 5), views.frames[3].picture);
  const Sample ssi = stereo_ssi();
  EXPECT_SAME(origin_pixels(ssi, {{"crop", "yes"}}, 1), ssi.frames[1].picture);
  EXPECT_SAME(origin_pixels(ssi, {{"view", "stored"}}, 0), ssi.whole);
  EXPECT_SAME(origin_pixels(ssi, {{"layout", "parallel"}}, 0), ssi.frames[1].picture);
}

BOOST_AUTO_TEST_CASE(composed_and_developed_frames_have_none) {
  BOOST_TEST(!polyframe::provenance_of(open(stereo_mpo(), {{"view", "anaglyph"}}), 0));
  BOOST_TEST(!polyframe::provenance_of(open(raw_crw()), 0));
  EXPECT_SAME(origin_pixels(raw_crw(), {}, 1), raw_crw().frames[1].picture);
}

BOOST_AUTO_TEST_CASE(the_text_is_fixed_and_checked) {
  const Provenance read = Provenance::parse("1 700 18446744073709551615 2 3 1 2 1 2 0 1");
  BOOST_TEST((read.digest == polyframe::Digest{700, {UINT64_MAX, 2}} && read.frame == 3 && read.as_stored));
  BOOST_TEST((read.format == Format::ssi && read.layout == polyframe::Layout::cross));
  BOOST_TEST((read.jpeg.dct == polyframe::Dct::floating && !read.jpeg.fancy_upsampling && read.jpeg.block_smoothing));
  for (const char* text : {"", "1 700 1 2 3", "2 700 1 2 3 1 2 1 2 0 1", "1 700 1 2 3 99 2 1 2 0 1"})
    EXPECT_TEXT(error_of([&] { std::ignore = Provenance::parse(text); }), "damaged");
}

BOOST_AUTO_TEST_CASE(the_first_image_is_what_libjpeg_shows) {
  for (const Sample& sample :
       {multi_view_mpo(5), phone_jpeg(), stereo_ssi(), stereo_jps(), ciff_jpeg(), plain_jpeg()}) {
    const auto origin = polyframe::first_jpeg_image(polyframe::memory_source(sample.bytes, sample.name));
    EXPECT_SAME(pixels(origin.file, origin.frame), decode_jpeg(sample.bytes));
  }
}

BOOST_AUTO_TEST_SUITE_END()
