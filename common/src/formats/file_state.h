#pragma once

#include "formats/reading.h"
#include "io/content.h"
#include "polyframe/file.h"

namespace polyframe {

struct File::State {
  std::string name;
  Format format;
  OpenOptions options;
  std::shared_ptr<const Content> content; ///< Null for frames that are not a whole file's.
  std::vector<Image> images;
  std::vector<Frame> frames;
  std::size_t representative = 0;
  std::vector<View> views;
  std::optional<std::string> warning;

  /// Throws `ErrorKind::option` if there is no such frame.
  [[nodiscard]] const Image& image(std::size_t frame) const;
  /// Likewise if there is no `content`.
  [[nodiscard]] const SourcePtr& source() const;
};

/// For the writer, which needs the coded data behind a frame.
struct FileAccess {
  [[nodiscard]] static const Image& image(const File& file, std::size_t frame) { return file.state_->image(frame); }
  [[nodiscard]] static const std::string& name(const File& file) { return file.state_->name; }
  [[nodiscard]] static const Limits& limits(const File& file) { return file.state_->options.limits; }
  [[nodiscard]] static const OpenOptions& options(const File& file) { return file.state_->options; }
  [[nodiscard]] static const std::shared_ptr<const Content>& content(const File& file) { return file.state_->content; }
  /// Whether both were opened from the same bytes, under whatever options. Two sources of one size are read once.
  [[nodiscard]] static bool same_content(const File& a, const File& b) {
    return a.state_ == b.state_ || (content(a) && content(b) && content(a)->same_as(*content(b)));
  }
  [[nodiscard]] static File open(const SourcePtr& source, std::optional<Format> asked, const OpenOptions& options);
  [[nodiscard]] static File open(const std::shared_ptr<const Content>& content, std::optional<Format> asked,
                                 const OpenOptions& options);
  /// The file that shows `document` under the options of `reading`.
  [[nodiscard]] static File show(Document document, const std::string& name, Format format, Reading& reading,
                                 std::shared_ptr<const Content> content = nullptr);
};

/// What leaves the API names the file, and running out of memory is an `Error` like any other.
template <class Work>
auto naming_errors(const std::string& name, const Work& work) {
  const auto named = [&](ErrorKind kind, const std::string& cause) {
    return name.empty() ? Error(kind, cause) : Error(kind, name, cause);
  };
  try {
    return work();
  } catch (const Error& error) {
    throw error.what() != error.cause() ? error : named(error.kind(), error.cause());
  } catch (const std::bad_alloc&) {
    throw named(ErrorKind::limit, "out of memory");
  }
}

} // namespace polyframe
