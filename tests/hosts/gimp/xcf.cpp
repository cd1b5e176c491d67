#include "xcf.h"

#include <algorithm>
#include <bit>
#include <stdexcept>
#include <utility>

namespace gimp {
namespace {

constexpr int tile_side = 64;
enum Property { end = 0, visible = 8, offsets = 15, resolution = 19, parasites = 21 };

struct Cursor {
  const fixtures::Bytes& file;
  std::size_t at = 0;
  int pointer_size = 4;

  std::uint64_t number(int size = 4) {
    std::uint64_t value = 0;
    for (int i = 0; i < size; ++i)
      value = value << 8 | file.at(at++);
    return value;
  }
  int integer() { return static_cast<std::int32_t>(number()); }
  Cursor follow() { return {file, number(pointer_size), pointer_size}; }
  /// Counted bytes, without a final NUL.
  std::string text() {
    const std::size_t size = number();
    const fixtures::Bytes bytes = fixtures::slice(file, at, size);
    at += size;
    return {bytes.begin(), bytes.end() - (size > 0 && bytes.back() == 0 ? 1 : 0)};
  }
};

void read_properties(Cursor& in, Xcf& image, Layer& layer) {
  for (;;) {
    const int type = in.integer();
    const std::size_t size = in.number();
    const std::size_t next = in.at + size;
    if (type == end)
      return;
    if (type == visible)
      layer.visible = in.integer() != 0;
    if (type == offsets) {
      layer.x = in.integer();
      layer.y = in.integer();
    }
    if (type == resolution)
      image.x_resolution = std::bit_cast<float>(in.integer());
    while (type == parasites && in.at < next) {
      const std::string name = in.text();
      in.number(); // flags
      layer.parasites[name] = in.text();
    }
    in.at = next;
  }
}

void unpack_plane(Cursor& in, fixtures::Bytes& plane) {
  for (std::size_t done = 0; done < plane.size();) {
    const std::size_t code = in.number(1);
    const std::size_t count = code == 127 || code == 128 ? in.number(2) : code < 128 ? code + 1 : 256 - code;
    if (done + count > plane.size() || in.at + (code < 128 ? 1 : count) > in.file.size())
      throw std::runtime_error("a run leaves its tile");
    if (code < 128)
      std::fill_n(&plane[done], count, in.number(1));
    else
      std::copy_n(&in.file[std::exchange(in.at, in.at + count)], count, &plane[done]);
    done += count;
  }
}

/// A tile holds the first byte of every pixel, then the second, and so on; samples are big-endian.
void read_tile(Cursor in, fixtures::Picture& picture, std::vector<std::uint32_t>& words, int left, int top) {
  const int width = std::min(tile_side, picture.width - left);
  const int height = std::min(tile_side, picture.height - top);
  fixtures::Bytes plane(static_cast<std::size_t>(width) * height);
  for (int byte = 0; byte < picture.channels * picture.bits / 8; ++byte) {
    unpack_plane(in, plane);
    const int channel = byte * 8 / picture.bits;
    for (int y = 0; y < height; ++y)
      for (int x = 0; x < width; ++x) {
        std::uint16_t& sample = picture.at(left + x, top + y, channel);
        sample = static_cast<std::uint16_t>(sample << 8 | plane[y * width + x]);
        if (std::uint32_t* word = words.empty() ? nullptr : &words[&sample - picture.samples.data()])
          *word = *word << 8 | plane[y * width + x];
      }
  }
}

Layer read_layer(Cursor in, Xcf& image) {
  constexpr int channels_by_type[] = {3, 4, 1, 2};
  const int width = in.integer();
  const int height = in.integer();
  const int channels = channels_by_type[in.integer() & 3];
  Layer layer{in.text()};
  read_properties(in, image, layer);

  Cursor hierarchy = in.follow();
  hierarchy.at += 8;
  layer.picture = fixtures::Picture(width, height, channels, hierarchy.integer() * 8 / channels);
  std::vector<std::uint32_t> words(layer.picture.bits == 32 ? layer.picture.samples.size() : 0);
  Cursor level = hierarchy.follow();
  level.at += 8;
  for (int top = 0; top < height; top += tile_side)
    for (int left = 0; left < width; left += tile_side)
      read_tile(level.follow(), layer.picture, words, left, top);
  for (const std::uint32_t word : words)
    layer.floats.push_back(std::bit_cast<float>(word));
  return layer;
}

} // namespace

Xcf read_xcf(const std::string& path) {
  const fixtures::Bytes file = fixtures::read_file(path);
  const int version = file.at(9) == 'v' ? std::stoi(std::string(&file.at(10), &file.at(13))) : 0;
  Cursor in{file, 14, version >= 11 ? 8 : 4};
  Xcf image;
  image.width = in.integer();
  image.height = in.integer();
  in.integer(); // base type
  image.linear = version >= 4 && in.integer() % 100 == 0;
  Layer own;
  read_properties(in, image, own);
  image.parasites = own.parasites;
  for (;;) {
    const Cursor layer = in.follow();
    if (layer.at == 0)
      return image;
    image.layers.push_back(read_layer(layer, image));
  }
}

} // namespace gimp
