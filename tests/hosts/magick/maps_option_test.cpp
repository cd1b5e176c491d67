#include "fixtures/editing.h"
#include "fixtures/light.h"
#include "fixtures/phone_builder.h"
#include "fixtures/png_builder.h"
#include "fixtures/scene.h"
#include "support/workspace.h"

namespace {

struct MapsWorkspace : Workspace {
  MapsWorkspace() {
    write("a.jpg", gain_map_photo(texture(640, 480), ruler_map(160, 120)));
    write(phone_jpeg());
  }

  [[nodiscard]] std::string listing(const std::string& name) const {
    return shell("identify -format '%[frame:role] %wx%h, ' mpo:" + name);
  }

  [[nodiscard]] Picture second_image(const std::string& name) const {
    return support::djpeg(text(shell("exiftool -b -MPImage2 " + name)));
  }

  /// The crop and the resize of the scripts below.
  void check_edited(const std::string& name) const {
    BOOST_TEST_REQUIRE(listing(name) == "picture 200x160, gain-map 50x40, ");
    BOOST_TEST(misplacement(second_image(name), 160, 120,
                            Edited(texture(640, 480)).crop(120, 80, 400, 320).resize(200, 160)) < 0.3);
  }

  [[nodiscard]] double difference_in_pq(const std::string& name, const Picture& wanted) const {
    return mean_difference(frames("-define mpo:view=hdr -define mpo:transfer=pq mpo:" + name).at(0), wanted);
  }
};

constexpr const char* one_image_with_hdr = "export POLYFRAME_OPTIONS='frames=main maps=gain'; ";

} // namespace

BOOST_FIXTURE_TEST_SUITE(maps_option, MapsWorkspace)

BOOST_AUTO_TEST_CASE(a_script_sees_one_image_and_hdr_survives) {
  shell(std::string(one_image_with_hdr) + "convert mpo:a.jpg -crop 400x320+120+80 +repage -resize 50% mpo:shell.jpg");
  check_edited("shell.jpg");

  write("edit.py", text("from wand.image import Image\n"
                        "with Image(filename='mpo:a.jpg') as image:\n"
                        "    print(len(image.sequence), image.width)\n"
                        "    image.crop(120, 80, width=400, height=320)\n"
                        "    image.resize(200, 160)\n"
                        "    image.save(filename='mpo:wand.jpg')\n"));
  BOOST_TEST(shell(std::string(one_image_with_hdr) + "/usr/bin/python3 -W ignore edit.py") == "1 640\n");
  check_edited("wand.jpg");

  write("edit.php", text("<?php $image = new Imagick('mpo:a.jpg');\n"
                         "echo $image->getNumberImages(), ' ', $image->getImageWidth();\n"
                         "$image->cropImage(400, 320, 120, 80);\n"
                         "$image->thumbnailImage(200, 160);\n"
                         "$image->setImageFormat('mpo');\n"
                         "file_put_contents('php.jpg', $image->getImageBlob());\n"));
  BOOST_TEST(shell(std::string(one_image_with_hdr) + "php edit.php") == "1 640");
  check_edited("php.jpg");
}

BOOST_AUTO_TEST_CASE(maps_come_from_a_file_that_the_host_has_read) {
  shell("convert a.jpg -crop 400x320+120+80 +repage -thumbnail 200x200 -define mpo:maps=gain mpo:b.jpg");
  check_edited("b.jpg");
  BOOST_TEST(
      contains(warning("convert a.jpg -blur 0x40 -swirl 300 -define mpo:maps=gain mpo:c.jpg"), "gain map is left out"));
  BOOST_TEST(listing("c.jpg") == "picture 640x480, ");
}

BOOST_AUTO_TEST_CASE(each_choice_writes_its_maps) {
  const std::string picture = "picture 320x240, ", gain = "gain-map 160x120, ", depth = "depth 160x120, ";
  for (const std::string input :
       {"mpo:phone.jpg", "'mpo:phone.jpg[0]'", "-define mpo:frames=main mpo:phone.jpg", "phone.jpg"})
    for (const auto& [maps, wanted] : {std::pair("all", gain + depth), {"gain", gain}, {"none", ""}}) {
      shell("convert " + input + " -define mpo:maps=" + maps + " mpo:out.jpg");
      BOOST_TEST(listing("out.jpg") == picture + wanted, input << " with " << maps << ": " << listing("out.jpg"));
    }
  BOOST_TEST(shell("identify -define mpo:frames=depth -format '%l,' mpo:phone.jpg") == "Depth,");
  refuses("identify -define mpo:frames=matte mpo:phone.jpg", "no frame of that role");
}

BOOST_AUTO_TEST_CASE(a_map_is_made_from_two_renditions) {
  const Bytes sdr = encode_jpeg(scene(320, 240));
  const LightField light = with_gain(support::djpeg(sdr), ruler_map(40, 30));
  write("sdr.jpg", sdr);
  write("marked.png", marked_as_pq(encode_png(light.as_pq())));
  write("hlg.png", encode_png(light.as_hlg()));
  for (const std::string master : {"marked.png", "hlg.png -define mpo:transfer=hlg"}) {
    shell("convert sdr.jpg " + master + " -define mpo:maps=make mpo:o.jpg");
    BOOST_TEST(difference_in_pq("o.jpg", light.as_pq()) < 1.2);
    BOOST_TEST(carries(bytes("o.jpg"), slice(sdr, sdr.size() - 2000, 2000)));
    BOOST_TEST(tags("o.jpg").at("XMP-hdrgm:Version") == "1.0");
    BOOST_TEST(contains(shell("exiftool -b -MPImage2 o.jpg"), "urn:iso:std:iso:ts:21496:-1"));
    BOOST_TEST(contains(shell("exiftool -b -MPImage2 o.jpg"), "hdrgm:GainMapMax"));
  }

  shell("convert marked.png -define mpo:maps=make mpo:alone.jpg");
  BOOST_TEST(difference_in_pq("alone.jpg", light.as_pq()) < 2);
  BOOST_TEST(correlation(support::djpeg(bytes("alone.jpg")), scene(320, 240)) > 0.85);

  refuses("convert sdr.jpg hlg.png -define mpo:maps=make mpo:no.jpg", "transfer");
  refuses("convert sdr.jpg '(' marked.png -crop 200x200+0+0 ')' -define mpo:maps=make mpo:no.jpg", "one shape");
  refuses("convert a.jpg '(' -define mpo:view=hdr -define mpo:transfer=pq mpo:a.jpg -rotate 180 ')' "
          "-define mpo:maps=make mpo:no.jpg",
          "same scene");
  refuses("convert sdr.jpg sdr.jpg marked.png -define mpo:maps=make mpo:no.jpg", "not 3 pictures");
  refuses("convert sdr.jpg marked.png -define ssi:maps=make no.ssi", "needs MPO");
}

BOOST_AUTO_TEST_SUITE_END()
