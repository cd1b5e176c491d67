#include "write/overwrite.h"

#include <algorithm>

#include "text.h"

namespace polyframe::gimp {
namespace {

struct FileKind {
  std::optional<MpType> type;
  std::size_t pictures = 0;
  std::ptrdiff_t frames = 0; ///< Without previews and thumbnails.
};

FileKind kind_of(const File& file) {
  WriteOptions as_option;
  const auto word = file.format() == Format::ssi ? "disparity" : file.frames().front().property("MPType");
  if (word && std::ranges::count(find_option(write_option_table(), "type").words, *word) > 0)
    set_option(as_option, "type", *word);
  const std::ptrdiff_t pictures = std::ranges::count(file.frames(), Role::picture, &Frame::role);
  return {as_option.type, static_cast<std::size_t>(pictures),
          pictures + std::ranges::count_if(file.frames(), is_map, &Frame::role)};
}

} // namespace

std::optional<Harm> harm_of_overwriting(const std::string& path, const Bytes& replacement) {
  FileKind before;
  FileKind after;
  try {
    before = kind_of(File::open(file_source(path)));
    after = kind_of(File::open(borrowed_source(replacement, path)));
  } catch (const Error&) {
    return std::nullopt;
  }
  if (const auto lost = static_cast<int>(before.frames - after.frames); lost > 0)
    return Harm{
        true,
        formatted(g_dngettext(GETTEXT_PACKAGE,
                              "the image was opened from this file, and overwriting it would lose %d frame",
                              "the image was opened from this file, and overwriting it would lose %d frames", lost),
                  lost)};
  if (before.pictures == after.pictures && (before.type == after.type || before.pictures == 1))
    return std::nullopt;
  return Harm{false, formatted(_("the image was opened from this file, and overwriting it would turn %s into %s"),
                               kind_text(before.type, before.pictures).c_str(),
                               kind_text(after.type, after.pictures).c_str())};
}

std::string kind_text(std::optional<MpType> type, std::size_t pictures) {
  const int count = static_cast<int>(pictures);
  if (count <= 1)
    return _("a single picture");
  if (type == MpType::disparity && count == 2)
    return _("a stereo pair");
  if (type == MpType::disparity)
    return formatted(g_dngettext(GETTEXT_PACKAGE, "%d stereo view", "%d stereo views", count), count);
  if (type == MpType::multi_angle)
    return formatted(g_dngettext(GETTEXT_PACKAGE, "%d view around a subject", "%d views around a subject", count),
                     count);
  if (type == MpType::panorama)
    return formatted(g_dngettext(GETTEXT_PACKAGE, "a panorama of %d picture", "a panorama of %d pictures", count),
                     count);
  return formatted(g_dngettext(GETTEXT_PACKAGE, "%d unrelated picture", "%d unrelated pictures", count), count);
}

} // namespace polyframe::gimp
