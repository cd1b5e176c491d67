#pragma once

#include <deque>
#include <set>

#include "frame_record.h"

namespace polyframe::gimp {

/// Finds the files that an image's layers came from. A path that holds no readable picture is passed over.
class Origins {
public:
  /// `target` is the file about to be written, if any.
  Origins(Image image, const std::string& target);

  /// The frame that was read, if the very bytes are found: where they were, at the target or in the image's folder.
  [[nodiscard]] std::optional<Origin> proven(const LayerSource& source);
  /// For `frame`, which is to be written at `position`.
  [[nodiscard]] std::vector<Origin> of_frame(const FrameToWrite& frame, const LayerSource& source,
                                             std::size_t position);

  /// Unset for any other file, such as one that Polyframe would have opened.
  [[nodiscard]] std::optional<File> ordinary_jpeg(const std::string& path);
  /// The file in the image's folder that "Open as Layers" would give this name; empty if there is none.
  [[nodiscard]] std::string neighbour_named(const std::string& layer_name) const;

  /// Call before the target is replaced. If a frame came from it, the image holds that file until it is closed,
  /// though no XCF file does, so that later exports can still trace edits to it and reuse its data.
  void keep_target();

private:
  struct Place {
    std::shared_ptr<const Source> source;
    File file;
    Candidate candidate;
    bool used = false;
  };

  /// The file at `path`, after the one that an export has replaced there.
  std::vector<Place*> look_at(const std::string& path);
  void add_place(const std::shared_ptr<const Source>& source);
  [[nodiscard]] std::optional<Origin> first_proof(const Provenance& provenance);

  Parasites parasites_;
  std::string target_;
  std::vector<std::string> neighbours_;
  std::vector<std::string> namesakes_;
  std::set<std::string> looked_at_;
  std::deque<Place> places_; ///< The first `kept_` are held by the image.
  std::size_t kept_ = 0;
};

} // namespace polyframe::gimp
