#include "fixtures/carried_builder.h"
#include "fixtures/phone_builder.h"
#include "fixtures/scene.h"
#include "support/workspace.h"

BOOST_FIXTURE_TEST_SUITE(carried, Workspace)

BOOST_AUTO_TEST_CASE(every_image_opens_when_asked_and_a_copy_keeps_it) {
  for (const Sample& sample : carried_samples())
    BOOST_TEST_CONTEXT(sample.name) {
      write(sample);
      BOOST_TEST(frames(sample.name).size() == 1U);
      shell("convert mpo:" + sample.name + " mpo:copy.jpg; convert " + sample.name + " mpo:joined.jpg");
      for (const std::string& name : {sample.name, std::string("copy.jpg")}) {
        BOOST_TEST(shell("identify -format '%[frame:role] ' mpo:" + name + " | wc -w") ==
                   std::to_string(sample.frames.size()) + "\n");
        const Picture& last = sample.frames.back().picture;
        BOOST_TEST(mean_difference(frames("mpo:" + name).back(), last) < (last.bits == 16 ? 1 : 0.001));
      }
      if (sample.frames[1].role != "thermal") // Version 7's JPEG reader drops those segments.
        BOOST_TEST(frames("mpo:joined.jpg").size() == sample.frames.size());
    }
  BOOST_TEST((text(shell("convert 'mpo:flir.jpg[1]' -endian LSB gray:-")) == thermal_values(80, 60).packed()));
  BOOST_TEST(shell("identify -format '%[mpo:VideoSize] %[mpo:UnknownDataSize]' -quiet 'mpo:samsung.jpg[0]'") ==
             std::to_string(video_clip().size()) + " ");
  BOOST_TEST(shell("identify -format '%[mpo:UnknownDataSize]' 'mpo:appended.jpg[0]'") == "1500");
}

BOOST_AUTO_TEST_CASE(a_box_leaves_only_the_pictures_and_ordinary_metadata) {
  for (const Sample& sample : carried_samples()) {
    write(sample);
    BOOST_TEST(contains(
        attempt("convert mpo:" + sample.name + " -fill black -draw 'rectangle 0,0 999,999' mpo:b-" + sample.name).err,
        "left out"));
    BOOST_TEST(bytes("b-" + sample.name).size() < 3500U, sample.name);
  }
  BOOST_TEST(tags("b-dji.jpg")["XMP-drone-dji:GimbalYawDegree"] == "-87.5");
}

BOOST_AUTO_TEST_CASE(a_split_and_a_join_keep_the_baseline_and_a_copy_its_comments) {
  write(stereo_mpo());
  shell("convert stereo.mpo +adjoin mpo:eye-%d.jpg; convert eye-0.jpg eye-1.jpg joined.mpo");
  BOOST_TEST(shell("exiftool -ee -a -s3 -BaselineLength joined.mpo") == "0.077\n0.077\n");
  const Bytes comments = join({segment(0xFE, text("one\nline \xCF\xF0\xE8")), segment(0xFE, text("another"))});
  write("a.jpg", with_segments(encode_jpeg(scene(64, 48)), {comments}));
  shell("convert mpo:a.jpg mpo:b.jpg; convert mpo:a.jpg +set comment mpo:c.jpg");
  BOOST_TEST((carries(bytes("b.jpg"), comments) && !carries(bytes("c.jpg"), text("another"))));
}

BOOST_AUTO_TEST_SUITE_END()
