#include "write/origins.h"

#include <algorithm>
#include <filesystem>

#include "host.h"
#include "orientation.h"
#include "write/layer_pixels.h"

namespace polyframe::gimp {
namespace {

namespace fs = std::filesystem;

bool has_writable_extension(const fs::path& path) {
  const std::string extension = take_string(g_ascii_strdown(path.extension().c_str(), -1));
  for (const FormatInfo& info : formats())
    for (const std::string_view ours : info.extensions)
      if (info.writable && !extension.empty() && extension.substr(1) == ours)
        return true;
  return false;
}

std::string original_parasite(const std::string& path) {
  std::error_code error;
  const fs::path whole = fs::weakly_canonical(path, error);
  return "polyframe-original-" + take_string(g_compute_checksum_for_string(G_CHECKSUM_SHA256, whole.c_str(), -1));
}

} // namespace

Origins::Origins(Image image, const std::string& target)
    : parasites_(Parasites::of_image(image)), image_path_(path_of(image)), guesses_{target} {
  if (image_path_.empty())
    return;
  const fs::path own = fs::absolute(image_path_);
  std::error_code error;
  for (fs::directory_iterator entry(own.parent_path(), error); !error && entry != end(entry); entry.increment(error)) {
    const fs::path& path = entry->path();
    neighbours_.emplace(display_name(path), path);
    // GIMP proposes to save photo.mpo as photo.xcf.
    if (path.stem() == own.stem() && has_writable_extension(path))
      guesses_.push_back(path);
  }
}

const std::optional<File>& Origins::open(const std::string& path) {
  const auto [entry, is_new] = files_.try_emplace(path);
  try {
    if (is_new && g_file_test(path.c_str(), G_FILE_TEST_IS_REGULAR))
      entry->second = File::open(file_source(path));
  } catch (const Error&) {
    entry->second.reset();
  }
  return entry->second;
}

const std::optional<File>& Origins::original(const std::string& path) {
  const auto [entry, is_new] = originals_.try_emplace(path);
  try {
    if (Bytes kept = is_new ? parasites_.bytes(original_parasite(path)) : Bytes{}; !kept.empty())
      entry->second = File::open(memory_source(std::move(kept), path));
  } catch (const Error&) {
    entry->second.reset();
  }
  return entry->second;
}

std::vector<Origin> Origins::of_frame(const std::string& source, std::size_t index, std::size_t position) {
  std::vector<std::string> paths{source};
  for (const std::string& guess : guesses_)
    if (std::ranges::count(paths, guess) == 0)
      paths.push_back(guess);
  std::vector<Origin> origins;
  for (const std::string& path : paths)
    for (const std::optional<File>& file : {original(path), open(path)})
      // An earlier export may have put the frames in the layers' order.
      for (const std::size_t frame : index == position ? std::vector{index} : std::vector{index, position})
        if (file && frame < file->frames().size())
          origins.push_back({*file, frame});
  return origins;
}

bool Origins::is_ordinary_jpeg(const std::string& path) {
  const std::optional<File>& file = open(path);
  return file && file->format() == Format::mpo && !has_writable_extension(path) && !identify(*file_source(path));
}

std::string Origins::image_jpeg() {
  return is_ordinary_jpeg(image_path_) ? image_path_ : "";
}

std::string Origins::jpeg_named(const std::string& layer_name) {
  const auto found = neighbours_.find(layer_name);
  return found != neighbours_.end() && is_ordinary_jpeg(found->second) ? found->second : "";
}

void keep_original(Image image, const std::string& target) {
  constexpr std::uintmax_t most_bytes = 256 << 20;
  std::error_code missing;
  const Parasites parasites = Parasites::of_image(image);
  const std::string name = original_parasite(target);
  if (fs::file_size(target, missing) > most_bytes || missing || !parasites.bytes(name).empty())
    return;
  gchar* data = nullptr;
  gsize size = 0;
  if (!g_file_get_contents(target.c_str(), &data, &size, nullptr))
    return;
  const Owned<gchar, g_free> owner(data);
  parasites.set_bytes(name, {reinterpret_cast<const std::uint8_t*>(data), size}, Lifetime::session);
}

bool is_as_gimp_loads(Layer layer, const std::string& jpeg_path, int orientation) {
  const OwnedImage again(load_with_gimp(jpeg_path));
  if (again.get() == no_image || gimp_image_get_precision(again.get()) != precision_8)
    return false;
  const Layer fresh = layers_of(again.get()).at(0);
  reorient(fresh, pending_orientation(again.get()), orientation);
  return same_pixels(layer, fresh);
}

} // namespace polyframe::gimp
