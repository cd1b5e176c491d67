#include "codecs/jpeg/jpeg_decoder.h"

#include <algorithm>
#include <array>

#include "io/byte_view.h"

namespace polyframe {
namespace {

template <class Codec>
JpegDecoder& decoder_of(Codec* codec) {
  return *static_cast<JpegDecoder*>(codec->client_data);
}

/// As djpeg does it. JPEG stores the inks inverted.
void cmyk_to_rgb(std::uint8_t* row, std::size_t count) {
  for (std::size_t x = 0; x < count; ++x) {
    const int black = row[4 * x + 3];
    for (std::size_t channel = 0; channel < 3; ++channel)
      row[3 * x + channel] = static_cast<std::uint8_t>((row[4 * x + channel] * black + 127) / 255);
  }
}

} // namespace

JpegDecoder::JpegDecoder(const JpegStream& stream, const Limits& limits, int scale, const Rect& region,
                         const JpegStart& start, const Job& job)
    : jpeg_source_mgr{}, jpeg_progress_mgr{}, stream_(stream), limits_(limits), scale_(scale),
      first_row_(start.row / scale), has_lead_in_(!start.lead_in.empty()), position_(start.offset),
      input_(stream.coding_header(stream.header.size.height - start.row)), job_(&job) {
  append(input_, start.lead_in);
  codec_.err = &guard_;
  codec_.client_data = this;
  guard_.run([&] {
    jpeg_create_decompress(&codec_);
    connect(start.row > 0 && stream.header.restart_interval != 0);
    jpeg_read_header(&codec_, TRUE);
    codec_.scale_num = 1;
    codec_.scale_denom = scale;
    codec_.dct_method = dct_method_of(stream.decoding.dct);
    codec_.do_fancy_upsampling = stream.decoding.fancy_upsampling ? TRUE : FALSE;
    codec_.do_block_smoothing = stream.decoding.block_smoothing ? TRUE : FALSE;
    jpeg_start_decompress(&codec_);
  });
  if (static_cast<int>(codec_.image_width) != stream.header.size.width ||
      codec_.num_components != stream.header.components)
    throw Error(ErrorKind::io, "the file changed while it was open");

  // Chroma is interpolated from its neighbours, so pixels near a cut would differ.
  constexpr int margin = 32;
  const Rect wanted =
      Rect{region.x - margin, 0, region.width + 2 * margin, 1}.intersected(Rect::of(stream.header.size.reduced(scale)));
  if (stream.can_skip() && wanted.width < static_cast<int>(codec_.output_width)) {
    JDIMENSION left = wanted.x;
    JDIMENSION width = wanted.width;
    guard_.run([&] { jpeg_crop_scanline(&codec_, &left, &width); });
    first_column_ = static_cast<int>(left);
  }
}

void JpegDecoder::connect(bool from_restart) {
  next_input_byte = input_.data();
  bytes_in_buffer = input_.size();
  init_source = term_source = [](j_decompress_ptr) {};
  fill_input_buffer = [](j_decompress_ptr codec) -> boolean {
    JpegDecoder& self = decoder_of(codec);
    self.guard_.callback([&] { self.refill(); });
    return TRUE;
  };
  skip_input_data = [](j_decompress_ptr codec, long count) {
    JpegDecoder& self = decoder_of(codec);
    const std::size_t wanted = std::max(count, 0L);
    const std::size_t buffered = std::min(wanted, self.bytes_in_buffer);
    const std::size_t held = std::min(wanted - buffered, self.held_back_);
    self.next_input_byte += buffered;
    self.bytes_in_buffer -= buffered;
    self.held_back_ -= held;
    self.position_ += wanted - buffered - held;
  };
  resync_to_restart = jpeg_resync_to_restart;
  if (from_restart) // The markers are known to be in sequence, but do not count from 0 here.
    resync_to_restart = [](j_decompress_ptr codec, int) -> boolean {
      if (codec->unread_marker >= marker::rst0 && codec->unread_marker <= marker::rst7)
        codec->unread_marker = 0;
      return TRUE;
    };
  guard_.emit_message = [](j_common_ptr codec, int level) {
    JpegDecoder& self = decoder_of(codec);
    if (level < 0)
      self.guard_.callback([&] { self.note_warning(); });
  };
  progress_monitor = [](j_common_ptr codec) {
    JpegDecoder& self = decoder_of(codec);
    self.guard_.callback([&] {
      enforce(self.limits_, &Limits::scans, self.codec_.input_scan_number, "JPEG scans");
      if (self.codec_.output_scanline == 0)
        self.job_->check_cancel();
    });
  };
  codec_.src = this;
  if (!stream_.header.single_scan)
    codec_.progress = this;
}

void JpegDecoder::read_chunk() {
  // libjpeg reports damage near the end of a buffer differently, so buffers end in the same places from any start.
  constexpr std::uint64_t chunk = 1 << 17;
  const std::uint64_t rest_of_chunk = chunk - (position_ - stream_.header.scan_start) % chunk;
  input_.resize(std::min(rest_of_chunk, stream_.end - std::min(position_, stream_.end)));
  input_.resize(input_.empty() ? 0 : stream_.source->read(position_, input_));
  position_ += input_.size();
  if (input_.empty()) {
    if (!warning_)
      warning_ = "the JPEG data is cut off";
    input_ = {0xFF, marker::eoi};
  }
  held_back_ = input_.size();
}

void JpegDecoder::refill() {
  if (held_back_ == 0)
    read_chunk();
  // What libjpeg-turbo's fast path makes of a doubled FF depends on how far it has read ahead, and so on where it
  // started. Near the end of a buffer it takes the careful path.
  const ByteView rest = ByteView(input_).from(input_.size() - held_back_);
  next_input_byte = rest.bytes().data();
  bytes_in_buffer = std::min(rest.text().find("\xFF\xFF"), rest.size() - 1) + 1;
  held_back_ -= bytes_in_buffer;
}

void JpegDecoder::note_warning() {
  const int code = guard_.msg_code;
  if (warning_ || code == JWRN_JFIF_MAJOR || code == JWRN_NOT_SEQUENTIAL || code == JWRN_ADOBE_XFORM)
    return;
  if (code == JWRN_EXTRANEOUS_DATA) {
    // Cameras pad coded data with a few bytes, or with zeros. Anything else is data that the decoder lost step with.
    const auto marker_end = input_.begin() + (next_input_byte - input_.data());
    const int harmless = has_lead_in_ ? 1 : 8;
    const std::ptrdiff_t seen = std::min<std::ptrdiff_t>(guard_.msg_parm.i[0] - harmless, marker_end - input_.begin());
    if (seen <= 0 || std::all_of(marker_end - seen, marker_end, [](int byte) { return byte == 0 || byte == 0xFF; }))
      return;
    has_uncounted_leftover_ = has_lead_in_;
  }
  warning_ = guard_.message();
}

bool JpegDecoder::can_continue_with(const Rect& region, int scale) const {
  const int last_column = first_column_ + static_cast<int>(codec_.output_width);
  const int full_width = stream_.header.size.reduced(scale).width;
  constexpr int inexact = 8;
  return scale == scale_ && row() <= region.y && (first_column_ == 0 || region.x >= first_column_ + inexact) &&
         (last_column == full_width || region.right() <= last_column - inexact);
}

Destination::Rows JpegDecoder::scratch_rows() {
  // libjpeg-turbo writes past the cache to rows on a 16-byte boundary. These are read again at once.
  const std::size_t stride = (std::size_t{codec_.output_width} * codec_.output_components + 63) / 64 * 64;
  scratch_.resize(stride * band_rows + 8);
  return {scratch_.data() + 8, static_cast<std::ptrdiff_t>(stride)};
}

void JpegDecoder::read_rows(Destination::Rows into, int count) {
  std::array<JSAMPROW, band_rows> rows{};
  for (int i = 0; i < count; ++i)
    rows[i] = into.data + i * into.stride;
  guard_.run([&] {
    for (int done = 0; done < count;)
      done += static_cast<int>(jpeg_read_scanlines(&codec_, &rows[done], count - done));
  });
  if (codec_.output_components == 4)
    for (int i = 0; i < count; ++i)
      cmyk_to_rgb(rows[i], codec_.output_width);
}

void JpegDecoder::skip_to(int target, const Job& job) {
  job_ = &job;
  // libjpeg-turbo's skipping is only trusted between the edges of MCU rows, and ends an MCU row early so that
  // the chroma above the target is real.
  const int step = stream_.header.mcu.height / scale_;
  const int from = (row() + step - 1) / step * step;
  const int to = (target / step - 1) * step;
  const auto discard_to = [&](int end) {
    while (row() < end) {
      job.check_cancel();
      read_rows(scratch_rows(), std::min(band_rows, end - row()));
    }
  };
  if (stream_.can_skip() && to - from >= 4 * step) {
    discard_to(from);
    guard_.run([&] { jpeg_skip_scanlines(&codec_, to - from); });
  }
  discard_to(target);
}

void JpegDecoder::read(const Rect& region, int top, int bottom, Destination& out, const Job& job) {
  skip_to(top, job);
  const PixelFormat format = stream_.format();
  const bool fits_as_is = static_cast<int>(codec_.output_width) == region.width && codec_.output_components != 4;
  while (row() < bottom) {
    job.check_cancel();
    const Rect area{0, row() - region.y, region.width, std::min(band_rows, bottom - row())};
    Destination::Rows rows = fits_as_is ? out.lend(area, format) : Destination::Rows{};
    if (rows.data == nullptr)
      rows = scratch_rows();
    read_rows(rows, area.height);
    out.put({rows.data + (region.x - first_column_) * format.pixel_bytes(), rows.stride, area, format});
  }
  if (finished())
    check_end();
  if (has_uncounted_leftover_)
    warning_ = warning_from_top(job);
  if (warning_)
    job.warning.set(*warning_);
}

/// Data left over at the end is often the only sign of damage in the middle.
void JpegDecoder::check_end() {
  try {
    guard_.run([&] { jpeg_finish_decompress(&codec_); });
  } catch (const Error& error) {
    if (error.kind() != ErrorKind::damaged)
      throw;
    if (!warning_)
      warning_ = error.cause();
  }
}

/// libjpeg's count of bytes left over omits up to seven that it has read ahead, and so depends on where it started.
std::optional<std::string> JpegDecoder::warning_from_top(const Job& job) const {
  constexpr int quickest_scale = 8;
  JpegDecoder again(stream_, limits_, quickest_scale, {0, 0, 1, 1}, JpegStart::at_top(stream_), job);
  again.skip_to(static_cast<int>(again.codec_.output_height), job);
  again.check_end();
  return again.warning_;
}

} // namespace polyframe
