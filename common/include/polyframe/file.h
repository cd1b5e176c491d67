#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "polyframe/error.h"
#include "polyframe/frame.h"
#include "polyframe/options.h"
#include "polyframe/parts.h"

namespace polyframe {

struct Control {
  /// The most threads to use; 0 is one a core. Small images take one.
  unsigned threads = 0;
  /// Called with 0 to 1, on the calling thread only. Returning false throws `ErrorKind::cancelled`.
  std::function<bool(double)> progress;
  /// In writing, a larger frame is read band by band, unless all of it is needed at once to trace an edit.
  std::uint64_t whole_frame_bytes = 48 << 20;
  /// Is told the bytes of whole frames that the writer is about to hold, on the calling thread. It may throw.
  std::function<void(std::uint64_t)> before_holding;
};

struct DecodeRequest {
  std::size_t frame = 0;
  std::optional<Rect> region; ///< In pixels of the reduced frame; unset is all of it.
  int scale = 1;              ///< 1, 2, 4 or 8: the frame is `size.reduced(scale)`.
  Destination* destination = nullptr;
};

struct DecodeResult {
  std::optional<Error> error;         ///< The frame's pixels are not to be used.
  std::optional<std::string> warning; ///< Part of the frame is damaged, missing or clipped. Does not name the file.
};

/// An opened file: immutable, cheap to copy, and safe to use from several threads.
class File {
public:
  /// Reads headers only, unless the file is damaged or `parallax=auto`, `view=sensor` or `check` is set, or it is
  /// opened as MPO and no MP index shows that nothing follows its pictures.
  /// A file that lacks the marks of `format` and has those of another opens as that other.
  [[nodiscard]] static File open(std::shared_ptr<const Source> source, Format format, const OpenOptions& options = {});
  /// Tells the format from the content, then from the extension. Any other JPEG opens as MPO.
  [[nodiscard]] static File open(std::shared_ptr<const Source> source, const OpenOptions& options = {});

  [[nodiscard]] Format format() const;
  /// Never empty.
  [[nodiscard]] std::span<const Frame> frames() const;
  /// The frame to show where only one is shown.
  [[nodiscard]] std::size_t representative() const;
  /// The damage met on opening, as one message that does not name the file.
  [[nodiscard]] std::optional<std::string> warning() const;
  /// The values of `view` that fit this file, whichever it was opened with.
  [[nodiscard]] std::span<const View> views() const;

  /// Read on demand. Includes what the frame takes from its parent.
  [[nodiscard]] Metadata metadata(std::size_t frame) const;
  /// The same with what lies between the scans of a JPEG frame or after them. This reads all of the frame's data.
  [[nodiscard]] Metadata whole_metadata(std::size_t frame) const;
  /// The frame's Exif thumbnail as a file of one frame, if it has a readable one.
  [[nodiscard]] std::optional<File> exif_thumbnail(std::size_t frame) const;
  /// The frame as a JPEG file of its own, if it is a whole JPEG stream.
  [[nodiscard]] std::optional<Bytes> jpeg_stream(std::size_t frame) const;
  /// From SOI to the first scan, without metadata, of the JPEG stream that the frame is or is cut from. Hosts tell
  /// the quality and the sampling from it.
  [[nodiscard]] std::optional<Bytes> jpeg_header(std::size_t frame) const;

  /// Every byte of the file, in order and without gaps, whatever the view. This reads all of it.
  [[nodiscard]] std::vector<FilePart> parts() const;
  [[nodiscard]] Bytes bytes_of(const FilePart& part) const;
  /// The frame as it is stored: a JPEG or PNG image, or else its raw data or strips. Unset for one that is made of
  /// others, or is half of one.
  [[nodiscard]] std::optional<Bytes> frame_bytes(std::size_t frame) const;

  /// Returns a warning if part of the frame is damaged; throws if none of it can be used.
  /// Reading a JPEG frame from top to bottom in pieces costs no more than reading it at once.
  std::optional<std::string> decode(std::size_t frame, std::optional<Rect> region, int scale, Destination& destination,
                                    const Control& control = {}) const;
  /// Decodes several frames in parallel. One frame's failure does not stop the others; a cancel throws.
  [[nodiscard]] std::vector<DecodeResult> decode(std::span<const DecodeRequest> requests,
                                                 const Control& control = {}) const;

private:
  struct State;
  friend struct FileAccess;
  explicit File(std::shared_ptr<const State> state) : state_(std::move(state)) {}

  std::shared_ptr<const State> state_;
};

} // namespace polyframe
