#include "matching/overlay/borders.h"

#include "matching/thresholds.h"
#include <map>

namespace polyframe {
namespace {

/// Walks a line's places in one of the two pictures.
class BorderSearch {
public:
  BorderSearch(const SampledPair& pair, const PixelBuffer& after, Size before, double tolerance)
      : pair_(pair), after_(after), tolerance_(tolerance), to_samples_(pair.to_after.inverse()),
        to_before_(Homography::of(to_samples_).then(pair.to_before)), shown_{Box::of(before), Box::of(after.size())} {}

  ShownPart run() {
    // The outer border is the later one.
    peel(shown_.in_after, shown_.in_after, {}, 1);
    const Box visible = box_around(to_before_, Rect::of(after_.size())).intersected(shown_.in_before);
    const double pixel = std::sqrt(std::abs(to_before_.around(centre_of(after_.size())).determinant()));
    peel(shown_.in_before, visible, to_before_.inverse(), pixel);
    return shown_;
  }

private:
  enum class Line { empty, covered, last_covered, content };

  struct Spot {
    Colour colour;
    Colour expected;
    bool matches;
    std::optional<Colour> further_in;
  };

  [[nodiscard]] static Point pixel_at(Position at, Size size) {
    return {std::min(static_cast<int>(at.x), size.width - 1), std::min(static_cast<int>(at.y), size.height - 1)};
  }

  [[nodiscard]] std::optional<Colour> shown_colour(Position at) const {
    return shown_.in_after.holds(at) && shown_.in_before.holds(to_before_(at))
               ? std::optional(colour_at(after_, pixel_at(at, after_.size())))
               : std::nullopt;
  }

  /// `inwards` is a pixel long.
  [[nodiscard]] std::vector<Spot> spots_along(const Box& line, Position inwards, const Homography& to_after) const {
    constexpr int count = 160;
    constexpr double edge_width = 4; // In pixels, also after softening or enlarging.
    std::vector<Spot> spots;
    for (int i = 0; i < count; ++i) {
      const Position at{line.from.x + line.width() * (i + 0.5) / count,
                        line.from.y + line.height() * (i + 0.5) / count};
      const auto colour = shown_colour(to_after(at));
      if (!colour)
        continue;
      const Point sample = pixel_at(to_samples_(to_after(at)), pair_.seen->size());
      const Colour expected = colour_at(*pair_.expected, sample);
      spots.push_back({*colour, expected, difference_of(colour_at(*pair_.seen, sample), expected) <= tolerance_,
                       shown_colour(to_after({at.x + edge_width * inwards.x, at.y + edge_width * inwards.y}))});
    }
    return spots;
  }

  [[nodiscard]] Line judge(std::vector<Spot> spots) const {
    constexpr std::size_t fewest = 8;
    if (spots.size() < fewest)
      return Line::empty;
    // A colour that half of them have is their median.
    const auto middle = spots.begin() + std::ssize(spots) / 2;
    std::ranges::nth_element(spots, middle, {}, &Spot::colour);
    const auto is_plain = [plain = middle->colour](const Colour& colour) {
      return difference_of(colour, plain) <= thresholds.flat;
    };
    const auto share = [&](const auto& counts) {
      return static_cast<double>(std::ranges::count_if(spots, counts)) / static_cast<double>(spots.size());
    };
    if (share([&](const Spot& spot) { return is_plain(spot.colour); }) < thresholds.border_colour ||
        share([&](const Spot& spot) { return !is_plain(spot.colour) && spot.matches; }) > thresholds.border_content)
      return Line::content;
    const double edge = share([&](const Spot& spot) {
      return is_plain(spot.colour) && difference_of(spot.colour, spot.expected) > tolerance_ && spot.further_in &&
             !is_plain(*spot.further_in);
    });
    return edge >= thresholds.border_edge ? Line::last_covered : Line::covered;
  }

  /// Moves each side of `box` inwards, in lines of `pixel` across `visible`.
  void peel(Box& box, Box visible, const Homography& to_after, double pixel) {
    for (const auto axis : {&Position::x, &Position::y})
      for (const auto side : {&Box::from, &Box::to}) {
        Position inwards;
        inwards.*axis = side == &Box::from ? pixel : -pixel;
        const auto lines = static_cast<int>((visible.to.*axis - visible.from.*axis) / pixel);
        Line kind = Line::empty;
        for (int i = 0; i < lines && kind != Line::content; ++i) {
          Box line = visible;
          line.from.*axis = line.to.*axis = visible.*side.*axis + (i + 0.5) * inwards.*axis;
          kind = judge(spots_along(line, inwards, to_after));
          if (kind == Line::last_covered)
            box.*side.*axis = line.from.*axis + inwards.*axis / 2;
        }
      }
  }

  const SampledPair& pair_;
  const PixelBuffer& after_;
  double tolerance_;
  Affine to_samples_;
  Homography to_before_;
  ShownPart shown_;
};

/// What lies beyond the original.
struct Surround {
  Surround(const SampledPair& sampled, const Cells<Cell>& all, double colour_tolerance)
      : pair(sampled), tolerance(colour_tolerance) {
    all.for_each_place([&](Point cell) {
      bool is_outside = true; // A cell at the rim shows some of the picture.
      all.for_each_around(cell, 1, [&](Point other) { is_outside = is_outside && all[other] == Cell::border; });
      if (is_outside) {
        const Rect samples = pair.samples_of(cells.emplace_back(cell));
        ++colours[colour_at(*pair.seen, {samples.x + samples.width / 2, samples.y + samples.height / 2})];
      }
    });
    std::erase_if(colours, [&](const auto& each) {
      return each.second < thresholds.border_fill * static_cast<double>(cells.size());
    });
  }

  /// The seam between two borders is narrower than a cell.
  [[nodiscard]] bool is_foreign(Point cell) const {
    const Rect samples = pair.samples_of(cell);
    Colour excess{};
    for (int y = samples.y; y < samples.bottom(); ++y)
      for (int x = samples.x; x < samples.right(); ++x) {
        const Colour seen = colour_at(*pair.seen, {x, y}), edge = colour_at(*pair.expected, {x, y});
        if (colours.contains(seen))
          return false;
        for (std::size_t channel = 0; channel < 3; ++channel)
          excess[channel] += seen[channel] - edge[channel];
      }
    return difference_of(excess, {}) > tolerance * static_cast<double>(samples.size().area());
  }

  const SampledPair& pair;
  double tolerance;
  std::vector<Point> cells;
  std::map<Colour, int> colours; ///< Those of borders.
};

} // namespace

ShownPart within_borders(const SampledPair& pair, const PixelBuffer& after, Size before, double tolerance) {
  return BorderSearch(pair, after, before, tolerance).run();
}

int judge_surround(const SampledPair& pair, Cells<Cell>& cells, double tolerance) {
  const Surround surround(pair, cells, tolerance);
  std::vector<Point> open;
  cells.for_each_place([&](Point cell) {
    if (cells[cell] == Cell::failed && !surround.colours.empty())
      open.push_back(cell);
  });
  while (!open.empty()) {
    const Point from = open.back();
    open.pop_back();
    cells.for_each_around(from, 1, [&](Point to) {
      if (cells[to] == Cell::border && surround.is_foreign(to)) {
        cells[to] = Cell::spill;
        open.push_back(to);
      }
    });
  }
  return static_cast<int>(std::ranges::count_if(surround.cells, [&](Point cell) { return surround.is_foreign(cell); }));
}

} // namespace polyframe
