#include "ui/form.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace polyframe::gimp {

const OptionInfo& option_in(std::span<const OptionInfo> table, std::string_view name) {
  const auto found = std::ranges::find(table, name, &OptionInfo::name);
  if (found == table.end())
    throw std::logic_error("there is no option " + std::string(name));
  return *found;
}

std::vector<Choice> choices_of(const OptionInfo& option) {
  std::vector<Choice> choices;
  for (const std::string_view word : option.words)
    choices.push_back({std::string(word), caption_of(word)});
  return choices;
}

Form::Form() : column_(new_column(6)), labels_(gtk_size_group_new(GTK_SIZE_GROUP_HORIZONTAL)) {}

GtkWidget* Form::add_row(const char* label, GtkWidget* control, GtkWidget* mnemonic_target) {
  GtkWidget* text = gtk_label_new_with_mnemonic(label);
  gtk_label_set_xalign(GTK_LABEL(text), 0);
  gtk_label_set_mnemonic_widget(GTK_LABEL(text), mnemonic_target);
  gtk_size_group_add_widget(labels_.get(), text);
  GtkWidget* row = new_row(6);
  pack(row, text);
  pack(row, control, true);
  pack(column_, row);
  return row;
}

GtkWidget* Form::add_list(const char* label, const OptionInfo& option, const std::vector<Choice>& choices,
                          const std::string& value, const std::function<void(const std::string&)>& changed,
                          GtkComboBox** list) {
  GtkWidget* widget = gtk_combo_box_text_new();
  GtkComboBox* combo = GTK_COMBO_BOX(widget);
  for (const Choice& choice : choices)
    gtk_combo_box_text_append_text(GTK_COMBO_BOX_TEXT(widget), choice.caption.c_str());
  const auto chosen = std::ranges::find(choices, value, &Choice::value);
  gtk_combo_box_set_active(combo, chosen != choices.end() ? static_cast<gint>(chosen - choices.begin()) : 0);
  gimp_help_set_help_data(widget, std::string(option.description).c_str(), nullptr);
  on(combo, "changed", [=] {
    if (const int active = gtk_combo_box_get_active(combo); active >= 0)
      changed(choices[active].value);
  });
  if (list != nullptr)
    *list = combo;
  return add_row(label, widget, widget);
}

GtkWidget* Form::add_slider(const char* label, GtkAdjustment* adjustment) {
  GtkWidget* scale = gtk_scale_new(GTK_ORIENTATION_HORIZONTAL, adjustment);
  gtk_scale_set_draw_value(GTK_SCALE(scale), FALSE);
  gtk_widget_set_size_request(scale, 140, -1);
  GtkWidget* number = gimp_spin_button_new(adjustment, 1, 0);
  gtk_spin_button_set_numeric(GTK_SPIN_BUTTON(number), TRUE);
  GtkWidget* both = new_row(6);
  pack(both, scale, true);
  pack(both, number);
  return add_row(label, both, number);
}

GtkWidget* Form::add_check(const char* label, bool value, const std::function<void(bool)>& changed) {
  GtkWidget* button = gtk_check_button_new_with_mnemonic(label);
  gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(button), value);
  on(button, "toggled", [=] { changed(gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(button))); });
  pack(column_, button);
  return button;
}

GtkAdjustment* new_adjustment(int value, int lowest, int highest) {
  return GTK_ADJUSTMENT(gtk_adjustment_new(value, lowest, highest, 1, 10, 0));
}

int value_of(GtkAdjustment* adjustment) {
  return static_cast<int>(std::lround(gtk_adjustment_get_value(adjustment)));
}

} // namespace polyframe::gimp
