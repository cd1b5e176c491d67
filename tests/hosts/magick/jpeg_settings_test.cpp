#include "fixtures/mpo_builder.h"
#include "fixtures/scene.h"
#include "library.h"

using namespace magick_api;

struct JpegSettings : Library {
  /// Of each image of an MP pair, as the JPEG coder sees them.
  [[nodiscard]] std::string both_images(const std::string& name, const std::string& format) const {
    return shell("exiftool -b -MPImage2 " + name + " >second.jpg; identify -format '" + format + " ' 'jpeg:" + name +
                 "[0]' second.jpg");
  }
};

BOOST_FIXTURE_TEST_SUITE(jpeg_settings, JpegSettings)

BOOST_AUTO_TEST_CASE(frames_have_the_properties_that_the_jpeg_coder_gives) {
  const std::string show = " -format '%Q %[interlace] %C %[jpeg:*]' ";
  for (const Bytes& jpeg : {encode_jpeg(scene(96, 64), {.quality = 80}), encode_jpeg(scene(96, 64).as_grey()),
                            encode_jpeg(scene(96, 64), {.quality = 35, .v_sampling = 2, .progressive = true})}) {
    write("a.jpg", jpeg);
    write("a.mpo", build_mpo({disparity_image(encode_jpeg(scene(96, 64)), 1), disparity_image(jpeg, 2)}));
    const std::string wanted = shell("identify" + show + "a.jpg");
    BOOST_TEST(shell("identify -ping" + show + "'a.mpo[1]'") == wanted);
    BOOST_TEST(shell("convert 'a.mpo[1]'" + show + "info:") == wanted);
  }
  write(stereo_mpo(320, 240, {.quality = 80}));
  write(stereo_ssi());
  for (const auto& [name, wanted] : {std::pair{"stereo.mpo", "80 2x1,1x1,1x1"}, {"stereo.ssi", "88 2x1,1x1,1x1"}})
    BOOST_TEST(shell("convert '" + std::string(name) +
                     "[0]' jpg:- | identify -format '%Q %[jpeg:sampling-factor]' -") == wanted);
}

BOOST_AUTO_TEST_CASE(the_reader_takes_the_settings_of_libjpeg) {
  const Bytes jpeg = encode_jpeg(texture(160, 120), {.v_sampling = 2});
  write("a.mpo", build_mpo({disparity_image(jpeg, 1), disparity_image(jpeg, 2)}));
  const std::map<std::string, support::Command> settings{{"fancy-upsampling=off", {"-nosmooth"}},
                                                         {"dct-method=ifast", {"-dct", "fast"}},
                                                         {"dct-method=float", {"-dct", "float"}}};
  for (const auto& [define, arguments] : settings) {
    const Picture wanted = support::djpeg(jpeg, arguments);
    BOOST_TEST((frames("-define jpeg:" + define + " 'a.mpo[1]'").at(0) == wanted && wanted != decode_jpeg(jpeg)),
               define);
  }
}

BOOST_AUTO_TEST_CASE(the_writer_takes_the_dct_method) {
  shell("convert rose: a.ppm");
  for (const std::string method : {"islow", "ifast", "float"}) {
    const std::string command = "convert a.ppm -quality 95 -sampling-factor 2x1 -define jpeg:dct-method=" + method;
    BOOST_TEST(support::djpeg(text(shell(command + " mpo:-"))) == support::djpeg(text(shell(command + " jpg:-"))));
  }
}

BOOST_AUTO_TEST_CASE(optimizing_and_interlacing_change_no_pixel) {
  const Sample sample = add(stereo_mpo());
  shell("convert stereo.mpo copy.mpo; convert stereo.mpo -define jpeg:optimize-coding=true small.mpo\n"
        "convert stereo.mpo -interlace Plane laced.mpo; convert stereo.mpo -negate -interlace JPEG edited.mpo");
  BOOST_TEST(bytes("small.mpo").size() < bytes("copy.mpo").size());
  for (const std::string name : {"small.mpo", "laced.mpo"})
    check_frames(frames(name), sample.frames);
  for (const std::string name : {"laced.mpo", "edited.mpo"})
    BOOST_TEST(both_images(name, "%[interlace]") == "JPEG JPEG ");

  BOOST_TEST(contains(attempt("convert stereo.mpo -interlace Plane a.ssi").err, "forbids progressive"));
  shell("convert stereo.mpo -interlace Plane ssi:a.jps");
  BOOST_TEST(tags("a.ssi")["File:EncodingProcess"] == "0");
  BOOST_TEST(tags("a.jps")["File:EncodingProcess"] == "2");
}

BOOST_AUTO_TEST_CASE(extent_is_for_the_whole_file) {
  const Sample sample = add(stereo_mpo(640, 480));
  const std::size_t room = sample.bytes.size() * 2 / 3;
  for (const std::string name : {"out.mpo", "out.ssi"}) {
    shell("convert stereo.mpo -define jpeg:extent=" + std::to_string(room) + " " + name);
    BOOST_TEST((bytes(name).size() <= room && bytes(name).size() > room * 9 / 10), name);
    BOOST_TEST(mean_difference(frames(name).at(1), sample.frames[1].picture) < 6);
  }
  shell("convert stereo.mpo -define jpeg:extent=1MB roomy.mpo");
  check_frames(frames("roomy.mpo"), sample.frames);
  BOOST_TEST(contains(attempt("convert stereo.mpo -define jpeg:extent=1kb tight.mpo").err, "fit 1000 bytes"));
  refuses("convert stereo.mpo -define jpeg:extent=small out.mpo", "jpeg:extent");

  const Sample phone = add(phone_jpeg(640, 480));
  shell("convert mpo:phone.jpg -define jpeg:extent=" + std::to_string(phone.bytes.size() * 2 / 3) + " mpo:light.jpg");
  BOOST_TEST(bytes("light.jpg").size() <= phone.bytes.size() * 2 / 3);
  check_frames(frames("'mpo:light.jpg[1,2]'"), {phone.frames[1], phone.frames[2]});
}

BOOST_AUTO_TEST_CASE(each_image_may_have_its_own_quality) {
  const Sample sample = add(stereo_mpo());
  write("plain.jpg", encode_jpeg(scene(320, 240)));
  for (const std::string second : {"stereo.mpo[1]", "plain.jpg"}) {
    Images images{Magick::Image(path("stereo.mpo[0]")), Magick::Image(path(second))};
    images[1].image()->quality = 40; // As MagickSetImageCompressionQuality does.
    write("out.mpo", write_blob("MPO", images));
    BOOST_TEST(both_images("out.mpo", "%Q") == "88 40 ");
    BOOST_TEST(frames("out.mpo").at(0) == sample.frames[0].picture);
  }
  shell("convert 'stereo.mpo[0]' plain.jpg -negate edited.mpo\n"
        "convert stereo.mpo -quality 50 -define mpo:quality=70 ours.mpo");
  BOOST_TEST(both_images("edited.mpo", "%Q") == "92 92 ");
  BOOST_TEST(both_images("ours.mpo", "%Q") == "70 70 ");
}

BOOST_AUTO_TEST_CASE(what_has_no_effect_is_a_warning) {
  write(stereo_mpo());
  for (const std::string define : {"colors=16", "q-table=a.xml", "arithmetic-coding=true", "dct-method=best"}) {
    const support::Outcome outcome = attempt("convert -define jpeg:" + define + " stereo.mpo out.mpo");
    BOOST_TEST((outcome.status == 0 && contains(outcome.err, define + " has no effect")), outcome.err);
  }
}

BOOST_AUTO_TEST_SUITE_END()
