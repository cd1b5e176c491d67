#include <numeric>

#include "formats/file_state.h"
#include "io/text.h"

namespace polyframe {
namespace {

class CountingDestination final : public Destination {
public:
  CountingDestination(Destination& out, Progress& progress) : out_(out), progress_(progress) {}

  void put(const Band& band) override {
    out_.put(band);
    progress_.advance(band.area.size().area());
  }
  [[nodiscard]] Rows lend(const Rect& area, PixelFormat format) override { return out_.lend(area, format); }

private:
  Destination& out_;
  Progress& progress_;
};

struct Task {
  const DecodeRequest* request;
  const Image* image;
  Rect region;
  DecodeResult* result;

  /// Raw data takes far longer a pixel than anything else.
  [[nodiscard]] std::int64_t cost() const {
    return region.size().area() * request->scale * request->scale * (image->sensor ? 32 : 1);
  }
};

Rect region_of(const DecodeRequest& request, Size size) {
  const int scale = request.scale;
  if (request.destination == nullptr || (scale != 1 && scale != 2 && scale != 4 && scale != 8))
    throw Error(ErrorKind::option, "decoding needs a destination, and a scale of 1, 2, 4 or 8");
  const Size reduced = size.reduced(scale);
  const Rect region = request.region.value_or(Rect::of(reduced));
  if (region.empty() || region.x < 0 || region.y < 0 || region.width > reduced.width - region.x ||
      region.height > reduced.height - region.y)
    throw Error(ErrorKind::option, concat("the region of ", region.size(), " at ", region.x, ",", region.y,
                                          " is not within the frame of ", reduced));
  return region;
}

/// A frame that outweighs the rest gets all threads in its turn. Similar frames run side by side.
void schedule(std::vector<Task>& tasks, unsigned threads, const std::function<void(const Task&, unsigned)>& run) {
  std::ranges::stable_sort(tasks, std::greater(), &Task::cost);
  std::int64_t remaining = std::accumulate(tasks.begin(), tasks.end(), std::int64_t{0},
                                           [](std::int64_t sum, const Task& task) { return sum + task.cost(); });
  std::span<const Task> rest = tasks;
  for (; !rest.empty() && (3 * rest[0].cost() > 2 * remaining || rest[0].image->sensor); rest = rest.subspan(1)) {
    remaining -= rest[0].cost();
    run(rest[0], threads);
  }
  const unsigned used = remaining < 400'000 ? 1 : threads;
  parallel_for(rest.size(), used, [&](std::size_t i) { run(rest[i], static_cast<unsigned>(used / rest.size())); });
}

} // namespace

std::vector<DecodeResult> File::decode(std::span<const DecodeRequest> requests, const Control& control) const {
  return naming_errors(state_->name, [&] {
    std::vector<DecodeResult> results(requests.size());
    std::vector<Task> tasks;
    std::int64_t pixels = 0;
    for (std::size_t i = 0; i < requests.size(); ++i) {
      const Image& image = state_->image(requests[i].frame);
      tasks.push_back({&requests[i], &image, region_of(requests[i], image.raster->size()), &results[i]});
      pixels += tasks.back().region.size().area();
    }

    Progress progress(control, pixels);
    schedule(tasks, thread_count(control), [&](const Task& task, unsigned threads) {
      const auto about_frame = [&](const std::string& text) {
        const std::string& label = state_->frames[task.request->frame].label;
        return state_->frames.size() > 1 ? concat("frame \"", label, "\": ", text) : text;
      };
      Warning warning;
      CountingDestination out(*task.request->destination, progress);
      try {
        naming_errors("", [&] {
          task.image->raster->decode(task.region, task.request->scale, out, {std::max(threads, 1U), progress, warning});
        });
      } catch (const Error& error) {
        if (error.kind() == ErrorKind::cancelled)
          throw;
        task.result->error.emplace(error.kind(), state_->name, about_frame(error.cause()));
      }
      // The same words as on opening, so that a host can show them once.
      if (const auto text = warning.get())
        task.result->warning = task.image->cut_off ? state_->warning : about_frame(*text);
    });
    progress.finish();
    return results;
  });
}

std::optional<std::string> File::decode(std::size_t frame, std::optional<Rect> region, int scale,
                                        Destination& destination, const Control& control) const {
  const DecodeRequest request{frame, region, scale, &destination};
  DecodeResult result = std::move(decode({&request, 1}, control)[0]);
  if (result.error)
    throw Error(*result.error);
  return std::move(result.warning);
}

} // namespace polyframe
