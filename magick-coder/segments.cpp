#include "segments.h"

#include <cstring>

namespace polyframe::magick {
namespace {

/// The value is a letter for whether the image had Exif or XMP, a letter for the form, and the data or its digest.
constexpr const char* segments_key = "polyframe:segments";
constexpr char with_profiles = 'P', without_profiles = 'N', whole = '=', digest_only = '#';
/// `identify -verbose` prints artifacts. What gives a gain map its meaning takes about 100 bytes.
constexpr std::size_t most_whole_bytes = 1024;

template <typename Element>
using HostArray = std::unique_ptr<Element, Destroyer<RelinquishMagickMemory>>;

std::string digest(const Bytes& data) {
  return std::to_string(std::hash<std::string_view>()({reinterpret_cast<const char*>(data.data()), data.size()}));
}

bool has_exif_or_xmp(const Image* image) {
  return GetImageProfile(image, "exif") || GetImageProfile(image, "xmp");
}

} // namespace

bool was_stripped(const Image* image) {
  // `-strip` leaves artifacts alone, but adds this one.
  const char* chunks = GetImageArtifact(image, "png:exclude-chunk");
  return chunks && std::strstr(chunks, "zCCP,zTXt,date");
}

void remember_segments(Image* image, const Bytes& segments) {
  if (segments.empty())
    return;
  std::string note(1, has_exif_or_xmp(image) ? with_profiles : without_profiles);
  if (segments.size() > most_whole_bytes) {
    note += digest_only + digest(segments);
  } else {
    std::size_t length = 0;
    const HostArray<char> text(Base64Encode(segments.data(), segments.size(), &length));
    if (!text)
      throw std::bad_alloc();
    note += whole + std::string(text.get(), length);
  }
  SetImageArtifact(image, segments_key, note.c_str());
}

Bytes recall_segments(const Job& job, const Image* image, std::span<const Origin> origins) {
  const char* note = GetImageArtifact(image, segments_key);
  // They go with the profiles, also where `-thumbnail` or `+profile` has removed those.
  if (!note || std::strlen(note) < 2 || was_stripped(image) || (note[0] == with_profiles && !has_exif_or_xmp(image)))
    return {};
  if (note[1] == whole) {
    std::size_t length = 0;
    if (const HostArray<std::uint8_t> data{Base64Decode(note + 2, &length)})
      return {data.get(), data.get() + length};
  }
  for (const Origin& origin : origins)
    if (Bytes segments = origin.file.metadata(origin.frame).segments; digest(segments) == note + 2)
      return segments;
  job.report(CoderWarning, "the camera's private JPEG segments are left out, because the file they were in is gone");
  return {};
}

bool has_segment_profiles(const Image* image) {
  ResetImageProfileIterator(image);
  while (const char* name = GetNextImageProfile(image))
    if (LocaleNCompare(name, "app", 3) == 0)
      return true;
  return false;
}

} // namespace polyframe::magick
