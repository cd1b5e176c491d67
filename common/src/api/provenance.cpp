#include "polyframe/provenance.h"

#include <algorithm>
#include <map>
#include <sstream>

#include "formats/file_state.h"
#include "io/text.h"

namespace polyframe {
namespace {

constexpr int provenance_version = 1;

/// What decides which frames a file has, and their pixels. Enumerators only grow, so their numbers can be stored.
using OpeningNumbers = std::array<unsigned, 6>;

OpeningNumbers opening_numbers(const Provenance& provenance) {
  const auto number = [](auto value) { return static_cast<unsigned>(value); };
  return {number(provenance.format),
          number(provenance.layout),
          number(provenance.as_stored),
          number(provenance.jpeg.dct),
          number(provenance.jpeg.fancy_upsampling),
          number(provenance.jpeg.block_smoothing)};
}

bool shows_stored_frames(View view) {
  return view == View::frames || view == View::stored || view == View::eyes || view == View::wiggle ||
         view == View::hdr;
}

} // namespace

std::string Provenance::text() const {
  std::string line = concat(provenance_version, " ", digest.size, " ", digest.hash[0], " ", digest.hash[1], " ", frame);
  for (const unsigned number : opening_numbers(*this))
    line += concat(" ", number);
  return line;
}

Provenance Provenance::parse(std::string_view text) {
  std::istringstream line{std::string(text)};
  line.imbue(std::locale::classic());
  Provenance read;
  unsigned version = 0, format = 0, layout = 0, dct = 0;
  line >> version >> read.digest.size >> read.digest.hash[0] >> read.digest.hash[1] >> read.frame >> format >> layout >>
      read.as_stored >> dct >> read.jpeg.fancy_upsampling >> read.jpeg.block_smoothing;
  if (format < formats().size() && layout <= static_cast<unsigned>(Layout::over_under) &&
      dct <= static_cast<unsigned>(Dct::floating)) {
    read.format = static_cast<Format>(format);
    read.layout = static_cast<Layout>(layout);
    read.jpeg.dct = static_cast<Dct>(dct);
    if (read.text() == text)
      return read;
  }
  throw Error(ErrorKind::damaged, "the note of where a frame came from is damaged, or from a later release");
}

std::optional<Provenance> provenance_of(const File& file, std::size_t frame) {
  const Image& image = FileAccess::image(file, frame);
  const OpenOptions& options = FileAccess::options(file);
  const std::shared_ptr<const Content>& content = FileAccess::content(file);
  if (!content || !shows_stored_frames(options.view) || !(image.jpeg || format_info(file.format()).writable))
    return std::nullopt;
  const bool as_stored = options.view == View::stored;
  return naming_errors(content->source()->name(), [&] {
    const Digest digest{content->source()->size(), content->hash()};
    return Provenance{digest, file.format(), options.layout, options.jpeg, as_stored, as_stored ? 0 : image.number};
  });
}

struct Candidate::State {
  std::shared_ptr<const Content> content;
  Limits limits;
  std::map<OpeningNumbers, File> files;
};

Candidate::Candidate(std::shared_ptr<const Source> source, const Limits& limits)
    : state_(std::make_shared<State>(State{std::make_shared<Content>(std::move(source)), limits})) {}

std::optional<Origin> Candidate::prove(const Provenance& provenance) {
  const Content& content = *state_->content;
  return naming_errors(content.source()->name(), [&]() -> std::optional<Origin> {
    if (content.source()->size() != provenance.digest.size || content.hash() != provenance.digest.hash)
      return std::nullopt;
    const OpeningNumbers opening = opening_numbers(provenance);
    if (!state_->files.contains(opening)) {
      const OpenOptions options{.view = provenance.as_stored ? View::stored : View::frames,
                                .limits = state_->limits,
                                .layout = provenance.layout,
                                .jpeg = provenance.jpeg,
                                .previews = PreviewSet::all};
      state_->files.emplace(opening, FileAccess::open(state_->content, provenance.format, options));
    }
    const File& file = state_->files.at(opening);
    if (provenance.frame >= file.frames().size())
      throw Error(ErrorKind::damaged, concat("frame ", provenance.frame, " was read from it, but is not found again"));
    return Origin{file, provenance.frame};
  });
}

Origin first_jpeg_image(const std::shared_ptr<const Source>& source, const Limits& limits) {
  const File file = File::open(source, Format::mpo, {.limits = limits});
  if (std::ranges::count(file.views(), View::stored) > 0)
    return {File::open(source, file.format(), {.view = View::stored, .limits = limits}), 0};
  for (std::size_t frame = 0; frame < file.frames().size(); ++frame)
    if (file.frames()[frame].property("EntryNumber") == "1")
      return {file, frame};
  return {file, 0};
}

} // namespace polyframe
