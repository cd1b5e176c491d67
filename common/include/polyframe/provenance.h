#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "polyframe/write.h"

// A host notes a `Provenance` when it reads a frame. When it writes, it offers the places where the file may be now.

namespace polyframe {

/// Of all bytes of a file. It tells apart files that differ by chance, not those that were made to collide.
struct Digest {
  std::uint64_t size = 0;
  std::array<std::uint64_t, 2> hash{}; ///< XXH3, 128 bits.
  bool operator==(const Digest&) const = default;
};

/// Which frame of which bytes. It has no name or path, but whoever has the file can recognise it by the digest.
struct Provenance {
  Digest digest;
  Format format = Format::mpo;
  Layout layout = Layout::stored;
  JpegDecoding jpeg;
  bool as_stored = false; ///< The frame is that of `view=stored`.
  std::size_t frame = 0;  ///< Among all frames of the file, whichever were shown.

  /// One line of ASCII, which later releases read too.
  [[nodiscard]] std::string text() const;
  /// Throws `ErrorKind::damaged` for text that is not from `text`, or is from a later release.
  [[nodiscard]] static Provenance parse(std::string_view text);
};

/// Names the stored frame that `frame` shows: an eye, a cropped frame or an HDR picture gives the picture it is made
/// of. Unset where a writer could take nothing from one, as for an anaglyph, a mosaic or developed raw data.
/// The first call for a file reads all of it, so make it before the file can change.
[[nodiscard]] std::optional<Provenance> provenance_of(const File& file, std::size_t frame);

/// Bytes that frames may have been read from. They are digested and opened once, however many frames ask.
class Candidate {
public:
  explicit Candidate(std::shared_ptr<const Source> source, const Limits& limits = Limits::from_environment());

  /// The frame that `provenance` names, if these are the very bytes. Throws if they cannot be read or opened.
  [[nodiscard]] std::optional<Origin> prove(const Provenance& provenance);

private:
  struct State;
  std::shared_ptr<State> state_;
};

/// The frame that a plain JPEG reader shows of a file: its first image, whole. Throws as `File::open` does.
[[nodiscard]] Origin first_jpeg_image(const std::shared_ptr<const Source>& source,
                                      const Limits& limits = Limits::from_environment());

} // namespace polyframe
