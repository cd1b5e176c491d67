#include "ui/import_dialog.h"

#include "host.h"
#include "small_picture.h"
#include "ui/form.h"
#include "ui/frame_strip.h"
#include "ui/preview.h"

namespace polyframe::gimp {
namespace {

const OptionInfo& option(std::string_view name) {
  return option_in(open_option_table(), name);
}

class ImportDialog {
public:
  ImportDialog(const Input& input, const Choices& choices, Settings& settings)
      : choices_(choices), settings_(settings),
        dialog_("Open " + display_name(input.path()), "polyframe-import", "_Open"),
        preview_(input, [this](const Preview::Result& result) { preview_shown(result); }) {
    add_views();
    add_list("_Load:", "frames");
    add_companions();
    add_pair();
    add_list("_Method:", "anaglyph");
    add_list("_Glasses:", "glasses");
    add_parallax();
    add_list("Crop _area:", "crop");
    add_frames();

    GtkWidget* top = new_row(12);
    pack(top, titled("Preview", preview_.widget()));
    pack(top, titled("Options", form_.widget()), true);
    pack(dialog_.content(), top);
    pack(dialog_.content(), titled("Frames", strip_.widget()), true);
    refresh();
  }

  [[nodiscard]] bool run() const { return dialog_.run(); }

private:
  void set(const std::string& name, const std::string& value) {
    settings_.set(name, value);
    refresh();
  }

  void add_list(const char* label, const std::string& name, const std::vector<Choice>& values) {
    if (choices_.offers(name))
      rows_.emplace_back(name, form_.add_list(label, option(name), values, settings_.get(name),
                                              [name, this](const std::string& value) { set(name, value); }));
  }

  void add_list(const char* label, const std::string& name) { add_list(label, name, choices_of(option(name))); }

  void add_views() {
    std::vector<Choice> views;
    for (const View view : choices_.file().views())
      views.push_back({std::string(view_name(view)), caption_of(view_name(view))});
    add_list("_View:", "view", views);
  }

  void add_companions() {
    if (choices_.offers("companions"))
      rows_.emplace_back("companions",
                         form_.add_check("Add the _THM file", settings_.open_options().companions,
                                         [this](bool wanted) { set("companions", wanted ? "yes" : ""); }));
  }

  void add_pair() {
    if (!choices_.offers("pair"))
      return;
    std::vector<Choice> pictures;
    for (std::size_t i = 0; i < choices_.picture_count(); ++i)
      pictures.push_back({std::to_string(i), choices_.file().frames()[i].label});
    const std::size_t left = std::min(choices_.file().representative(), pictures.size() - 2);
    const Pair first = settings_.open_options().pair.value_or(Pair{left, left + 1});
    pair_ = {std::to_string(first.left), std::to_string(first.right)};
    settings_.set("pair", pair_[0] + "," + pair_[1]);
    for (const std::size_t eye : {0, 1})
      rows_.emplace_back("pair", form_.add_list(eye == 0 ? "L_eft eye:" : "_Right eye:", option("pair"), pictures,
                                                pair_.at(eye), [eye, this](const std::string& value) {
                                                  pair_.at(eye) = value;
                                                  set("pair", pair_[0] + "," + pair_[1]);
                                                }));
  }

  /// The list names the source of the number and the slider shows it. Moving the slider makes it the user's own.
  void add_parallax() {
    if (!choices_.offers("parallax"))
      return;
    const Parallax first = settings_.open_options().parallax;
    parallax_ = new_adjustment(first.pixels, -choices_.parallax_range(), choices_.parallax_range());
    std::vector<Choice> modes = choices_of(option("parallax"));
    const auto manual = static_cast<gint>(modes.size());
    modes.push_back({"manual", "Manual"});

    GtkComboBox* list = nullptr;
    const auto choose = [this](const std::string& mode) {
      set("parallax", mode == "manual" ? std::to_string(value_of(parallax_)) : mode);
    };
    const std::string mode = first.mode == Parallax::Mode::pixels ? "manual" : settings_.get("parallax");
    rows_.emplace_back("parallax", form_.add_list("_Parallax:", option("parallax"), modes, mode, choose, &list));
    rows_.emplace_back("parallax", form_.add_slider("Pi_xels:", parallax_));
    on(parallax_, "value-changed", [=, this] {
      if (following_preview_)
        return;
      gtk_combo_box_set_active(list, manual);
      choose("manual");
    });
  }

  void add_frames() {
    for (const Frame& frame : choices_.file().frames())
      strip_.add(frame);
    strip_.on_pick([this](std::size_t frame) {
      picked_ = frame;
      refresh();
    });
    thumbnails_.start([this](const Control& control) {
      for (std::size_t i = 0; i < choices_.file().frames().size() && control.progress(0); ++i) {
        std::shared_ptr<GdkPixbuf> thumbnail;
        try {
          thumbnail = quick_picture(choices_.file(), i, FrameStrip::thumbnail_box, control);
        } catch (const std::exception&) {
          continue; // The frame's preview says what is wrong with it.
        }
        thumbnails_.deliver([=, this] { strip_.set_thumbnail(i, thumbnail.get()); });
      }
    });
  }

  void refresh() {
    for (const auto& [name, row] : rows_)
      gtk_widget_set_sensitive(row, choices_.applies(name, settings_));
    const OpenOptions options = choices_.in_effect(settings_).open_options();
    for (std::size_t i = 0; i < choices_.file().frames().size(); ++i)
      strip_.set_used(i, choices_.uses(i, options));
    preview_.show(options, picked_);
  }

  void preview_shown(const Preview::Result& result) {
    dialog_.allow_accept(result.opens);
    if (parallax_ == nullptr || !result.parallax || settings_.open_options().parallax.mode == Parallax::Mode::pixels)
      return;
    following_preview_ = true;
    gtk_adjustment_set_value(parallax_, *result.parallax);
    following_preview_ = false;
  }

  const Choices& choices_;
  Settings& settings_;
  Dialog dialog_; ///< Before all widgets, because it starts GTK.
  Form form_;
  FrameStrip strip_;
  std::vector<std::pair<std::string, GtkWidget*>> rows_; ///< With the option that each one edits.
  std::array<std::string, 2> pair_;
  GtkAdjustment* parallax_ = nullptr;
  bool following_preview_ = false;
  std::size_t picked_ = 0;
  Preview preview_;
  Worker thumbnails_;
};

} // namespace

bool run_import_dialog(const Input& input, const Choices& choices, Settings& settings) {
  return ImportDialog(input, choices, settings).run();
}

} // namespace polyframe::gimp
