#include "ui/picture_box.h"

#include <algorithm>

namespace polyframe::gimp {

Owned<GdkPixbuf> pixbuf_of(const SmallPicture& picture) {
  const Owned<GBytes, g_bytes_unref> pixels(g_bytes_new(picture.pixels.data(), picture.pixels.size()));
  const auto [width, height] = picture.size;
  return Owned<GdkPixbuf>(
      gdk_pixbuf_new_from_bytes(pixels.get(), GDK_COLORSPACE_RGB, FALSE, 8, width, height, width * 3));
}

PictureBox::PictureBox(const std::function<void()>& resized)
    : area_(gtk_drawing_area_new()), border_(gtk_frame_new(nullptr)),
      painter_([this](cairo_t* context) { paint(context); }), animation_([this] {
        ++turn_;
        gtk_widget_queue_draw(area_);
        return true;
      }) {
  gtk_widget_set_size_request(area_, least_size.width, least_size.height);
  gtk_frame_set_shadow_type(GTK_FRAME(border_), GTK_SHADOW_IN);
  gtk_container_add(GTK_CONTAINER(border_), area_);
  on_draw(area_, &painter_);
  on(area_, "size-allocate", [this, resized] {
    GtkAllocation given;
    gtk_widget_get_allocation(area_, &given);
    if (std::exchange(size_, {given.width, given.height}) != Size{given.width, given.height} && resized)
      resized();
  });
}

void PictureBox::show(std::vector<SharedPixbuf> pictures, int milliseconds) {
  pictures_ = std::move(pictures);
  animation_.stop();
  if (pictures_.size() > 1)
    animation_.start(milliseconds);
  gtk_widget_queue_draw(area_);
}

void PictureBox::paint(cairo_t* context) const {
  if (pictures_.empty())
    return;
  GdkPixbuf* picture = pictures_[turn_ % pictures_.size()].get();
  const double width = gdk_pixbuf_get_width(picture);
  const double height = gdk_pixbuf_get_height(picture);
  const double scale = std::min(size_.width / width, size_.height / height);
  cairo_translate(context, static_cast<int>(size_.width - width * scale) >> 1,
                  static_cast<int>(size_.height - height * scale) >> 1);
  cairo_scale(context, scale, scale);
  gdk_cairo_set_source_pixbuf(context, picture, 0, 0);
  cairo_paint(context);
  constexpr int cells = 6;
  for (int line = 1; grid_ && line < cells; ++line) {
    cairo_rectangle(context, 0, height * line / cells, width, 1 / scale);
    cairo_rectangle(context, width * line / cells, 0, 1 / scale, height);
  }
  cairo_set_source_rgba(context, 1, 1, 1, 0.6);
  cairo_fill(context);
}

} // namespace polyframe::gimp
