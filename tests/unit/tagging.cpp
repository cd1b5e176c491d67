#include "tagging.h"

#include <sstream>

#include "fixtures/ifd_builder.h"
#include "fixtures/scene.h"
#include "support/paths.h"

namespace tagging {

using namespace fixtures;

Frames copy_of(const Bytes& file) {
  const polyframe::File opened = unit::open(file);
  Frames frames;
  for (std::size_t i = 0; i < opened.frames().size(); ++i)
    frames.push_back(copy_frame(opened, i));
  return frames;
}

Frames plain_jpegs(std::size_t count) {
  Frames frames;
  for (unsigned i = 0; i < count; ++i) {
    const Bytes jpeg = encode_jpeg(texture(64, 48, i + 1));
    frames.push_back(copy_frame(
        unit::open(i % 2 == 0 ? with_segments(jpeg, {exif_segment(exif())}) : jpeg, std::to_string(i) + ".jpg"), 0));
  }
  return frames;
}

void set(polyframe::FrameToWrite& frame, const std::string& name, const std::string& value) {
  const polyframe::Property tag{name.starts_with("mpo:") ? polyframe::Format::mpo : polyframe::Format::ssi,
                                name.substr(4), value};
  std::erase_if(frame.frame.properties,
                [&](const polyframe::Property& old) { return old.format == tag.format && old.name == tag.name; });
  frame.frame.properties.push_back(tag);
}

Frames with(Frames frames, const unit::Settings& tags) {
  for (polyframe::FrameToWrite& frame : frames)
    for (const auto& [name, value] : tags)
      set(frame, name, value);
  return frames;
}

std::vector<std::vector<Tags>> read_images(const std::vector<Bytes>& files) {
  const support::TempDir folder;
  support::Command command{"exiftool", "-q",        "-ee",      "-a",        "-n",       "-G3:1",
                           "-args",    "-FileName", "-MPF:all", "-Stim:all", "-EXIF:all"};
  for (std::size_t i = 0; i < files.size(); ++i)
    command.push_back(folder.write(std::to_string(i) + ".jpg", files[i]));
  std::vector<std::vector<Tags>> all;
  std::istringstream lines(support::output_of(command));
  for (std::string line; std::getline(lines, line);) {
    const std::size_t equals = line.find('=');
    if (equals == std::string::npos)
      continue;
    const std::size_t number = line.starts_with("-Doc") ? std::stoul(line.substr(4)) : 1;
    const std::size_t start = line.starts_with("-MPImage") ? 1 : line.rfind(':', equals) + 1;
    const std::string name = line.substr(start, equals - start);
    if (name == "FileName")
      all.emplace_back();
    std::vector<Tags>& images = all.at(all.size() - 1);
    images.resize(std::max(images.size(), number));
    images[number - 1][name] = line.substr(equals + 1);
  }
  for (const char* name : {"ImageUIDList", "ApplicationData"}) { // ExifTool shows these only when asked.
    if (std::ranges::none_of(all, [&](const std::vector<Tags>& images) { return images[0].contains(name); }))
      continue;
    support::output_of({"exiftool", "-b", std::string("-") + name, "-w!", "data", folder.path()});
    for (std::size_t i = 0; i < all.size(); ++i)
      if (all[i][0].contains(name)) {
        const Bytes data = read_file(folder.path(std::to_string(i) + ".data"));
        all[i][0][name].assign(data.begin(), data.end());
      }
  }
  return all;
}

} // namespace tagging
