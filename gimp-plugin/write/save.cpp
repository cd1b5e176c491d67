#include "write/save.h"

#include <algorithm>
#include <filesystem>

#include "host.h"
#include "parasites.h"
#include "roles.h"
#include "ui/export_dialog.h"
#include "write/export_frames.h"

namespace polyframe::gimp {
namespace {

bool is_named_jps(const std::string& path) {
  return g_ascii_strcasecmp(std::filesystem::path(path).extension().c_str(), ".jps") == 0;
}

/// How many frames, previews aside, the file at `path` has beyond those in `frames`.
std::ptrdiff_t frames_lost(const std::string& path, std::span<const FrameToWrite> frames) {
  const auto counts = [](const Frame& frame) { return !is_reduced_copy(frame.role); };
  try {
    return std::ranges::count_if(File::open(file_source(path)).frames(), counts) -
           std::ranges::count_if(frames, counts, &FrameToWrite::frame);
  } catch (const Error&) {
    return 0;
  }
}

/// File > Overwrite asks nothing, and would replace a stereo pair by the anaglyph that it was opened as.
void protect_source(Image image, const std::string& path, std::span<const FrameToWrite> frames, bool may_ask) {
  std::error_code missing;
  if (!std::filesystem::equivalent(Parasites::of_image(image).text(source_parasite), path, missing))
    return;
  const std::ptrdiff_t lost = frames_lost(path, frames);
  if (lost <= 0)
    return;
  const std::string cause = "the image was opened from this file, and overwriting it would lose " +
                            std::to_string(lost) + (lost == 1 ? " frame" : " frames");
  if (!may_ask)
    throw Error(ErrorKind::option, cause + "; export under another name");
  if (!confirm_overwrite(about_file(path, cause + ".")))
    throw Error(ErrorKind::cancelled, "cancelled");
}

/// Choices are remembered for one image and one session: another image starts lossless and keeps its own type.
Settings users_settings(const Procedure& procedure, Format format, Image image, bool may_ask) {
  const Parasites parasites = Parasites::of_image(image);
  const std::string name = "polyframe-" + procedure.name;
  Settings settings(parasites.text(name));
  if (may_ask) {
    if (!run_export_dialog(format, image, settings))
      throw Error(ErrorKind::cancelled, "cancelled");
    parasites.set_text(name, settings.text(), Lifetime::session);
  }
  return settings;
}

} // namespace

void save(const Procedure& procedure, GimpRunMode mode, Image image, const std::string& path,
          const std::string& settings) {
  const Format format = procedure.format.value_or(Format::mpo);
  const bool attended = mode != GIMP_RUN_NONINTERACTIVE && has_display();
  const Settings chosen = mode == GIMP_RUN_NONINTERACTIVE
                              ? Settings(settings)
                              : users_settings(procedure, format, image, attended && mode == GIMP_RUN_INTERACTIVE);
  WriteOptions options = chosen.write_options();
  options.add_exif = gimp_export_exif();
  options.edited_one_by_one = true;
  options.jps = format == Format::ssi && is_named_jps(path);

  ProgressBar progress("Exporting", path);
  const OwnedImage copy(gimp_image_duplicate(image));
  if (copy.get() == no_image)
    throw Error(ErrorKind::limit, "GIMP could not copy the image");
  std::vector<std::string> warnings;
  const std::vector<FrameToWrite> frames = export_frames(image, copy.get(), path, warnings);
  protect_source(image, path, frames, attended);

  const Encoded encoded = encode(format, frames, options, {thread_count(), [&](double fraction) {
                                                             progress.set(fraction);
                                                             return true;
                                                           }});
  replace_file(path, encoded.bytes);
  progress.set(1);
  warnings.insert(warnings.end(), encoded.warnings.begin(), encoded.warnings.end());
  warn(path, warnings);
}

} // namespace polyframe::gimp
