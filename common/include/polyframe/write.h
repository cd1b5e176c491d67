#pragma once

#include <concepts>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <tuple>
#include <vector>

#include "polyframe/affine.h"
#include "polyframe/file.h"
#include "polyframe/notice.h"

namespace polyframe {

/// A frame of an opened file.
struct Origin {
  File file;
  std::size_t frame = 0;
};

/// A stored frame that is cut, scaled, mirrored or turned by quarters.
struct Drawing {
  Origin origin;
  Affine geometry; ///< From a position in the origin. All of `size` must lie within the origin.
  Size size;
};

/// Where a frame's pixels come from: any function, a stored frame or a drawing. The writer knows what the last two
/// show, and need not verify them.
class RowReader {
public:
  using Function = std::function<void(int first_row, int row_count, std::uint8_t* into)>;

  RowReader() = default;
  template <class Rows>
  requires(!std::same_as<Rows, RowReader> && std::convertible_to<Rows, Function>) RowReader(Rows rows)
      : rows_(std::move(rows)) {}
  /// Reading throws if the frame is damaged.
  explicit RowReader(const Origin& origin, unsigned threads = 0);
  /// Likewise. The first read draws all of it, from the smallest decoding that has enough pixels.
  explicit RowReader(const Drawing& drawing, unsigned threads = 0);

  [[nodiscard]] const std::optional<Origin>& origin() const { return origin_; }
  [[nodiscard]] const std::optional<Drawing>& drawing() const { return drawing_; }

  // It can stand wherever a `Function` can.
  void operator()(int first_row, int row_count, std::uint8_t* into) const { rows_(first_row, row_count, into); }
  explicit operator bool() const { return static_cast<bool>(rows_); }
  bool operator==(std::nullptr_t) const { return !rows_; }
  operator const Function&() const { return rows_; }
  operator Function&() {
    origin_.reset(); // The caller may put another in its place.
    drawing_.reset();
    return rows_;
  }

private:
  Function rows_;
  std::optional<Origin> origin_;
  std::optional<Drawing> drawing_;
};

struct FrameToWrite {
  /// The writer uses `role`, `size`, `pixels`, `orientation`, `resolution` and `properties`. The properties that
  /// were read carry the file's kind, its tags and which picture a preview belongs to.
  Frame frame;
  Metadata metadata;
  /// The size when the properties were read, so that those counted in pixels follow a resize.
  std::optional<Size> size_as_read;
  /// Fills packed rows in the layout of `frame.pixels`. Called on the calling thread only, in several passes.
  RowReader read_rows;
  /// Frames that these pixels may have come from, the likeliest first. Coded data and what lies behind the pictures
  /// are taken from one only if every pixel matches, and its maps only if the pixels show that they were made from it.
  /// So a wrong guess costs only time.
  std::vector<Origin> origins;
  /// Takes a position in the first origin to its place in these pixels, if the host knows. It is verified.
  std::optional<Affine> geometry;
  /// The user has removed the metadata, and so wants no hidden copy and no data behind the pictures either.
  bool stripped = false;
  std::optional<int> quality; ///< For this frame alone, in place of `WriteOptions::quality`.
  /// The host may have converted this map to another colour profile along with its picture, so the stored one counts.
  bool converted = false;
};

/// A frame as it is in `file`, ready to be written. Writing it fails if it is cut off, or if it is damaged and must be
/// compressed anew.
[[nodiscard]] FrameToWrite copy_frame(const File& file, std::size_t frame, unsigned threads = 0);

/// Under `Maps::make`, the frame that is the HDR picture, for which a host gives all its bits: the last picture.
[[nodiscard]] std::optional<std::size_t> hdr_input(std::span<const FrameToWrite> frames, const WriteOptions& options);

/// For `Maps::make`: a profile that says what the cICP chunk of a PNG file does, which hosts do not read. Empty for
/// other files, and where the chunk names no HDR. Throws for primaries that are not supported.
[[nodiscard]] Bytes hdr_profile_of_png(const Source& file);

struct Encoded {
  Bytes bytes;
  std::vector<std::string> warnings; ///< The texts of `notices`.
  std::vector<Notice> notices;
};

/// For `auto [bytes, warnings] = encode(...)`.
template <std::size_t index, class Whole>
requires std::same_as<std::remove_cvref_t<Whole>, Encoded>
[[nodiscard]] auto&& get(Whole&& encoded) {
  return std::get<index>(
      std::forward_as_tuple(std::forward<Whole>(encoded).bytes, std::forward<Whole>(encoded).warnings));
}

/// Builds a whole MPO or SSI file in memory, so that a refusal comes before anything is overwritten.
/// It follows `plan` in plan.h. A single frame as MPO is a plain JPEG, unless `type` is set.
[[nodiscard]] Encoded encode(Format format, std::span<const FrameToWrite> frames, const WriteOptions& options = {},
                             const Control& control = {});

/// Writes a local file so that a failure leaves the old one as it was. Follows links and keeps permissions.
void replace_file(const std::string& path, std::span<const std::uint8_t> bytes);
/// The same for a name that must be free. It throws `ErrorKind::io` if anything has that name, also a link to nothing.
void create_file(const std::string& path, std::span<const std::uint8_t> bytes);

} // namespace polyframe

template <>
struct std::tuple_size<polyframe::Encoded> : std::integral_constant<std::size_t, 2> {};
template <std::size_t index>
struct std::tuple_element<index, polyframe::Encoded>
    : std::tuple_element<index, std::tuple<polyframe::Bytes, std::vector<std::string>>> {};
