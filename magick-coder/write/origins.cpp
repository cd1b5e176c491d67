#include "write/origins.h"

#include <algorithm>
#include <tuple>
#include <utility>

#include "provenance.h"
#include "write/mogrify.h"

namespace polyframe::magick {
namespace {

std::shared_ptr<const Input> same_content(const ReadFile& file) {
  const auto input = file.digest ? Input::try_file(moved_to(file).value_or(file.path)) : nullptr;
  return input && digest_of(*input) == file.digest ? input : nullptr;
}

/// The number among all of the file's frames.
std::optional<std::size_t> full_number(const File& file, FrameSet shown, std::size_t number) {
  if (shown == FrameSet::main)
    return file.representative();
  for (std::size_t index = 0; index < file.frames().size(); ++index)
    if ((shown == FrameSet::all || file.frames()[index].role == Role::picture) && number-- == 0)
      return index;
  return std::nullopt;
}

bool is_unchanged(const struct stat& then, const struct stat& now) {
  const auto identity = [](const struct stat& status) {
    return std::tuple(status.st_dev, status.st_ino, status.st_size, status.st_ctim.tv_sec, status.st_ctim.tv_nsec);
  };
  return identity(then) == identity(now);
}

using Reopened = OriginFinder::Reopened;

/// Holds one input at most, and only until the next write.
class Handover {
public:
  static Handover& instance() {
    static auto* const only = new Handover; // Never destroyed: an input cannot be closed after the host has ended.
    return *only;
  }

  void leave(std::uint64_t number, Reopened input) {
    const std::scoped_lock lock(mutex_);
    number_ = number;
    input_ = std::move(input);
  }

  std::optional<Reopened> take(std::uint64_t number) {
    const std::scoped_lock lock(mutex_);
    std::optional<Reopened> input = std::exchange(input_, std::nullopt);
    return number == number_ && input && (!input->local || is_as_opened(*input->local)) ? input : std::nullopt;
  }

private:
  static bool is_as_opened(const Input& input) {
    struct stat now {};
    return stat(input.name().c_str(), &now) == 0 && is_unchanged(input.status(), now);
  }

  std::mutex mutex_;
  std::uint64_t number_ = 0;
  std::optional<Reopened> input_;
};

std::optional<Reopened> reopen(std::uint64_t number) {
  if (std::optional<Reopened> left_open = Handover::instance().take(number))
    return left_open;
  const std::optional<ReadInput> input = recall_input(number);
  if (!input)
    return std::nullopt;
  const std::shared_ptr<const Input> local = input->file ? same_content(*input->file) : nullptr;
  const std::shared_ptr<const Source> source = input->file ? local : input->copy;
  if (!source)
    return std::nullopt;
  const OpenOptions& read = input->options;
  const OpenOptions whole{.view = read.view, .limits = read.limits, .layout = read.layout, .jpeg = read.jpeg};
  return Reopened{File::open(source, input->format, whole), read.frames, local};
}

/// What the JPEG coder shows of a file: its first image, whole.
Origin first_image(const std::shared_ptr<const Source>& source, const Limits& limits) {
  File file = File::open(source, Format::mpo, {.limits = limits});
  if (std::ranges::count(file.views(), View::stored) > 0)
    file = File::open(source, file.format(), {.view = View::stored, .limits = limits});
  for (std::size_t index = 0; index < file.frames().size(); ++index)
    if (file.frames()[index].property("EntryNumber") == "1")
      return {file, index};
  return {file, 0};
}

} // namespace

std::optional<Origin> OriginFinder::find(const Image* image) try {
  const std::optional<Provenance> provenance = provenance_of(image);
  if (!provenance)
    return find_foreign(image);
  const auto [slot, is_new] = inputs_.try_emplace(provenance->input);
  std::optional<Reopened>& input = slot->second;
  if (is_new)
    input = reopen(provenance->input);
  if (!input)
    return std::nullopt;
  const std::optional<std::size_t> frame = full_number(input->file, input->shown, provenance->frame);
  return frame ? std::optional(Origin{input->file, *frame}) : std::nullopt;
} catch (const Error&) {
  return std::nullopt; // It cannot be read any more, so the pixels are all that there is.
}

void OriginFinder::hand_over_to(const Image* next) {
  const auto found = inputs_.find(provenance_of(next).value_or(Provenance{}).input);
  if (found != inputs_.end() && found->second)
    Handover::instance().leave(found->first, std::move(*found->second));
}

/// The host's own readers leave the name that the user gave and, until the image is copied, the file's status.
std::optional<Origin> OriginFinder::find_foreign(const Image* image) const {
  std::array<char, path_size> path{};
  GetPathComponent(image->magick_filename, CanonicalPath, path.data());
  const auto input = path[0] == '\0' ? nullptr : Input::try_file(path.data());
  if (!input || !input->starts_as_jpeg())
    return std::nullopt;
  const Origin origin = first_image(input, limits_);
  const Size size = origin.file.frames()[origin.frame].size;
  if (std::cmp_not_equal(size.width, image->magick_columns) || std::cmp_not_equal(size.height, image->magick_rows))
    return std::nullopt;
  if (is_unchanged(*GetBlobProperties(image), input->status()))
    return origin;

  // It may be another file, so it gives this one image and nothing that lies behind it.
  std::optional<Bytes> stream = origin.file.jpeg_stream(origin.frame);
  if (!stream)
    return std::nullopt;
  return first_image(memory_source(std::move(*stream), input->name()), limits_);
}

} // namespace polyframe::magick
