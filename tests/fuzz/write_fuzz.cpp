#include "fuzzing.h"

using namespace fuzzing;

namespace {

bool decodes(const File& file) try {
  for (std::size_t i = 0; i < file.frames().size(); ++i)
    require(!decode(file, i).empty());
  return true;
} catch (const Error&) {
  return false;
}

/// Whether the copy warns of nothing but what its source did.
bool has_no_new_damage(const File& copy, const File& source) {
  return source.warning().value_or("").find(copy.warning().value_or("")) != std::string::npos;
}

} // namespace

/// A copy must be as sound as its source. It need not be sounder, since coded data and trailers are copied unread.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  std::optional<File> source;
  Bytes written;
  const Format format = size % 3 == 0 ? Format::ssi : Format::mpo;
  allowing_errors([&] {
    const File& file = source.emplace(File::open(borrowed_source({data, size}, "a"), small_limits()));
    std::vector<FrameToWrite> frames;
    for (std::size_t i = 0; i < std::min<std::size_t>(file.frames().size(), 5); ++i) {
      frames.push_back(copy_frame(file, i));
      if (size % 7 == 0)
        frames.back().size_as_read = Size{3, 1000};
    }
    WriteOptions options{.jps = size % 2 == 0};
    if (size % 11 < 5)
      options.type = static_cast<MpType>(size % 11);
    written = encode(format, frames, options, {1}).bytes;
  });
  if (!source || written.empty())
    return 0;
  const File copy = File::open(borrowed_source(written, "copy"), format);
  inspect(copy);
  require(has_no_new_damage(copy, *source));
  require(decodes(copy) || !decodes(*source));
  if (format == Format::mpo && source->frames().size() == 1)
    require(copy.frames()[0].size == source->frames()[0].size);
  return 0;
}
