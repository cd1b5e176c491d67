#pragma once

#include "fixtures/editing.h"
#include "fixtures/phone_builder.h"
#include "helpers.h"

namespace unit {

struct Saved {
  Bytes bytes;
  std::string warnings; ///< One a line.
  File file;
};

/// A file in a host that, like ImageMagick, tells the writer nothing of its edits.
class Editor {
public:
  explicit Editor(const Bytes& bytes, const std::string& name = "a.mpo");

  /// Does the same to every frame, with the same numbers.
  Editor& each(const std::function<void(Edited&)>& edit);
  Editor& strip();
  Editor& swap();
  Editor& keep_only(std::size_t frame);

  [[nodiscard]] std::vector<polyframe::FrameToWrite> outgoing() const;
  [[nodiscard]] Saved save(const polyframe::WriteOptions& settings = {}, Format format = Format::mpo) const;

  std::vector<Edited> layers;
  std::vector<polyframe::FrameToWrite> frames;
};

/// The file's stored parallax, as views apply it.
[[nodiscard]] int screen_plane(const Bytes& file, const std::string& name = "a.mpo");
[[nodiscard]] bool holds(const Bytes& file, std::string_view part);

} // namespace unit
