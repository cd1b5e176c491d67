#include "fixtures/editing.h"
#include "fixtures/heif_builder.h"
#include "fixtures/scene.h"
#include "support/workspace.h"

BOOST_FIXTURE_TEST_SUITE(command, Workspace)

BOOST_AUTO_TEST_CASE(its_frames_have_the_hosts_pixels) {
  std::vector<Sample> samples = all_samples();
  samples.push_back({"phone.jpg", "MPO", phone_jpeg().bytes});
  samples.push_back({"phone.heic", "MIAF", phone_heic(texture(384, 256), ruler_map(96, 64), ruler_map(192, 128))});
  for (const Sample& sample : samples) {
    write("file", sample.bytes);
    shell("rm -rf out; polyframe convert file --maps none -o 'out/{frame}.tif'");
    const std::vector<Picture> hosts = support::parse_pnm(shell("convert " + sample.format + ":file ppm:-"));
    BOOST_TEST((support::parse_pnm(shell("convert -quiet $(ls -v out/*) ppm:-")) == hosts), sample.name);
  }
}

BOOST_AUTO_TEST_CASE(so_have_its_views_and_looks) {
  write(stereo_mpo());
  write(raw_crw());
  write("phone.jpg", phone_jpeg().bytes);
  const auto compare = [&](const std::string& prefix, const std::string& name, const std::string& first,
                           const std::string& second) {
    shell("polyframe convert -fo a.png " + name + " --" + first + " --" + second);
    const std::string defines = "-define " + prefix + first + " -define " + prefix + second;
    BOOST_TEST((support::parse_pnm(shell("convert -quiet a.png ppm:-")) ==
                support::parse_pnm(shell("convert " + defines + " " + prefix + name + " ppm:-"))),
               name);
  };
  compare("mpo:", "stereo.mpo", "view=anaglyph", "parallax=auto");
  compare("mpo:", "phone.jpg", "view=hdr", "transfer=hlg");
  compare("crw:", "raw.crw", "look=camera", "frames=main");
}

BOOST_AUTO_TEST_SUITE_END()
