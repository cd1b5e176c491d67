#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "polyframe/options.h"
#include "ui/widgets.h"

namespace polyframe::gimp {

struct Choice {
  std::string value;
  std::string caption;
};

[[nodiscard]] const OptionInfo& option_in(std::span<const OptionInfo> table, std::string_view name);
[[nodiscard]] std::vector<Choice> choices_of(const OptionInfo& option);

/// A column of controls with aligned labels. Labels have mnemonics; tooltips come from the option table.
class Form {
public:
  Form();

  [[nodiscard]] GtkWidget* widget() const { return column_; }

  // These return the new row. The handlers are not called for the first value.
  GtkWidget* add_list(const char* label, const OptionInfo& option, const std::vector<Choice>& choices,
                      const std::string& value, const std::function<void(const std::string&)>& changed,
                      GtkComboBox** list = nullptr);
  GtkWidget* add_slider(const char* label, GtkAdjustment* adjustment);
  GtkWidget* add_check(const char* label, bool value, const std::function<void(bool)>& changed);

private:
  GtkWidget* add_row(const char* label, GtkWidget* control, GtkWidget* mnemonic_target);

  GtkWidget* column_;
  Owned<GtkSizeGroup> labels_;
};

[[nodiscard]] GtkAdjustment* new_adjustment(int value, int lowest, int highest);
[[nodiscard]] int value_of(GtkAdjustment* adjustment);

} // namespace polyframe::gimp
