#include "codecs/jpeg/jpeg_index.h"

#include <algorithm>
#include <atomic>
#include <map>
#include <mutex>

#include "codecs/jpeg/lead_in.h"
#include "containers/jpeg_scan.h"

namespace polyframe {
namespace {

/// An image's MCUs, counted row by row.
class McuGrid {
public:
  explicit McuGrid(const JpegHeader& header)
      : per_row_((header.size.width + header.mcu.width - 1) / header.mcu.width), mcu_height_(header.mcu.height),
        count_(per_row_ * ((header.size.height + mcu_height_ - 1) / mcu_height_)),
        context_(mcu_height_ > 8 ? mcu_height_ : 0) {}

  [[nodiscard]] std::uint32_t per_row() const { return per_row_; }
  [[nodiscard]] std::uint32_t count() const { return count_; }
  [[nodiscard]] int row_of(std::uint32_t mcu) const { return static_cast<int>(mcu / per_row_) * mcu_height_; }
  /// The first row that needs no MCU before `mcu`, and the reverse.
  [[nodiscard]] int first_exact_row(std::uint32_t mcu) const { return row_of(mcu + per_row_ - 1) + context_; }
  [[nodiscard]] std::uint32_t first_mcu_for(int row) const {
    return std::max(0, row - context_) / mcu_height_ * per_row_;
  }

private:
  std::uint32_t per_row_;
  int mcu_height_;
  std::uint32_t count_;
  int context_; ///< Chroma is interpolated from the MCU row above.
};

/// Starts at the restart markers that begin a row.
class RestartIndex final : public JpegIndex {
public:
  explicit RestartIndex(const JpegStream& stream) : stream_(stream), grid_(stream.header) {}

  [[nodiscard]] bool reaches(int /*row*/) const override { return is_complete_; }

  void extend(unsigned /*threads*/) override {
    const std::lock_guard lock(mutex_);
    if (!is_complete_)
      starts_ = find_starts();
    is_complete_ = true;
  }

  [[nodiscard]] JpegStart start_for(int row) const override {
    if (!is_complete_)
      return JpegStart::at_top(stream_);
    const auto behind = std::ranges::upper_bound(starts_, row, {}, &JpegStart::exact_row);
    return behind == starts_.begin() ? JpegStart::at_top(stream_) : behind[-1];
  }

private:
  /// None unless every marker is there and in sequence: only then does a jump give what reading through gives.
  [[nodiscard]] std::vector<JpegStart> find_starts() const {
    const SourcePtr data = sub_source(stream_.source, {0, stream_.end});
    MarkerScanner scanner(*data, stream_.header.scan_start);
    const std::uint32_t interval = stream_.header.restart_interval;
    std::vector<JpegStart> starts;
    for (std::uint32_t i = 0, mcu = interval; mcu < grid_.count(); ++i, mcu += interval) {
      if (scanner.next() != marker::rst0 + i % 8)
        return {};
      if (mcu % grid_.per_row() == 0)
        starts.push_back({grid_.row_of(mcu), grid_.first_exact_row(mcu), {}, scanner.position()});
    }
    return starts;
  }

  const JpegStream& stream_;
  McuGrid grid_;
  std::mutex mutex_;
  std::atomic<bool> is_complete_ = false;
  std::vector<JpegStart> starts_;
};

/// Starts at marks that a scan of the Huffman codes leaves, about one in each row of MCUs.
///
/// The data is scanned in pieces. The next piece is scanned from the last mark; those beyond it are scanned blindly,
/// and count only if they begin where their predecessor ends. No thread waits for another: one that would get too far
/// ahead scans the next piece itself, which also replaces a piece that was out of step or whose reading failed.
class CodeIndex final : public JpegIndex {
public:
  CodeIndex(const JpegStream& stream, std::uint32_t piece_size)
      : stream_(stream), grid_(stream.header), scanner_(stream, grid_.per_row() + mark_drift),
        piece_size_(piece_size), marks_{{.bit = 8 * stream.header.scan_start}},
        piece_count_((stream.end - stream.header.scan_start + piece_size - 1) / piece_size) {}

  [[nodiscard]] bool reaches(int row) const override {
    const std::lock_guard lock(mutex_);
    return has_ended_ || marks_.back().mcus >= grid_.first_mcu_for(row);
  }

  void extend(unsigned threads) override {
    std::unique_lock lock(mutex_);
    if (has_ended_)
      return;
    unclaimed_ = std::max(unclaimed_, joined_);
    const bool may_go_ahead = unclaimed_ < std::min<std::uint64_t>(piece_count_, joined_ + 2 * threads - 1);
    const std::uint64_t number = may_go_ahead ? unclaimed_++ : joined_;
    const bool is_next = number == joined_;
    const std::uint64_t last_bit = marks_.back().bit;
    lock.unlock();

    const Extent bytes{stream_.header.scan_start + number * piece_size_, piece_size_};
    ScannedPiece piece = is_next ? scanner_.scan_from(last_bit, bytes.end()) : scanner_.scan_blindly(bytes);

    lock.lock();
    if (has_ended_ || number < joined_)
      return;
    if (piece.is_cut_short) // What follows is likely no part of the image.
      piece_count_ = std::min(piece_count_, number + 1);
    if (is_next)
      join(piece);
    else
      waiting_[number] = std::move(piece);
    join_waiting();
  }

  [[nodiscard]] JpegStart start_for(int row) const override {
    const std::lock_guard lock(mutex_);
    auto mark = std::ranges::upper_bound(marks_, grid_.first_mcu_for(row), {}, &McuMark::mcus) - 1;
    for (int tries = 0; mark->mcus > 0 && tries < most_tries; --mark, ++tries) {
      // The lead-in stands for the MCUs before the mark in its row.
      const std::uint32_t first = (mark->mcus - 1) / grid_.per_row() * grid_.per_row();
      if (std::optional<Bytes> lead_in = lead_in_to(*mark, mark->mcus - first, scanner_.coding()))
        return {grid_.row_of(first), grid_.first_exact_row(mark->mcus), std::move(*lead_in),
                mark->bit / 8 + (mark->byte == 0xFF ? 2 : 1)};
    }
    return JpegStart::at_top(stream_);
  }

private:
  /// Successive marks lie in different columns, and so have lead-ins of different lengths.
  static constexpr std::uint32_t mark_drift = 7;
  /// A lead-in of a few MCUs may not reach its DC values. Where many fail, the tables are to blame.
  static constexpr int most_tries = 16;

  void join(const ScannedPiece& piece) {
    const McuMark base = marks_.back();
    for (McuMark mark : piece.marks) {
      mark.mcus += base.mcus;
      for (std::size_t i = 0; i < mark.dc.size(); ++i)
        mark.dc[i] += base.dc[i];
      has_ended_ |= mark.mcus >= grid_.count();
      if (!has_ended_ && mark.mcus > base.mcus)
        marks_.push_back(mark);
    }
    has_ended_ |= piece.is_cut_short;
    ++joined_;
  }

  void join_waiting() {
    while (!has_ended_ && !waiting_.empty() && waiting_.begin()->first <= joined_) {
      const auto& [number, piece] = *waiting_.begin();
      if (number == joined_ && !piece.marks.empty() && piece.marks[0].bit == marks_.back().bit)
        join(piece);
      waiting_.erase(waiting_.begin());
    }
  }

  const JpegStream& stream_;
  McuGrid grid_;
  McuScanner scanner_;
  std::uint32_t piece_size_;

  mutable std::mutex mutex_;
  std::vector<McuMark> marks_;
  std::uint64_t piece_count_; ///< Beyond which none is scanned blindly.
  std::uint64_t joined_ = 0;
  std::uint64_t unclaimed_ = 0;
  std::map<std::uint64_t, ScannedPiece> waiting_;
  bool has_ended_ = false;
};

} // namespace

std::unique_ptr<JpegIndex> jpeg_index(const JpegStream& stream, std::uint32_t piece_size) {
  if (stream.header.restart_interval != 0)
    return std::make_unique<RestartIndex>(stream);
  return std::make_unique<CodeIndex>(stream, piece_size);
}

} // namespace polyframe
