#include "bench.h"
#include "fixtures/editing.h"
#include "fixtures/heif_builder.h"
#include "fixtures/mpo_builder.h"
#include "fixtures/phone_builder.h"
#include "fixtures/scene.h"
#include "polyframe/polyframe.h"

namespace bench {
namespace {

std::filesystem::path corpus_folder() {
  const char* chosen = std::getenv("POLYFRAME_CORPUS");
  return (chosen != nullptr ? chosen : support::source_dir() / "../shared/corpus") / "real";
}

fixtures::Picture tiled(int width, int height) {
  const fixtures::Picture tile = fixtures::texture(width / 4, height / 4);
  fixtures::Picture picture(width, height);
  for (int i = 0; i < 16; ++i)
    picture.paste(tile, i % 4 * tile.width, i / 4 * tile.height);
  return picture;
}

fixtures::Bytes generated(int width, int height, int restart_interval = 0) {
  return encode_jpeg(tiled(width, height), {.quality = 80, .restart_interval = restart_interval});
}

fixtures::Bytes small_frames(int count, int width = 160, int height = 120) {
  const fixtures::Bytes jpeg = encode_jpeg(fixtures::texture(width, height));
  std::vector<fixtures::MpImage> images;
  for (int number = 1; number <= count; ++number)
    images.push_back(fixtures::disparity_image(jpeg, number));
  return build_mpo(images);
}

} // namespace

Inputs::Inputs(const support::TempDir& folder) : from_corpus(std::filesystem::exists(corpus_folder())) {
  using namespace fixtures;
  const auto take = [&](const char* name, const char* real, const std::function<Bytes()>& make) {
    return folder.write(name, from_corpus ? read_file(corpus_folder() / real) : make());
  };
  pair = take("pair.mpo", "fuji-w1-stereophotomaker.mpo", [] {
    const Picture wall = texture(3460, 2030);
    const auto eye = [&](int x, int y) { return encode_jpeg(wall.cropped(x, y, 3400, 2016), {.quality = 80}); };
    return build_mpo({disparity_image(eye(0, 0), 1), disparity_image(eye(60, 14), 2)});
  });
  large = take("large.jpg", "sony-a6400-baseline.JPG", [] { return generated(6000, 4000); });
  restarts = take("restarts.jpg", "iphone13pro-gainmap.JPG", [] { return generated(4032, 3024, 252); });
  phone = take("phone.jpg", "iphone13pro-gainmap.JPG",
               [] { return gain_map_photo(texture(4032, 3024), ruler_map(2016, 1512)); });
  HeifBuilder tiled;
  heic = folder.write("phone.heic", tiled.build(tiled.add_grid(fixtures::decode_jpeg(read_file(phone)), 512)));
  few_frames = folder.write("60.mpo", small_frames(60));
  many_frames = folder.write("600.mpo", small_frames(600));
  tiny_100 = folder.write("100.mpo", small_frames(100, 70, 46));
  tiny_1000 = folder.write("1000.mpo", small_frames(1000, 70, 46));
  const auto shelf = [&, small_pair = small_frames(2)](int count) {
    const std::string name = "shelf-" + std::to_string(count);
    std::filesystem::create_directory(folder.path(name));
    for (int i = 0; i < count; ++i)
      folder.write(name + "/" + std::to_string(i) + ".mpo", small_pair);
    return folder.path(name);
  };
  shelf_200 = shelf(200);
  shelf_2000 = shelf(2000);
  crw = take("raw.crw", "crw-g2.crw", [] { return raw_crw(2304, 1728).bytes; });
  small_jpeg = folder.write(plain_jpeg());
  const auto file = polyframe::File::open(polyframe::file_source(pair));
  left = folder.write("left.jpg", file.jpeg_stream(0).value_or(Bytes()));
  right = folder.write("right.jpg", file.jpeg_stream(1).value_or(Bytes()));
}

} // namespace bench
