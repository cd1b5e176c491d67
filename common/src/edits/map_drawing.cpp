#include "edits/map_drawing.h"

#include "matching/thresholds.h"
#include "raster/fill.h"
#include "raster/resample.h"

namespace polyframe {
namespace {

Pixels resized(const PixelBuffer& pixels, Size size, const Job& job) {
  return resample(pixels, Homography::of(Affine::resize(pixels.size(), size)), size, job);
}

/// White in each cell that failed, and in a margin for the halo that things have in a map.
Pixels hidden_cells(const Cells<Cell>& cells, Size map) {
  const Size size = cells.size();
  const int margin = std::max(1, static_cast<int>(thresholds.margin * std::max(size.width, size.height))) +
                     2 * std::max(size.width / map.width, size.height / map.height);
  auto mask = std::make_unique<PixelBuffer>(size, PixelFormat{1, 8});
  std::fill_n(mask->row(0), size.area(), 0);
  cells.for_each_place([&](Point cell) {
    if (cells[cell] == Cell::failed || cells[cell] == Cell::spill)
      cells.for_each_around(cell, margin, [&](Point at) { mask->row(at.y)[at.x] = 255; });
  });
  return mask;
}

class MapArtist {
public:
  MapArtist(const MapDrawing& drawing, const Job& job)
      : drawing_(drawing), cells_(drawing.picture.cells), job_(job),
        to_after_(Affine::resize(drawing.size, drawing.after)),
        to_before_(Homography::of(to_after_).then(drawing.picture.geometry.inverse())),
        to_stored_(to_before_.then(Affine::resize(drawing.before, drawing.stored->size()))),
        map_(resample(*drawing.stored, to_stored_.inverse(), drawing.size, job)) {}

  Pixels run() {
    const Pixels plain = drawing_.paint ? converted(*map_, {map_->format().channels, 8}) : nullptr;
    soften();
    fill_hidden();
    blank_border();
    if (drawing_.paint)
      add_paint(*drawing_.paint, *plain);
    return std::move(map_);
  }

private:
  [[nodiscard]] bool is_shown(Position at) const {
    const ShownPart& shown = drawing_.picture.shown;
    return shown.in_after.holds(to_after_(at)) && shown.in_before.holds(to_before_(at), -to_after_.xx / 2);
  }

  /// The picture no longer shows where it ends there, so neither does the map.
  [[nodiscard]] bool is_by_spill(Position at) const {
    const Position cell = Affine::resize(drawing_.size, cells_.size())(at);
    bool found = false;
    if (hidden_)
      cells_.for_each_around({static_cast<int>(cell.x), static_cast<int>(cell.y)}, 1,
                             [&](Point other) { found = found || cells_[other] == Cell::spill; });
    return found;
  }

  /// Shrinking and enlarging again blur by a sigma of about half the small pixel.
  void soften() {
    const double shrink = 2 * drawing_.picture.softness / std::sqrt(to_after_.determinant());
    const auto side = [&](int length) { return static_cast<int>(std::ceil(length / shrink)); };
    if (shrink > 2)
      map_ =
          resized(*resized(*map_, {side(drawing_.size.width), side(drawing_.size.height)}, job_), drawing_.size, job_);
  }

  void fill_hidden() {
    if (std::ranges::count(cells_.values(), Cell::failed) == 0)
      return;
    const Pixels unknown = hidden_cells(cells_, drawing_.size);
    hidden_ = resized(*unknown, drawing_.size, job_);
    cells_.for_each_place([&](Point cell) {
      if (cells_[cell] == Cell::border)
        unknown->row(cell.y)[cell.x] = 255;
    });
    const Pixels small = converted(*resized(*map_, cells_.size(), job_), {map_->format().channels, 16});
    fill_smoothly(*small, *unknown);
    blend(*map_, *resized(*converted(*small, map_->format()), drawing_.size, job_), *hidden_);
  }

  void blank_border() {
    PixelBuffer blank({1, 1}, {map_->format().channels, 16});
    for (int channel = 0; channel < blank.format().channels; ++channel)
      blank.row<std::uint16_t>(0)[channel] =
          static_cast<std::uint16_t>(std::lround(65535 * drawing_.under_border.at(channel)));
    const Pixels value = converted(blank, map_->format());
    // What is shown is convex.
    for (int y = 0; y < drawing_.size.height; ++y) {
      const auto covers = [&](int x) {
        const bool is_border = !is_shown({x + 0.5, y + 0.5});
        if (is_border && !is_by_spill({x + 0.5, y + 0.5}))
          std::ranges::copy(value->bytes(), map_->row(y) + x * map_->format().pixel_bytes());
        return is_border;
      };
      int first = 0, last = drawing_.size.width - 1;
      while (first <= last && covers(first))
        ++first;
      while (first < last && covers(last))
        --last;
    }
  }

  /// Lays over the map what differs in the given one, wherever that still reaches. Where the picture hides the scene,
  /// that must be real paint, and not the stored map under another filter or curve.
  void add_paint(const MapPaint& paint, const PixelBuffer& plain) {
    const Homography to_given = to_stored_.then(paint.geometry);
    const Size given = paint.given->size();
    const Pixels painted = resample(*converted(*paint.given, plain.format()), to_given.inverse(), drawing_.size, job_);
    // A layer that was turned by a few degrees has a fringe of background.
    const Affine turn = paint.geometry.around({});
    const double fringe = turn.xx * turn.xy == 0 ? 0 : 2;
    const auto is_real_paint = [&](Position at) {
      const Position cell = Affine::resize(given, paint.cells.size())(at);
      const Point place{static_cast<int>(cell.x), static_cast<int>(cell.y)};
      bool found = !paint.cells.has(place);
      paint.cells.for_each_around(place, 1, [&](Point other) { found = found || paint.cells[other] == Cell::failed; });
      return found;
    };
    const int channels = plain.format().channels;
    for (int y = 0; y < drawing_.size.height; ++y)
      for (int x = 0; x < drawing_.size.width; ++x) {
        const Position at{x + 0.5, y + 0.5};
        int change = 0;
        for (int i = x * channels; i < (x + 1) * channels; ++i)
          change = std::max(change, std::abs(plain.row(y)[i] - painted->row(y)[i]));
        if (change <= 1 || !Box::of(given).holds(to_given(at)) ||
            !Box::of(drawing_.stored->size()).holds(to_stored_(at), fringe))
          continue;
        const bool is_open = is_shown(at) && (!hidden_ || hidden_->row(y)[x] == 0);
        if (is_open || (change > thresholds.paint && is_real_paint(to_given(at))))
          map_->put(painted->band({x, y, 1, 1}, {x, y}));
      }
  }

  const MapDrawing& drawing_;
  const Cells<Cell>& cells_;
  const Job& job_;
  // From the new map:
  Affine to_after_;
  Homography to_before_;
  Homography to_stored_;

  Pixels map_;
  Pixels hidden_; ///< How much of each pixel is filled in.
};

} // namespace

Pixels MapDrawing::draw(const Job& job) const {
  return MapArtist(*this, job).run();
}

} // namespace polyframe
