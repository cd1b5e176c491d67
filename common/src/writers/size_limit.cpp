#include "writers/size_limit.h"

#include "io/text.h"

namespace polyframe {
namespace {

/// From the largest file to the smallest. A map's errors show as false light or depth, so maps give way only where
/// the pictures would fall apart.
std::vector<QualityCeilings> quality_ladder() {
  constexpr int poor = 25;
  std::vector<QualityCeilings> ladder(1);
  for (int quality = 99; quality >= poor; --quality)
    ladder.push_back({quality, std::nullopt});
  for (int quality = 99; quality >= poor; --quality)
    ladder.push_back({poor, quality});
  for (int quality = poor - 1; quality >= 1; --quality)
    ladder.push_back({quality, quality});
  return ladder;
}

} // namespace

Bytes encode_within_size(Planning& planning, const EncodeOnce& encode_once) {
  const WriteOptions& options = planning.options();
  if (!options.max_bytes)
    return encode_once(options, {});

  const std::vector<QualityCeilings> ladder = quality_ladder();
  const auto fits = [&](const Bytes& file) { return file.size() <= *options.max_bytes; };

  Bytes best = encode_once(options, {});
  WriteOptions tighter = options;
  tighter.optimize = options.optimize.value_or(true); // It costs no quality.
  for (std::size_t low = 0, high = fits(best) ? 0 : ladder.size(); low < high;) {
    const std::size_t step = (low + high) / 2;
    Bytes file = encode_once(tighter, ladder[step]);
    if (fits(file))
      high = step;
    else
      low = step + 1;
    if (fits(file) || !fits(best))
      best = std::move(file);
  }
  if (!fits(best))
    planning.notice(Notice::Code::option_not_obeyed, concat("the file cannot be made to fit ", *options.max_bytes,
                                                            " bytes; at the lowest quality it has ", best.size()));
  return best;
}

} // namespace polyframe
