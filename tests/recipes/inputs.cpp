#include "inputs.h"

#include <array>

#include "fixtures/carried_builder.h"
#include "fixtures/editing.h"
#include "fixtures/heif_builder.h"
#include "fixtures/light.h"
#include "fixtures/mpo_builder.h"
#include "fixtures/phone_builder.h"
#include "fixtures/png_builder.h"
#include "fixtures/scene.h"
#include "fixtures/ssi_builder.h"

namespace manual {
namespace {

using namespace fixtures;

/// The right eye looks a little lower and is darker, so that aligning and matching colours have work to do.
Picture camera_view(int eye) {
  constexpr int width = 960, height = 720, drop = 6;
  Picture view = scene(width, height + drop, (eye - 0.5) * 0.12).cropped(0, eye * drop, width, height);
  for (std::uint16_t& sample : view.samples)
    sample = static_cast<std::uint16_t>(sample * (100 - 8 * eye) / 100);
  return view;
}

/// Two stops of gain in the upper half, and none in the lower.
Picture bright_top_map() {
  Picture map(80, 60, 1);
  std::fill_n(map.samples.begin(), map.samples.size() / 2, 255);
  return map;
}

struct Inputs : support::CheckedDir {
  Inputs() {
    const std::array views{camera_view(0), camera_view(1)};
    const std::array jpegs{encode_jpeg(views[0]), encode_jpeg(views[1])};
    add({"left.jpg", "L/shot.jpg"}, with_segments(jpegs[0], {exif_segment(exif())}));
    add({"right.jpg", "R/shot.jpg"}, with_segments(jpegs[1], {exif_segment(exif())}));
    add({"a.mpo", "stereo.mpo", "pair.mpo", "shelf/a.mpo"},
        build_mpo({disparity_image(jpegs[0], 1), disparity_image(jpegs[1], 2)}));
    const Bytes both = encode_jpeg(beside(views[0], views[1]));
    add({"sbs.jpg"}, both);
    add({"a.ssi", "stereo.ssi", "shelf/b.ssi"}, with_segments(both, {exif_segment(exif()), stim_segment()}));
    add({"a.jps", "stereo.jps"}, with_segments(encode_jpeg(beside(views[1], views[0])), {jps_segment(2, 0)}));
    add({"views.mpo"}, multi_view_mpo(5, 320, 240).bytes);
    const Sample panorama = panorama_mpo();
    add({"panorama.mpo"}, panorama.bytes);
    add({"landscape.jpg"}, encode_jpeg(panorama.whole));
    for (std::size_t i = 0; i < panorama.frames.size(); ++i)
      add({std::to_string(i + 1) + ".jpg"}, encode_jpeg(panorama.frames[i].picture));
    add({"photo.jpg", "phone.jpg"}, gain_map_photo(scene(320, 240, 0), bright_top_map(), Hdr::iso));
    add({"photo.heic"}, phone_heic(texture(256, 256), ruler_map(64, 64), scene_depth(64, 64)));
    add({"spatial.heic"}, spatial_heic(scene(128, 128, -0.1), scene(128, 128, 0.1)));
    add({"sdr.jpg"}, encode_jpeg(scene(320, 240, 0)));
    add({"master.png"}, marked_as_pq(encode_png(with_gain(scene(320, 240, 0), bright_top_map()).as_pq())));
    add({"portrait.jpg"}, portrait_photo(texture(320, 240), bright_top_map(), bright_top_map()));
    add({"motion.jpg"}, motion_photo(scene(160, 120)));
    add({"thermal.jpg"}, dji_thermal_photo(scene(160, 120), thermal_values(80, 60)));
    add({"camera.jpg"}, with_segments(jpegs[0], {segment(0xE2, encode_jpeg(scene(160, 120)))}));
    const Sample raw = raw_crw();
    add({"a.crw", "raw.crw", "raws/a.crw"}, raw.bytes);
    add({"scene.jpg"}, encode_jpeg(raw.frames[0].picture));
    add({"a.kdc", "a.nef"}, cfa_tiffep().bytes);
    add({"burst.tif"}, burst_tiffep().bytes);
  }

  void add(const std::vector<std::string>& names, const Bytes& bytes) const {
    for (const std::string& name : names) {
      std::filesystem::create_directories(std::filesystem::path(path(name)).parent_path());
      write(name, bytes);
    }
  }
};

} // namespace

const support::CheckedDir& inputs() {
  static const Inputs folder;
  return folder;
}

} // namespace manual
