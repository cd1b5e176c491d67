#include "read/reader.h"

#include <algorithm>
#include <deque>
#include <numeric>

#include "attributes.h"
#include "image_note.h"
#include "read/host_defines.h"
#include "read/other_coders.h"
#include "read/pixel_cache.h"
#include "read/policy.h"
#include "read_inputs.h"

namespace polyframe::magick {
namespace {

/// A frame that is being read.
struct Scene {
  std::size_t index = 0;
  int scale = 1;
  ImagePtr image;
  DecodeResult result;
  ImageNote note;
};

bool names_scenes(const ImageInfo* info) {
  return IsSceneGeometry(info->scenes, MagickFalse) != MagickFalse;
}

ImagePtr blank_image(const Job& job, std::size_t index) {
  ImagePtr image(acquire_image(job.info, job.exception));
  image->scene = index;
  image->columns = image->rows = 1;
  return image;
}

ImageListPtr as_list(std::vector<ImagePtr> images) {
  Image* list = nullptr;
  while (!images.empty()) {
    Image* image = images.back().release();
    images.pop_back();
    image->next = list;
    if (list)
      list->previous = image;
    list = image;
  }
  return ImageListPtr(list);
}

/// The frames that the user asked for, in that order and as often as asked.
std::vector<std::size_t> selection(const Job& job, std::size_t count) {
  std::vector<std::size_t> indices;
  if (names_scenes(job.info)) {
    // The host's own selection, tried on blanks, settles what ranges, negative numbers and steps mean.
    const ImagePtr model = blank_image(job, 0); // Its clones share a pixel cache, which makes them cheap.
    std::vector<ImagePtr> blanks;
    for (std::size_t index = 0; index < count; ++index) {
      require(blanks.emplace_back(CloneImage(model.get(), 0, 0, MagickTrue, job.exception)) != nullptr);
      blanks.back()->scene = index;
    }
    const ImageListPtr chosen(CloneImages(as_list(std::move(blanks)).get(), job.info->scenes, job.exception));
    for (const Image* image = chosen.get(); image; image = image->next)
      indices.push_back(image->scene);
    require(!indices.empty());
    return indices;
  }
  const bool has_range = job.info->number_scenes != 0;
  const std::size_t first = has_range ? job.info->scene : 0;
  if (first >= count)
    job.fail(OptionError, "InvalidImageIndex");
  indices.resize(has_range ? std::min(job.info->number_scenes, count - first) : count);
  std::iota(indices.begin(), indices.end(), first);
  return indices;
}

void decode(const Job& job, const Opened& opened, std::vector<Scene>& scenes) {
  const File& file = opened.file;
  const Control control = job.control(scenes.front().image.get(), "Load/Image");
  if (job.info->stream) {
    for (Scene& scene : scenes)
      scene.result = stream_frame(job, scene.image.get(), file, scene.index, scene.scale, control);
    return;
  }
  std::deque<CacheDestination> destinations;
  std::vector<DecodeRequest> requests;
  requests.reserve(scenes.size());
  for (const Scene& scene : scenes) {
    const bool is_as_stored = file.format() == Format::mpo && opened.options.view == View::frames && scene.scale == 1 &&
                              file.jpeg_header(scene.index);
    requests.push_back(
        {scene.index, {}, scene.scale, &destinations.emplace_back(scene.image.get(), is_as_stored, job.exception)});
  }
  std::vector<DecodeResult> results = file.decode(requests, control);
  for (std::size_t n = 0; n < scenes.size(); ++n) {
    destinations[n].finish(results[n]);
    scenes[n].note.fingerprint = results[n].error || results[n].warning ? 0 : destinations[n].fingerprint();
    scenes[n].result = std::move(results[n]);
  }
}

/// Drops the frames that failed, and says all that is wrong in one message.
void report_damage(const Job& job, const File& file, std::vector<Scene>& scenes) {
  std::string message = file.warning().value_or("");
  ExceptionType severity = CorruptImageWarning;
  const auto is_picture = [&](const Scene& scene) { return file.frames()[scene.index].role == Role::picture; };
  const bool has_picture =
      std::ranges::any_of(scenes, [&](const Scene& scene) { return is_picture(scene) && !scene.result.error; });

  for (const Scene& scene : scenes) {
    const auto& [error, warning] = scene.result;
    if (!error && !warning)
      continue;
    const std::string cause = error ? error->cause() : warning.value_or("");
    if (message.find(cause) == std::string::npos)
      message += (message.empty() ? "" : "; ") + cause;
    // Previews must not pass for the picture, and only the file's own faults may cost a frame quietly.
    if (error && (!has_picture || names_scenes(job.info) ||
                  (error->kind() != ErrorKind::damaged && error->kind() != ErrorKind::unsupported)))
      severity = severity_of(error->kind());
  }
  if (!message.empty())
    job.report(severity, message.c_str());
  const std::size_t dropped = std::erase_if(scenes, [](const Scene& scene) { return scene.result.error.has_value(); });
  require(!scenes.empty() && (dropped == 0 || !names_scenes(job.info)));
}

void leave_notes(const Input& input, const Opened& opened, std::vector<Scene>& scenes, MagickSizeType cache_before) {
  std::optional<Provenance> of_any;
  for (Scene& scene : scenes)
    if (const std::optional<Provenance> provenance = provenance_of(opened.file, scene.index)) {
      scene.note.frame = static_cast<std::ptrdiff_t>(provenance->frame);
      of_any = provenance;
    }
  const std::uint64_t number = remember_input(input, of_any, opened.options.limits, cache_before);
  for (const Scene& scene : scenes)
    leave_note(scene.image.get(), {number, scene.note.frame, scene.image->quality, scene.note.fingerprint});
}

ImageListPtr read_file(const Job& job, const Input& input, const Opened& opened) {
  const File& file = opened.file;
  std::vector<std::size_t> indices = selection(job, file.frames().size());
  if (!AcquireMagickResource(ListLengthResource, indices.size()))
    job.fail(ResourceLimitError, "ListLengthExceedsLimit");
  // The host applies the selection to any list longer than one, so that list needs every frame in its place.
  const bool host_selects = names_scenes(job.info) && indices.size() > 1;
  std::ranges::sort(indices);
  indices.erase(std::unique(indices.begin(), indices.end()), indices.end());

  const MagickSizeType cache_before = release_closed_inputs();
  std::vector<Scene> scenes;
  for (const std::size_t index : indices) {
    Scene scene{index, reduction(job.info, file.frames()[index]), blank_image(job, index)};
    job.attempt([&] {
      const Metadata metadata = job.info->ping ? file.metadata(index) : file.whole_metadata(index);
      describe_image(job, scene.image.get(), file, index, scene.scale, metadata);
    });
    input.stamp(scene.image.get());
    scenes.push_back(std::move(scene));
  }
  if (!job.info->ping)
    job.attempt([&] { decode(job, opened, scenes); });
  report_damage(job, file, scenes);
  if (!job.info->ping && !job.info->stream)
    job.attempt([&] { leave_notes(input, opened, scenes, cache_before); });

  std::vector<ImagePtr> images;
  for (Scene& scene : scenes) {
    while (host_selects && images.size() < scene.index)
      images.push_back(blank_image(job, images.size()));
    images.push_back(std::move(scene.image));
  }
  while (host_selects && images.size() < file.frames().size())
    images.push_back(blank_image(job, images.size()));
  return as_list(std::move(images));
}

} // namespace

ImageListPtr read_images(const Job& job) {
  const auto input = job.attempt([&] { return std::make_shared<const Input>(job.info, job.exception); });
  // The policy comes before any library sees raw data.
  if (!job.attempt([&] { return input->starts_as_jpeg(); })) {
    if (const std::optional<Format> content = identify(*input))
      check_policy(job, *input, *content);
    else if (ImageListPtr images = job.attempt([&] { return read_misnamed(job, *input); }))
      return images;
  }

  std::vector<OptionValue> given = dng_defines(job);
  std::ranges::move(reading_defines(job), std::back_inserter(given));
  std::optional<Opened> opened;
  try {
    opened = open_with_defaults(input, job.format.format, given,
                                {.jpeg = jpeg_decoding(job),
                                 .transfer = host_has_hdri ? Transfer::linear : Transfer::pq,
                                 .threads = thread_limit()});
  } catch (const Error& error) {
    if (error.kind() == ErrorKind::unsupported && std::ranges::count(given, "view", &OptionValue::name) == 0)
      if (ImageListPtr images = read_other_raw(job, *input))
        return images;
    job.fail(severity_of(error.kind()), error.cause());
  }
  check_policy(job, *input, opened->file.format());
  warn_of_unused_defines(job, opened->file);
  if (const std::optional<std::string> idle = idle_options_warning(*opened, given))
    job.report(OptionWarning, idle->c_str());
  return read_file(job, *input, *opened);
}

} // namespace polyframe::magick
