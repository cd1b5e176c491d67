#include "codecs/jpeg/shared_rows.h"

#include <algorithm>
#include <numeric>

namespace polyframe {

std::pair<int, int> SharedRows::take_band(std::size_t part, int rows) {
  const std::lock_guard lock(mutex_);
  Part& own = parts_[part];
  const int top = own.next;
  own.next = std::min(own.end, top + rows);
  return {top, own.next};
}

std::optional<SharedRows::Tail> SharedRows::take_tail(JpegIndex& index, const Job& job) {
  for (;; index.extend(threads_ - 1)) {
    job.check_cancel();
    const std::lock_guard lock(mutex_);
    Part& longest = *std::ranges::max_element(parts_, {}, &Part::rows);
    if (longest.rows() < 2 * shortest_)
      return std::nullopt;
    const int left =
        std::accumulate(parts_.begin(), parts_.end(), 0, [](int sum, const Part& part) { return sum + part.rows(); });
    const int wanted = longest.end - std::clamp(left / static_cast<int>(threads_), shortest_, longest.rows() / 2);
    if (!index.reaches(wanted * scale_))
      continue;
    JpegStart start = index.start_for(wanted * scale_);
    const Part tail{start.exact_row / scale_, longest.end};
    if (tail.next <= longest.next)
      return std::nullopt;
    longest.end = tail.next;
    parts_.push_back(tail);
    return Tail{parts_.size() - 1, std::move(start)};
  }
}

} // namespace polyframe
