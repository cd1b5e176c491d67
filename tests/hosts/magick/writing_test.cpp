#include "fixtures/ifd_builder.h"
#include "fixtures/mpo_builder.h"
#include "fixtures/scene.h"
#include "support/workspace.h"

struct TwoJpegs : Workspace {
  TwoJpegs() {
    write("left.jpg", left);
    write("right.jpg", right);
  }

  /// An image of an MP file as ExifTool finds it and djpeg decodes it, counted from 1.
  [[nodiscard]] Picture stored(const std::string& name, int number) const {
    auto found = tags(name);
    const std::string entry = "MPImage" + std::to_string(number) + ":MPImage";
    return support::djpeg(slice(bytes(name), std::stoul(found[entry + "Start"]), std::stoul(found[entry + "Length"])));
  }

  [[nodiscard]] std::map<std::string, std::string> second_tags(const std::string& name) const {
    return support::exiftool(text(shell("exiftool -b -MPImage2 " + name)));
  }

  const Bytes left = with_segments(encode_jpeg(scene(320, 240, -0.1)), {exif_segment(exif())});
  const Bytes right = encode_jpeg(scene(320, 240, 0.1));
};

BOOST_FIXTURE_TEST_SUITE(writing, TwoJpegs)

BOOST_AUTO_TEST_CASE(joining_two_jpegs_loses_nothing) {
  shell("convert left.jpg 'jpeg:right.jpg[0]' pair.mpo");
  BOOST_TEST(stored("pair.mpo", 1) == support::djpeg(left));
  BOOST_TEST(stored("pair.mpo", 2) == support::djpeg(right));
  auto found = tags("pair.mpo");
  BOOST_TEST(found["MPImage2:MPImageType"] == std::to_string(mp::disparity));
  BOOST_TEST(found["IFD0:Model"] == "Test Camera");
}

BOOST_AUTO_TEST_CASE(rows_that_only_change_places_are_an_edit) {
  const Picture wall = texture(1200, 900); // Large enough for two threads.
  write("wall.jpg", encode_jpeg(wall));
  shell("convert mpo:wall.jpg -flip mpo:flipped.jpg; convert wall.jpg -flip flipped.ppm");
  const Picture wanted = support::parse_pnm(shell("cat flipped.ppm")).at(0);
  BOOST_TEST(mean_difference(support::djpeg(bytes("flipped.jpg")), wanted) < 3);
}

BOOST_AUTO_TEST_CASE(splitting_gives_plain_jpegs_and_loses_nothing) {
  const Sample sample = add(stereo_mpo_with_previews());
  shell("convert previews.mpo +adjoin mpo:frame-%d.jpg; convert previews.mpo +adjoin part.mpo");
  for (std::size_t n = 0; n < sample.frames.size(); ++n) {
    BOOST_TEST(support::djpeg(bytes("frame-" + std::to_string(n) + ".jpg")) == sample.frames[n].picture);
    BOOST_TEST(support::djpeg(bytes("part-" + std::to_string(n) + ".mpo")) == sample.frames[n].picture);
  }
  BOOST_TEST(tags("frame-1.jpg").count("MPF0:MPFVersion") == 0U);
}

BOOST_AUTO_TEST_CASE(untouched_frames_survive_mogrify_pipes_and_reordering) {
  const Sample sample = add(stereo_mpo());
  shell("touch stereo.mpo~; mogrify -set comment Hello stereo.mpo; cat stereo.mpo | convert mpo:- mpo:- >piped.mpo");
  check_frames(frames("stereo.mpo"), sample.frames);
  check_frames(frames("piped.mpo"), sample.frames);
  BOOST_TEST(tags("piped.mpo")["File:Comment"] == "Hello");
  shell("convert stereo.mpo -swap 0,1 stereo.mpo");
  check_frames(frames("stereo.mpo"), {sample.frames[1], sample.frames[0]});
}

BOOST_AUTO_TEST_CASE(the_smallest_edit_is_kept) {
  const Sample sample = add(stereo_mpo());
  shell("convert 'stereo.mpo[0]' '(' 'stereo.mpo[1]' -fill white -draw 'point 319,239' ')' out.mpo");
  BOOST_TEST(stored("out.mpo", 1) == sample.frames[0].picture);
  BOOST_TEST(stored("out.mpo", 2).at(319, 239, 1) > sample.frames[1].picture.at(319, 239, 1) + 10);
}

BOOST_AUTO_TEST_CASE(mogrify_keeps_the_kind_and_the_tags) {
  const Sample sample = add(stereo_mpo());
  write(panorama_mpo());
  shell("mogrify -resize 50% stereo.mpo panorama.mpo");
  BOOST_TEST(mean_difference(stored("stereo.mpo", 2), sample.frames[1].picture.shrunk(160, 120)) < 6);
  BOOST_TEST(second_tags("stereo.mpo")["MPF0:BaselineLength"] == "0.077");
  BOOST_TEST(tags("panorama.mpo")["MPImage3:MPImageType"] == std::to_string(mp::panorama));
  BOOST_TEST(shell("identify -format '%X ' panorama.mpo") == "+0 +60 +120 ");
}

BOOST_AUTO_TEST_CASE(auto_orient_reaches_the_exif_of_every_frame) {
  write(stereo_mpo(320, 240, {}, 6));
  shell("convert stereo.mpo -auto-orient out.mpo");
  auto second = second_tags("out.mpo");
  BOOST_TEST(second["IFD0:Orientation"] == "1");
  BOOST_TEST(second["File:ImageWidth"] == "240");
}

BOOST_AUTO_TEST_CASE(mpo_becomes_ssi_and_jps_and_back) {
  const Sample sample = add(stereo_mpo());
  const Picture parallel = beside(sample.frames[0].picture, sample.frames[1].picture);
  const Picture cross = beside(sample.frames[1].picture, sample.frames[0].picture);
  shell("convert stereo.mpo a.ssi; convert a.ssi back.mpo; convert stereo.mpo ssi:a.jps\n"
        "convert stereo.mpo -define ssi:arrangement=cross cross.ssi");
  BOOST_TEST(mean_difference(support::djpeg(bytes("a.ssi")), parallel) < 2);
  BOOST_TEST(mean_difference(support::djpeg(bytes("cross.ssi")), cross) < 2);
  BOOST_TEST(mean_difference(support::djpeg(bytes("a.jps")), cross) < 2);
  BOOST_TEST(tags("a.ssi")["Stim:CameraArrangementInterval"] == "77");
  BOOST_TEST(tags("cross.ssi")["Stim:ImageArrangement"] == "1");
  BOOST_TEST(tags("a.jps")["JPS:JPSLayout"] == "2");
  BOOST_TEST(second_tags("back.mpo")["MPF0:BaselineLength"] == "0.077");
}

BOOST_AUTO_TEST_CASE(an_ssi_is_copied_without_loss_and_its_crop_follows_a_resize) {
  const Sample sample = add(stereo_ssi());
  shell("convert stereo.ssi copy.ssi; mogrify -resize 50% stereo.ssi");
  BOOST_TEST(support::djpeg(bytes("copy.ssi")) == sample.whole);
  BOOST_TEST(tags("stereo.ssi")["Stim:CropXSize"] == "140");
}

BOOST_AUTO_TEST_CASE(quality_sampling_type_and_strip) {
  const Sample sample = add(stereo_mpo());
  shell("convert stereo.mpo -quality 35 q.mpo; convert stereo.mpo -strip bare.mpo\n"
        "convert -define mpo:type=multi-angle stereo.mpo -set mpo:YawAngle 12.5 angles.mpo");
  BOOST_TEST(shell("exiftool -b -MPImage2 q.mpo | identify -format %Q jpeg:-") == "35");
  BOOST_TEST(tags("angles.mpo")["MPImage2:MPImageType"] == std::to_string(mp::multi_angle));
  BOOST_TEST(tags("angles.mpo")["MPF0:YawAngle"] == "12.5");
  auto bare = tags("bare.mpo");
  BOOST_TEST(bare.count("IFD0:Model") + bare.count("XMP-xmp:Rating") + bare.count("ICC-header:ProfileClass") == 0U);
  check_frames(frames("bare.mpo"), sample.frames);
  for (const auto& [factor, stored_as] :
       std::map<std::string, std::string>{{"4:2:0", "2 2"}, {"1x1", "1 1"}, {"1x2,1x1,1x1", "1 2"}}) {
    shell("convert stereo.mpo -sampling-factor " + factor + " s.mpo");
    BOOST_TEST(tags("s.mpo")["File:YCbCrSubSampling"] == stored_as);
  }
  refuses("convert stereo.mpo -sampling-factor 3x3 s.mpo", "4:2:0");
  refuses("convert stereo.mpo -define mpo:type=cubist s.mpo", "multi-angle");
}

BOOST_AUTO_TEST_CASE(other_colour_spaces_and_depths_are_converted) {
  for (const std::string change : {"-colorspace CMYK", "-colorspace Lab", "-depth 16 -alpha set"}) {
    shell("convert left.jpg right.jpg " + change + " out.mpo");
    BOOST_TEST(mean_difference(frames("'out.mpo[1]'").at(0), decode_jpeg(right)) < 3, change);
  }
  shell("convert left.jpg right.jpg -colorspace Gray out.mpo");
  BOOST_TEST(stored("out.mpo", 2).channels == 1);
}

BOOST_AUTO_TEST_CASE(maps_keep_their_roles_and_segments) {
  write(phone_jpeg());
  shell("mogrify -resize 50% mpo:phone.jpg");
  BOOST_TEST(shell("identify -format '%[frame:role] %w ' mpo:phone.jpg") == "picture 160 gain-map 80 depth 80 ");
  BOOST_TEST(contains(shell("exiftool -b -MPImage2 phone.jpg"), "urn:iso:std:iso:ts:21496:-1"));
}

BOOST_AUTO_TEST_CASE(a_refused_mogrify_leaves_the_file_under_its_name) {
  shell("rm *.jpg");
  write("a.kdc", cfa_tiffep().bytes);
  for (const Sample& sample : {raw_crw(), ciff_jpeg(), burst_tiffep(), stereo_ssi(), stereo_mpo()})
    write(sample);
  write("raw.crw~", text("an older backup"));
  const std::string before = shell("cksum *");
  for (const std::string name : {"raw.crw", "a.kdc", "ciff:AUT_0042.JPG", "tiffep:burst.tif"})
    refuses("mogrify -resize 50% " + name, "can be read but not written");
  refuses("mogrify -duplicate 1 stereo.ssi", "stereo.ssi");
  refuses("mogrify -define mpo:type=cubist stereo.mpo", "cubist");
  refuses("convert stereo.mpo raw.crw", "can be read but not written");
  refuses("convert stereo.mpo -duplicate 1 stereo.ssi", "stereo.ssi");
  refuses("convert -ping stereo.ssi stereo.mpo", "pinged");
  BOOST_TEST(shell("cksum *") == before);
}

BOOST_AUTO_TEST_CASE(a_failed_write_is_an_error_and_leaves_the_old_file) {
  write(stereo_mpo());
  const std::string before = shell("cksum *");
  const std::string little_room = "trap '' XFSZ; ulimit -f 8; ";
  refuses(little_room + "convert left.jpg right.jpg stereo.mpo", "stereo.mpo");
  refuses(little_room + "mogrify -negate stereo.mpo", "stereo.mpo");
  refuses("convert stereo.mpo mpo:- >/dev/full", "No space left");
  refuses("convert stereo.mpo missing/out.mpo", "No such file or directory `missing/out.mpo");
  BOOST_TEST(shell("cksum *") == before);
}

BOOST_AUTO_TEST_CASE(links_and_compressed_names_work_as_for_other_formats) {
  shell("touch real.mpo; ln -s real.mpo link.mpo; convert left.jpg right.jpg link.mpo; test -L link.mpo\n"
        "convert left.jpg right.jpg packed.mpo.gz; gzip -dc packed.mpo.gz | cmp - real.mpo");
  BOOST_TEST(stored("real.mpo", 2) == support::djpeg(right));
  BOOST_TEST((text(shell("convert left.jpg right.jpg mpo:fd:1")) == bytes("real.mpo")));
}

BOOST_AUTO_TEST_SUITE_END()
