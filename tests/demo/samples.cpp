#include "fixtures/samples.h"

#include <filesystem>
#include <iostream>

using namespace fixtures;

/// Writes one sample of each kind into a folder.
int main(int count, char** arguments) try {
  const std::filesystem::path folder = count > 1 ? arguments[1] : ".";
  std::filesystem::create_directories(folder);
  Sample kodak_style = cfa_tiffep(640, 480);
  kodak_style.name = "sensor.kdc"; // The extension by which all three hosts take TIFF/EP unasked.
  for (const Sample& sample :
       {stereo_mpo(960, 720), panorama_mpo(480, 480), stereo_ssi(640, 480), raw_crw(640, 480), kodak_style})
    write_file(folder / sample.name, sample.bytes);
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
