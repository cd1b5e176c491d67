#include "ui/preview.h"

#include <charconv>

#include "orientation.h"
#include "small_picture.h"

namespace polyframe::gimp {
namespace {

constexpr Size preview_box{480, 320};

std::optional<int> parallax_of(const Frame& frame) {
  const std::string_view text = frame.property("Parallax").value_or("");
  int pixels = 0;
  const bool valid = std::from_chars(text.data(), text.data() + text.size(), pixels).ec == std::errc{};
  return valid ? std::optional(pixels) : std::nullopt;
}

std::string caption_for(const Frame& frame) {
  const Size size = upright_size(frame.size, frame.orientation);
  return frame.label + ": " + std::to_string(size.width) + " × " + std::to_string(size.height) + " pixels, " +
         std::to_string(frame.pixels.bits) + " bits";
}

} // namespace

Preview::Preview(Input input, std::function<void(const Result&)> shown)
    : input_(std::move(input)), shown_(std::move(shown)), column_(new_column(6)), picture_(gtk_image_new()),
      caption_(new_note("Decoding…", preview_box.width)) {
  gtk_widget_set_size_request(picture_, preview_box.width, preview_box.height);
  GtkWidget* border = gtk_frame_new(nullptr);
  gtk_frame_set_shadow_type(GTK_FRAME(border), GTK_SHADOW_IN);
  gtk_container_add(GTK_CONTAINER(border), picture_);
  pack(column_, border);
  pack(column_, caption_);
}

void Preview::show(const OpenOptions& options, std::size_t frame) {
  worker_.start([=, this](const Control& control) { render(options, frame, control); });
}

void Preview::render(const OpenOptions& options, std::size_t frame, const Control& control) {
  Result result;
  std::shared_ptr<GdkPixbuf> pixbuf;
  std::string caption;
  try {
    const File file = input_.open(options);
    const std::size_t index = frame < file.frames().size() ? frame : 0;
    result = {true, parallax_of(file.frames()[index])};
    caption = caption_for(file.frames()[index]);
    pixbuf = reduced_picture(file, index, preview_box, control);
  } catch (const Error& error) {
    if (error.kind() == ErrorKind::cancelled)
      return;
    caption = clean_text(error.cause());
  } catch (const std::exception& error) {
    caption = clean_text(error.what());
  }
  worker_.deliver([=, this] {
    gtk_image_set_from_pixbuf(GTK_IMAGE(picture_), pixbuf.get());
    gtk_label_set_text(GTK_LABEL(caption_), caption.c_str());
    shown_(result);
  });
}

} // namespace polyframe::gimp
