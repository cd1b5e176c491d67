#include "read/reader.h"

#include <algorithm>
#include <deque>
#include <numeric>

#include "attributes.h"
#include "input.h"
#include "options.h"
#include "provenance.h"
#include "read/pixel_cache.h"

namespace polyframe::magick {
namespace {

/// A frame that is being read.
struct Scene {
  std::size_t index = 0;
  int scale = 1;
  ImagePtr image;
  DecodeResult result;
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

ImageListPtr link(std::vector<ImagePtr> images) {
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
    const ImageListPtr chosen(CloneImages(link(std::move(blanks)).get(), job.info->scenes, job.exception));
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

void decode(const Job& job, const File& file, std::vector<Scene>& scenes) {
  const Control control = job.control(scenes.front().image.get(), "Load/Image");
  if (job.info->stream) {
    for (Scene& scene : scenes)
      scene.result = stream_frame(job, scene.image.get(), file, scene.index, scene.scale, control);
    return;
  }
  std::deque<CacheDestination> destinations;
  std::vector<DecodeRequest> requests;
  requests.reserve(scenes.size());
  for (const Scene& scene : scenes)
    requests.push_back({scene.index, {}, scene.scale, &destinations.emplace_back(scene.image.get(), job.exception)});
  std::vector<DecodeResult> results = file.decode(requests, control);
  for (std::size_t n = 0; n < scenes.size(); ++n) {
    destinations[n].finish();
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

/// The host has checked the name that it was given, but the content may be of another format.
void check_policy(const Job& job, const File& file) {
  const char* actual = format_info(file.format()).name.data();
  if (file.format() != job.format.format && (!IsRightsAuthorized(CoderPolicyDomain, ReadPolicyRights, actual) ||
                                             !IsRightsAuthorized(ModulePolicyDomain, ReadPolicyRights, actual))) {
    ThrowMagickException(job.exception, "polyframe", job.action, __LINE__, PolicyError, "NotAuthorized", "`%s'",
                         actual);
    throw Reported();
  }
}

/// Some files named .crw or .kdc are raw data of other kinds, which the host could read before we took the name.
ImageListPtr read_with_stock_module(const Job& job, const Input& input) {
  const ExceptionPtr ignored(AcquireExceptionInfo());
  const CoderInfo* alias = GetCoderInfo(job.info->magick, ignored.get());
  if (!host_has_libraw || !alias || LocaleCompare(alias->name, "DNG") != 0)
    return nullptr;
  const InfoPtr info(CloneImageInfo(job.info));
  CopyMagickString(info->magick, alias->name, path_size);
  info->file = nullptr;
  info->temporary = MagickFalse;
  const Bytes bytes = input.all_bytes();
  ImageListPtr images(BlobToImage(info.get(), bytes.data(), bytes.size(), ignored.get()));
  if (!images || ignored->severity >= ErrorException)
    return nullptr;
  InheritException(job.exception, ignored.get());
  for (Image* image = images.get(); image; image = image->next) {
    CopyMagickString(image->magick, job.info->magick, path_size);
    input.stamp(image);
  }
  return images;
}

ImageListPtr read_file(const Job& job, const Input& input, const File& file, View view) {
  check_policy(job, file);
  std::vector<std::size_t> indices = selection(job, file.frames().size());
  if (!AcquireMagickResource(ListLengthResource, indices.size()))
    job.fail(ResourceLimitError, "ListLengthExceedsLimit");
  // The host applies the selection to any list longer than one, so that list needs every frame in its place.
  const bool host_selects = names_scenes(job.info) && indices.size() > 1;
  std::ranges::sort(indices);
  indices.erase(std::unique(indices.begin(), indices.end()), indices.end());

  const std::optional<Provenance> provenance =
      job.info->ping || job.info->stream ? std::nullopt : std::optional(provenance_of(input, file.format(), view));
  std::vector<Scene> scenes;
  for (const std::size_t index : indices) {
    Scene scene{index, reduction(job.info, file.frames()[index]), blank_image(job, index)};
    const Metadata metadata = file.metadata(index);
    describe_image(job, scene.image.get(), file, index, scene.scale, metadata);
    input.stamp(scene.image.get());
    if (provenance)
      remember(scene.image.get(), *provenance, index, metadata.segments);
    scenes.push_back(std::move(scene));
  }
  if (!job.info->ping)
    decode(job, file, scenes);
  report_damage(job, file, scenes);

  std::vector<ImagePtr> images;
  for (Scene& scene : scenes) {
    while (host_selects && images.size() < scene.index)
      images.push_back(blank_image(job, images.size()));
    images.push_back(std::move(scene.image));
  }
  while (host_selects && images.size() < file.frames().size())
    images.push_back(blank_image(job, images.size()));
  return link(std::move(images));
}

} // namespace

ImageListPtr read_images(const Job& job) {
  const OpenOptions options = open_options(job);
  const auto input = std::make_shared<const Input>(job.info, job.exception);
  std::optional<File> file;
  try {
    file = File::open(input, job.format.format, options);
  } catch (const Error& error) {
    if (error.kind() == ErrorKind::unsupported && options.view == View::frames)
      if (ImageListPtr images = read_with_stock_module(job, *input))
        return images;
    throw;
  }
  return read_file(job, *input, *file, options.view);
}

} // namespace polyframe::magick
