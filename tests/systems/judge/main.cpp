#include <iostream>
#include <iterator>

#include "fixtures/heif_codec.h"
#include "systems/views.h"

namespace {

using fixtures::Bytes;
using fixtures::Picture;

void put(const Bytes& bytes) {
  std::cout.write(reinterpret_cast<const char*>(bytes.data()), std::ssize(bytes));
}

void put_pnm(const Picture& picture) {
  std::cout << "P6 " << picture.width << ' ' << picture.height << " 255\n";
  put(picture.packed());
}

} // namespace

/// Works on standard input, for tests that run under Wine or qemu:
///   views NAME [OPTION=VALUE...]                                   a line for each frame of each view
///   decode-heif                                                    libheif's pictures
///   encode-heif WIDTH HEIGHT CHANNELS AV1 BITS CHROMA MATRIX FULL  the configuration box, then the data
int main(int count, char** arguments) try {
  const std::vector<std::string> words(arguments + 1, arguments + count);
  std::ios::sync_with_stdio(false);
  const Bytes input(std::istreambuf_iterator<char>(std::cin), {});
  if (words.at(0) == "views") {
    std::cout << systems::checksums_of_views(input, words.at(1), {words.begin() + 2, words.end()});
  } else if (words.at(0) == "decode-heif") {
    for (const Picture& picture : fixtures::libheif_pictures(input))
      put_pnm(picture);
  } else if (words.at(0) == "encode-heif") {
    const auto at = [&](std::size_t index) { return std::stoi(words.at(index)); };
    const fixtures::CodedImage coded =
        encode_heif_image(Picture::unpack(input, at(1), at(2), at(3)), {at(4) != 0, at(5), at(6), at(7), at(8) != 0});
    put(coded.configuration);
    put(coded.data);
  } else {
    throw std::runtime_error("unknown job " + words[0]);
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
