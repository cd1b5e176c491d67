#include "pairs.h"

#include "fixtures/scene.h"
#include "script.h"

namespace gimp {

using namespace fixtures;

Picture wall(int eye, int drop) {
  static const Picture whole = texture(400, 300);
  return whole.cropped(30 + 16 * eye, 30 - drop * eye, 320, 240);
}

double fujifilm_parallax(const Bytes& mpo) {
  return std::stod(support::exiftool(mp_images(mpo).at(1)).at("FujiFilm:Parallax"));
}

Picture mirrored(const Picture& picture) {
  Picture result = picture;
  for (int y = 0; y < picture.height; ++y)
    for (int x = 0; x < picture.width; ++x)
      for (int channel = 0; channel < picture.channels; ++channel)
        result.at(x, y, channel) = picture.at(picture.width - 1 - x, y, channel);
  return result;
}

Picture turned_clockwise(const Picture& picture) {
  Picture turned(picture.height, picture.width, picture.channels);
  for (int y = 0; y < turned.height; ++y)
    for (int x = 0; x < turned.width; ++x)
      for (int channel = 0; channel < picture.channels; ++channel)
        turned.at(x, y, channel) = picture.at(y, picture.height - 1 - x, channel);
  return turned;
}

Picture colour_anaglyph(const Picture& left, const Picture& right) {
  Picture mixed = right;
  for (std::size_t i = 0; i < mixed.samples.size(); i += 3)
    mixed.samples[i] = left.samples.at(i);
  return mixed;
}

std::vector<Picture> mp_pictures(const Bytes& mpo) {
  std::vector<Picture> all;
  for (const Bytes& jpeg : mp_images(mpo))
    all.push_back(support::djpeg(jpeg));
  return all;
}

int caption_column(const Picture& picture, int row) {
  int run = 0;
  for (int x = 0; x < picture.width; ++x) {
    run = picture.at(x, row, 0) + picture.at(x, row, 1) + picture.at(x, row, 2) > 3 * 238 ? run + 1 : 0;
    if (run == 36)
      return x - 35;
  }
  return -1;
}

} // namespace gimp
