#include <boost/test/unit_test.hpp>

#include <polyframe/polyframe.h>

#include <atomic>
#include <mutex>
#include <set>
#include <thread>

#include "fixtures/samples.h"
#include "fixtures/scene.h"
#include "fixtures/tiff_builder.h"

namespace {

/// Counts the reads that other threads make, and fails from a given one on.
class ThreadBoundSource final : public polyframe::Source {
public:
  explicit ThreadBoundSource(const fixtures::Bytes& bytes) : bytes_(polyframe::memory_source(bytes, "bound")) {}

  [[nodiscard]] std::string name() const override { return bytes_->name(); }
  [[nodiscard]] std::uint64_t size() const override { return bytes_->size(); }
  std::size_t read(std::uint64_t offset, std::span<std::uint8_t> into) const override {
    foreign_reads += std::this_thread::get_id() != owner_ ? 1 : 0;
    if (--reads_left < 0)
      throw polyframe::Error(polyframe::ErrorKind::io, "unplugged");
    return bytes_->read(offset, into);
  }

  mutable std::atomic<int> foreign_reads = 0;
  mutable std::atomic<int> reads_left = INT32_MAX;

private:
  std::shared_ptr<const Source> bytes_;
  std::thread::id owner_ = std::this_thread::get_id();
};

struct BoundTiles {
  fixtures::Picture view = fixtures::texture(1000, 700);
  std::shared_ptr<ThreadBoundSource> source =
      std::make_shared<ThreadBoundSource>(fixtures::build_tiff({{{.picture = view, .tile = 128}}}));
  polyframe::File file = polyframe::File::open(polyframe::calling_thread_source(source));
  fixtures::Bytes rows = fixtures::Bytes(view.samples.size());
  polyframe::CanvasDestination canvas{polyframe::Canvas::packed(rows.data(), view.width, {})};
};

template <polyframe::ErrorKind kind>
bool has_error_kind(const polyframe::Error& error) {
  return error.kind() == kind;
}

} // namespace

BOOST_FIXTURE_TEST_SUITE(relay, BoundTiles)

BOOST_AUTO_TEST_CASE(other_threads_decode_and_the_calling_one_reads_and_reports) {
  class Witness final : public polyframe::Destination {
  public:
    explicit Witness(Destination& out) : out_(out) {}
    void put(const polyframe::Band& band) override {
      out_.put(band);
      const std::lock_guard lock(mutex_);
      threads.insert(std::this_thread::get_id());
    }
    std::set<std::thread::id> threads;

  private:
    Destination& out_;
    std::mutex mutex_;
  } witness(canvas);

  std::set<std::thread::id> reporters;
  file.decode(0, {}, 1, witness, {4, [&](double) { return reporters.insert(std::this_thread::get_id()), true; }});
  BOOST_TEST((rows == view.packed()));
  BOOST_TEST(source->foreign_reads == 0);
  BOOST_TEST((reporters == std::set{std::this_thread::get_id()}));
  BOOST_TEST(!witness.threads.contains(std::this_thread::get_id()));
}

BOOST_AUTO_TEST_CASE(a_failed_read_and_a_cancel_reach_the_caller) {
  BOOST_CHECK_EXCEPTION(file.decode(0, {}, 1, canvas, {4, [](double) { return false; }}), polyframe::Error,
                        has_error_kind<polyframe::ErrorKind::cancelled>);
  source->reads_left = 10;
  BOOST_CHECK_EXCEPTION(file.decode(0, {}, 1, canvas, {4}), polyframe::Error, has_error_kind<polyframe::ErrorKind::io>);
}

BOOST_AUTO_TEST_SUITE_END()
