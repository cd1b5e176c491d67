#include <boost/test/unit_test.hpp>

#include "fixtures/carried_builder.h"
#include "fixtures/ciff_builder.h"
#include "fixtures/editing.h"
#include "fixtures/mpo_builder.h"
#include "fixtures/phone_builder.h"
#include "fixtures/png_builder.h"
#include "fixtures/scene.h"
#include "helpers.h"

using namespace unit;
using polyframe::FilePart;

namespace {

std::vector<Sample> samples_of_every_kind() {
  std::vector<Sample> samples = all_samples();
  std::ranges::move(carried_samples(48, 32), std::back_inserter(samples));
  const Picture view = texture(48, 32), map = ruler_map(24, 16);
  for (const Bytes& photo : {gain_map_photo(view, map), portrait_photo(view, map, map), motion_photo(view),
                             lens_blur_photo(view, encode_png(map), view), dynamic_depth_photo(view, view, map),
                             vr180_photo(view, view), stereo_jps().bytes, encode_jpeg(view, {.progressive = true})})
    samples.push_back({"photo.jpg", "", photo});
  return samples;
}

bool covers(const std::vector<FilePart>& parts, std::size_t size) {
  std::uint64_t at = 0;
  for (const FilePart& part : parts)
    if (part.size == 0 || std::exchange(at, at + part.size) != part.offset)
      return false;
  return at == size;
}

/// "frame 0 2, metadata Exif 210"
std::string listed(const File& file) {
  std::string list;
  for (const FilePart& part : file.parts())
    list.append(list.empty() ? "" : ", ")
        .append(part_kind_name(part.kind))
        .append(part.name.empty() ? "" : " " + part.name)
        .append(part.kind == FilePart::Kind::frame ? " " + std::to_string(part.frame.value()) : "")
        .append(": " + std::to_string(part.size));
  return list;
}

} // namespace

BOOST_AUTO_TEST_SUITE(parts)

BOOST_AUTO_TEST_CASE(the_parts_of_every_file_whole_or_cut_cover_it_exactly) {
  int opened = 0;
  for (const Sample& sample : samples_of_every_kind())
    for (std::size_t size = sample.bytes.size(), step = 1; size > step;
         size -= step, step = std::min(step + 1 + step / 4, sample.bytes.size() / 60)) {
      const Bytes cut = slice(sample.bytes, 0, size);
      std::optional<File> file;
      if (error_of([&] { file = open(cut, sample.name); }) != "no error") {
        BOOST_TEST(size < sample.bytes.size(), sample.name);
        continue;
      }
      ++opened;
      const std::vector<FilePart> all = file->parts();
      Bytes joined;
      for (const FilePart& part : all)
        append(joined, file->bytes_of(part));
      BOOST_TEST((covers(all, size) && joined == cut), sample.name << " cut to " << size);
    }
  BOOST_TEST(opened > 1000);
}

BOOST_AUTO_TEST_CASE(an_intact_file_of_each_format_has_little_that_is_unknown) {
  for (const Sample& sample : all_samples()) {
    std::uint64_t unknown = 0;
    std::vector<bool> has_data(sample.frames.size());
    for (const FilePart& part : open(sample).parts()) {
      unknown += part.kind == FilePart::Kind::unknown ? part.size : 0;
      if (part.kind == FilePart::Kind::frame)
        has_data.at(part.frame.value()) = true;
    }
    BOOST_TEST(unknown == 0U, sample.name << ": " << listed(open(sample)));
    // The views of an SSI share their data, and a CIFF JPEG's thumbnail lies in a segment.
    BOOST_TEST((has_data[0] && (has_data.back() || sample.format == "SSI" || sample.name == "AUT_0042.JPG")),
               sample.name);
  }
}

BOOST_AUTO_TEST_CASE(each_part_has_its_kind_and_size) {
  const Bytes jpeg = encode_jpeg(texture(48, 32)), tags = exif_segment(exif());
  const Bytes first = with_segments(jpeg, {tags, segment(0xE5, Bytes(96, 'a'))});
  const File file = open(join({first, Bytes(30), jpeg, video_clip(), Bytes(70, 1)}), "a.jpg");
  const auto size = [](std::size_t bytes) { return std::to_string(bytes); };
  EXPECT_SAME(listed(file), "frame 0: 2, metadata Exif: " + size(tags.size()) + ", unknown APP5: 100, frame 0: " +
                                size(jpeg.size() - 2) + ", padding: 30, frame 1: " + size(jpeg.size()) +
                                ", video video/mp4: " + size(video_clip().size()) + ", unknown: 70");
  EXPECT_PROPERTIES(file, 0,
                    {{"Video", "video/mp4"}, {"VideoSize", size(video_clip().size())}, {"UnknownDataSize", "70"}});
  BOOST_TEST((file.frame_bytes(0) == first && file.frame_bytes(1) == jpeg));
}

BOOST_AUTO_TEST_CASE(a_frame_gives_its_own_bytes_unless_it_is_made_of_others) {
  const Picture view = texture(48, 32), values = thermal_values(24, 16);
  const Bytes png = encode_png(ruler_map(24, 16));
  BOOST_TEST((open(lens_blur_photo(view, png, view), "a.jpg").frame_bytes(1) == png));
  BOOST_TEST((open(dji_thermal_photo(view, values), "a.jpg").frame_bytes(1) == values.packed()));
  const Sample burst = burst_tiffep();
  BOOST_TEST((open(burst).frame_bytes(1) == burst.frames[1].picture.packed()));
  BOOST_TEST(!open(stereo_ssi()).frame_bytes(0));
  const File anaglyph = open(stereo_mpo(), {{"view", "anaglyph"}});
  BOOST_TEST(!anaglyph.frame_bytes(0));
  BOOST_TEST((anaglyph.parts() == open(stereo_mpo()).parts()));
}

BOOST_AUTO_TEST_CASE(megabytes_behind_a_file_are_told_and_cost_no_frame) {
  const Bytes more(2'500'000, 'u');
  for (const Sample& sample : {raw_crw(64, 32), stereo_mpo(), phone_jpeg()}) {
    const File file = open(join({sample.bytes, more}), sample.name);
    BOOST_TEST((!file.warning() && file.frames().size() == sample.frames.size()), sample.name);
    EXPECT_SAME(property(file, 0, "UnknownDataSize"), "2500000");
    EXPECT_SAME(property(open(sample), 0, "UnknownDataSize"), "absent");
  }
}

BOOST_AUTO_TEST_CASE(checking_the_data_tells_damage_from_departures) {
  const Settings data{{"check", "data"}};
  for (const Sample& sample : all_samples())
    EXPECT_PROPERTIES(open(sample, data), 0,
                      {{"Damages", "0"}, {"Departures", property(open(sample, {{"check", "yes"}}), 0, "Departures")}});
  Bytes pair = stereo_mpo().bytes;
  overwrite(pair, pair.size() - 3000, {0xFF, 0xD3});
  const File damaged = open(pair, "a.mpo", data);
  EXPECT_PROPERTIES(damaged, 0,
                    {{"Damages", "1"}, {"Departures", property(open(stereo_mpo(), data), 0, "Departures")}});
  EXPECT_TEXT(property(damaged, 0, "Damage1"), "frame \"Right\"");
  EXPECT_SAME(property(open(pair, "a.mpo", {{"check", "yes"}}), 0, "Damages"), "absent");

  Bytes raw = raw_crw().bytes;
  overwrite(raw, raw.size() / 3, Bytes(4096));
  EXPECT_TEXT(property(open(raw, "a.crw", data), 0, "Damage1"), "frame \"Picture\"");
}

BOOST_AUTO_TEST_SUITE_END()
